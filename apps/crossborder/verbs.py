from apps.audit.verbs import Verbs


class ReferralVerb(Verbs):
    REFERRAL_PREPARED = "referral.prepared"
    REFERRAL_SENT = "referral.sent"
    REFERRAL_WITHDRAWN = "referral.withdrawn"
    REFERRAL_INVALIDATED = "referral.invalidated"
    HOST_ASKED = "host.asked"
    HOST_ANSWERED = "host.answered"
    RECOGNITION_RULED = "recognition.ruled"
