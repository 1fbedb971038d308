from rest_framework.routers import SimpleRouter

from apps.advice import api

router = SimpleRouter()
router.register("missions", api.MissionAdviceViewSet, "mission")
router.register("verifications", api.DesignAdviceViewSet, "verification")

urlpatterns = router.urls
