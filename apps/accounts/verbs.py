from apps.audit.verbs import Verbs


class AccountVerb(Verbs):
    SECOND_FACTOR_ADDED = "second_factor.added"
    SECOND_FACTOR_REMOVED = "second_factor.removed"
    SIGN_IN_RESET = "account.sign_in_reset"
    ACCOUNT_CLOSED = "account.closed"
    PERSON_RENAMED = "person.renamed"
    POST_CHANGED = "member.post_changed"
    ORGANISATION_RENAMED = "organisation.renamed"
    DETAILS_CHANGED = "organisation.details_changed"
    CREST_CHANGED = "organisation.crest_changed"
