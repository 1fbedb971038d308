from django.utils import timezone

from apps.cases.models import Case
from apps.decisions.models import Assessment, Decision, Outcome


def decision_on(case: Case) -> Decision | None:
    return Decision.objects.filter(case=case).select_related("issuer", "signer").first()


def latest_assessment(case: Case) -> Assessment | None:
    return case.assessments.first()


def current_assessment(case: Case) -> Assessment | None:
    """The latest one, unless the case has changed since."""
    assessment = latest_assessment(case)
    return assessment if assessment and assessment.case_revision == case.revision else None


def present_status(decision: Decision) -> str:
    """`in_force`, `refused`, or what has since become of the decision."""
    standing = decision.case.as_its_kind().standing
    if standing != decision.outcome or standing == Outcome.REFUSED:
        return standing
    return "expired" if decision.valid_until and decision.valid_until < timezone.localdate() else "in_force"
