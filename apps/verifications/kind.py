from typing import Any

from apps.cases.kinds import CaseKind, moves_of
from apps.verifications.models import Finding, Verification
from apps.verifications.selectors import visible_to
from apps.verifications.workflow import Workflow


def _also_sent(verification: Verification) -> dict[str, Any]:
    return {
        "components": list(verification.components.values_list("pk", flat=True)),
        "findings": {
            str(each.pk): each.snapshot(Finding.ANSWERED_IN) for each in verification.findings.all()
        },
    }


KIND = CaseKind(
    Verification,
    "Verifications",
    visible_to,
    moves_of(Workflow),
    searched=("design_name", "authority__name"),
    also_sent=_also_sent,
)
