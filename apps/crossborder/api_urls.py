from rest_framework.routers import SimpleRouter

from apps.crossborder.api import ReferralViewSet

router = SimpleRouter()
router.register("cross-border", ReferralViewSet, "referral")
urlpatterns = router.urls
