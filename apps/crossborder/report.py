"""What the case's page and the host's decision both show."""

from typing import Any

from apps.checklists import selectors as checklists
from apps.crossborder.models import Referral
from apps.decisions.models import Assessment
from apps.missions.report import results


def report(referral: Referral, assessment: Assessment | None) -> dict[str, Any]:
    shown = results(assessment) if assessment else {}
    return {
        "sheet": referral.data_sheet,
        "parts": checklists.parts(referral),
        "queries": referral.queries.all(),
        "assessment": assessment,
        **shown,
        "limits": [*shown.get("limits", []), *referral.sent["map_limits"]],
    }
