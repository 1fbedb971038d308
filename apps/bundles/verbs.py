from apps.audit.verbs import Verbs


class BundleVerb(Verbs):
    BUNDLE_EXPORTED = "bundle.exported"
    BUNDLE_DOWNLOADED = "bundle.downloaded"
    BUNDLE_IMPORTED = "bundle.imported"
    NOTICE_IMPORTED = "notice.imported"
    NOTICE_DOWNLOADED = "notice.downloaded"
    AUTHORITY_TRUSTED = "authority.trusted"
    TRUST_WITHDRAWN = "trust.withdrawn"
    RECOGNITION_STARTED = "recognition.started"
    CHECKPOINT_REQUESTED = "checkpoint.requested"
    CHECKPOINT_CHECKED = "checkpoint.checked"
