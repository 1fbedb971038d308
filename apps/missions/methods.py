"""The methods by which a mission is assessed, and their verdicts taken together."""

from typing import Any

from apps.decisions.models import Assessment
from apps.missions import musra
from apps.missions.models import Mission

_WORST_FIRST = ["out_of_scope", "not_acceptable", "acceptable"]


def inputs(mission: Mission) -> dict[str, Any]:
    """By calculator."""
    return {musra.CALCULATOR: musra.inputs(mission)}


def verdict(assessment: Assessment) -> str:
    return str(min((result["verdict"] for result in assessment.results.values()), key=_WORST_FIRST.index))
