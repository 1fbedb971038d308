from rest_framework.routers import SimpleRouter

from apps.casework.api.case import CaseViewSet
from apps.casework.api.lists import ListsViewSet

router = SimpleRouter()
router.register("cases", CaseViewSet, "case")
router.register("casework", ListsViewSet, "casework")
urlpatterns = router.urls
