"""What happens to a cross-border case when its verification is lost, or its mission is called off."""

from typing import Any

from django.dispatch import receiver
from django.utils import timezone

import apps.missions.validity  # noqa: F401 (its receiver runs first, so missions are always locked before their copies)
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.audit.verbs import Verb, Verbs
from apps.cases.signals import case_moved
from apps.crossborder.models import Referral
from apps.crossborder.services import host, unit
from apps.crossborder.verbs import ReferralVerb
from apps.crossborder.workflow import INVALIDATE, LIVE
from apps.missions.models import Mission
from apps.notifications.services import notify_role
from apps.verifications.reliance import Loss, lock_relying, verification_lost


@receiver(verification_lost)
def invalidate_unflown(loss: Loss, **kwargs: Any) -> None:
    """The host hears that the case has lapsed, and nothing of the home authority's reasons."""
    unflown = Referral.objects.filter(
        relies_on__in=loss.approvals, status__in=LIVE, ends_on__gte=timezone.localdate()
    )
    for referral in lock_relying(unflown, loss):
        INVALIDATE.finish(referral, None, ReferralVerb.REFERRAL_INVALIDATED)
        text = f"{referral} is invalidated, because a verification that it relies on is {loss.verification.status}."
        host.tell_the_unit(referral, text)
        if referral.submitted_at:
            notify_role(referral.authority, Action.SEE_SUBMISSIONS, text, referral.get_absolute_url())


@receiver(case_moved, sender=Mission)
def withdraw_with_the_mission(case: Mission, actor: User, verb: Verbs, **kwargs: Any) -> None:
    """The unit's reasons stay at home."""
    if verb == Verb.MISSION_CANCELLED:
        for referral in case.referrals.filter(status__in=LIVE).order_by("pk"):
            unit.withdraw(actor=actor, referral=referral, reason="The mission is cancelled.")
