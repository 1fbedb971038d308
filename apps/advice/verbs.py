from apps.audit.verbs import Verbs


class AdviceVerb(Verbs):
    ADVICE_APPLIED = "advice.applied"
