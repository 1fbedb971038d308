"""What a verification relies on."""

from django.db.models import QuerySet

from apps.accounts.models import Organisation
from apps.accounts.roles import Action
from apps.cases.basis import Basis, Source, declare
from apps.decisions.models import Assessment
from apps.decisions.sources import engine_and_policy, under, worse_results
from apps.policy.models import Policy
from apps.verifications.models import Verification
from apps.verifications.services import validity
from apps.verifications.sources import Approval
from apps.verifications.workflow import Status


def _sources(verification: Verification) -> list[Source]:
    parts = verification.components.select_related("configuration__design", "decision")
    return [
        *engine_and_policy(verification, ["musra"], _recheck),
        *(Approval(f"component: {part.configuration.design.kind}", part) for part in parts),
    ]


def _recheck(assessment: Assessment, policy: Policy) -> list[str]:
    """Missions take a design's scores. They work out their own envelope, under the policy of their day."""
    return worse_results(assessment, policy, under(policy, "musra", assessment.inputs), but=["envelope"])


def _live() -> QuerySet[Verification]:
    return Verification.objects.filter(status__in=[Status.RECOMMENDED, Status.APPROVED])


def _audience(verification: Verification) -> list[tuple[Organisation, Action]]:
    return [(verification.decision.issuer, Action.APPROVE), (verification.organisation, Action.APPLY)]


declare(Verification, Basis(_sources, _live, validity.suspend_for_its_basis, _audience))
