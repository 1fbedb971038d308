"""What the mission's page and its decision both show."""

from typing import Any

from apps.checklists import selectors as checklists
from apps.decisions.models import Assessment
from apps.missions import methods, musra, topics
from apps.missions.models import Mission
from uasrisk.musra.operations import AREA_TITLES


def report(mission: Mission, assessment: Assessment | None) -> dict[str, Any]:
    context: dict[str, Any] = {
        "sheet": mission.data_sheet,
        "description": [(t, t.lines(mission), not t.missing(mission)) for t in topics.TOPICS],
        "parts": checklists.parts(mission),
        "assessment": assessment,
    }
    if assessment:
        result = assessment.results[musra.CALCULATOR]
        context |= {
            "verdict": methods.verdict(assessment),
            "musra": result,
            "failed_areas": [AREA_TITLES[area] for area in result["failed_operational_areas"]],
            "limits": result["limits"],
        }
    return context
