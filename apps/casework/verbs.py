from apps.audit.verbs import Verbs


class CaseworkVerb(Verbs):
    CASE_ASSIGNED = "case.assigned"
    COMMENT_ADDED = "comment.added"
    COMMENT_SHARED = "comment.shared"
    ANSWERS_EXPORTED = "answers.exported"
    ANSWERS_IMPORTED = "answers.imported"
