from rest_framework.routers import SimpleRouter

from apps.notifications.api import NotificationViewSet

router = SimpleRouter()
router.register("notifications", NotificationViewSet, "notification")
urlpatterns = router.urls
