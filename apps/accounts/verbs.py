from apps.audit.verbs import Verbs


class AccountVerb(Verbs):
    SECOND_FACTOR_ADDED = "second_factor.added"
    SECOND_FACTOR_REMOVED = "second_factor.removed"
    SIGN_IN_RESET = "account.sign_in_reset"
    ACCOUNT_CLOSED = "account.closed"
