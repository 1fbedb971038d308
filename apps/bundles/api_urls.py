from rest_framework.routers import SimpleRouter

from apps.bundles.api.checkpoints import CheckpointViewSet
from apps.bundles.api.exports import BundleViewSet
from apps.bundles.api.imports import ImportViewSet, TrustViewSet
from apps.bundles.api.notices import ImportedNoticeViewSet

router = SimpleRouter()
router.register("cases", BundleViewSet, "bundle")
router.register("audit/checkpoints", CheckpointViewSet, "checkpoint")
router.register("imports", ImportViewSet, "import")
router.register("imported-notices", ImportedNoticeViewSet, "imported-notice")
router.register("trusted-authorities", TrustViewSet, "trusted-authority")
urlpatterns = router.urls
