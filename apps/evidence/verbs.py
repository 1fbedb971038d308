from apps.audit.verbs import Verbs


class DocumentVerb(Verbs):
    DOCUMENT_ADDED = "document.added"
    DOCUMENT_CORRECTED = "document.corrected"
    DOCUMENT_RETIRED = "document.retired"
    DOCUMENT_RESTORED = "document.restored"
    DOCUMENT_DOWNLOADED = "document.downloaded"
    EVIDENCE_OPENED = "evidence.opened"
