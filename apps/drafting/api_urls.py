from rest_framework.routers import SimpleRouter

from apps.drafting.api import PolicyDraftViewSet

router = SimpleRouter()
router.register("policy-drafts", PolicyDraftViewSet, "policy-draft")

urlpatterns = router.urls
