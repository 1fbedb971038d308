from apps.cases.models import Case
from apps.decisions.models import Assessment, Decision


def decision_on(case: Case) -> Decision | None:
    return Decision.objects.filter(case=case).select_related("issuer", "signer").first()


def latest_assessment(case: Case) -> Assessment | None:
    return case.assessments.first()


def current_assessment(case: Case) -> Assessment | None:
    """The latest one, unless the case has changed since."""
    assessment = latest_assessment(case)
    return assessment if assessment and assessment.case_revision == case.revision else None
