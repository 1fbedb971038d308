"""What happens to missions when a verification that they rely on stops being valid."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils import timezone

from apps.accounts.roles import Action
from apps.audit.verbs import Verb
from apps.cases.moves import Move
from apps.missions.models import Mission
from apps.missions.workflow import Status
from apps.notifications.services import notify_role
from apps.verifications.reliance import Loss, lock_relying, verification_lost

INVALIDATE = Move(Action.AUTHORISE, [Status.SUBMITTED, Status.AUTHORISED], Status.INVALIDATED)
LAPSE = Move(Action.PLAN, [Status.ASSESSED], Status.DRAFT)


@receiver(verification_lost)
def invalidate_unflown(loss: Loss, **kwargs: Any) -> None:
    relying = Q(verification__in=loss.approvals) | Q(uas_least_reliable__in=loss.approvals)
    live = [*INVALIDATE.sources, *LAPSE.sources]
    unflown = Mission.objects.filter(relying, status__in=live, ends_on__gte=timezone.localdate())
    cause = f"The verification of {loss.verification.configuration} is {loss.verification.status}."
    for mission in lock_relying(unflown, loss):
        if mission.status in LAPSE.sources:
            mission.revision += 1
            LAPSE.finish(mission, None, Verb.ASSESSMENT_LAPSED, after={"reason": cause})
            continue
        INVALIDATE.finish(mission, None, Verb.MISSION_INVALIDATED, after={"reason": cause})
        text = f"Do not fly {mission}. {cause}"
        notify_role(mission.organisation, Action.SEE_MISSIONS, text, mission.get_absolute_url())
