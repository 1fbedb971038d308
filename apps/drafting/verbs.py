from apps.audit.verbs import Verbs


class DraftVerb(Verbs):
    DRAFT_STARTED = "policy_draft.started"
    DRAFT_CHANGED = "policy_draft.changed"
    MATRIX_ADOPTED = "policy_draft.matrix_adopted"
    IMPACT_REQUESTED = "policy_draft.impact_requested"
    APPROVAL_REQUESTED = "policy_draft.approval_requested"
    DRAFT_APPROVED = "policy_draft.approved"
    APPROVAL_VOIDED = "policy_draft.approval_voided"
    DRAFT_PUBLISHED = "policy_draft.published"
    DRAFT_DISCARDED = "policy_draft.discarded"
