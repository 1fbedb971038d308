from rest_framework.routers import SimpleRouter

from apps.bundles.api.checkpoints import CheckpointViewSet
from apps.bundles.api.exports import BundleViewSet
from apps.bundles.api.imports import ImportViewSet, TrustViewSet

router = SimpleRouter()
router.register("cases", BundleViewSet, "bundle")
router.register("audit/checkpoints", CheckpointViewSet, "checkpoint")
router.register("imports", ImportViewSet, "import")
router.register("trusted-authorities", TrustViewSet, "trusted-authority")
urlpatterns = router.urls
