"""What a clearance rests on outside itself, and what it means when that changes.

Before the signature any change makes the assessment stale. After it, some flag the clearance for review.
"""

from typing import Any

from django.utils import timezone

from apps.decisions import selectors as decisions
from apps.decisions.models import Assessment
from apps.ranges.experience import ServiceRecord
from apps.ranges.models import Clearance
from apps.ranges.workflow import MISSION_CALLED_OFF, MISSION_OVER, UNDECIDED, Status
from apps.verifications import selectors as verifications
from uasrisk import __version__

_CHANGES = {
    "range": "The range has changed",
    "log": "The totals of the flight log have changed",
    "design": "The mission has changed to another design",
    "newest_configuration": "The manufacturer has submitted a newer configuration of the design",
    "dates": "The mission's dates have changed",
}


def basis(clearance: Clearance) -> dict[str, Any]:
    """As things are today."""
    mission, configuration = clearance.mission, clearance.verification.configuration
    submitted = configuration.design.configurations.exclude(frozen_at=None)
    return {
        "range": {"name": clearance.range.name, **clearance.range.as_input()},
        "log": ServiceRecord.of_unit(clearance.organisation, clearance.verification).totals,
        "design": str(mission.verification_id),
        "newest_configuration": submitted.latest("number").number,
        "dates": [mission.starts_on.isoformat(), mission.ends_on.isoformat()],
    }


def stale_because(clearance: Clearance) -> list[str]:
    """Why the last assessment of an undecided clearance no longer holds."""
    if clearance.status not in UNDECIDED or not (assessment := decisions.latest_assessment(clearance)):
        return []
    now = basis(clearance)
    reasons = [f"{text}." for key, text in _CHANGES.items() if now[key] != clearance.basis[key]]
    if assessment.case_revision != clearance.revision:
        reasons.append("The clearance was changed or sent back.")
    if assessment.engine_version != __version__:
        reasons.append("Skycase's calculations have been updated.")
    return reasons


def assessment_of(clearance: Clearance) -> Assessment | None:
    """The one that was decided on, or else the one that still holds."""
    return None if stale_because(clearance) else decisions.current_assessment(clearance)


def bar(clearance: Clearance) -> str:
    """Why, whatever its figures, the sortie cannot be assessed or cleared. Empty when it can."""
    mission = clearance.mission
    if mission.status in MISSION_OVER:
        return f"The mission is {mission.status}."
    if mission.ends_on < timezone.localdate():
        return "The last day of the mission has passed."
    if mission.verification_id != clearance.verification_id:
        return "The mission has changed to another design, so it needs a new clearance."
    if not _verified_throughout(clearance):
        return "The design is not verified for your unit until the mission's last day."
    return ""


def review_reasons(clearance: Clearance) -> list[str]:
    """Why a signed clearance must be reviewed before it is relied on (ARSP-02 Vol. IV 7.1.1)."""
    if clearance.status != Status.CLEARED:
        return []
    then, now = clearance.basis, basis(clearance)
    reasons = [f"{text}." for key, text in _CHANGES.items() if key != "log" and now[key] != then[key]]
    # Hours flown without mishap only lower the risk, and every sortie adds some.
    rises = [
        now["log"].get(key, 0) - then["log"].get(key, 0)
        for key in ("unscheduled_recoveries", "parachute_failures")
    ]
    if max(rises) > 0:
        reasons.append("An unscheduled recovery or a parachute failure has been logged.")
    if now["log"].get("flight_hours", 0) < then["log"].get("flight_hours", 0):
        reasons.append("Flight hours that the assessment counted have been removed from the log.")
    if clearance.mission.status in MISSION_CALLED_OFF:
        reasons.append(f"The mission is {clearance.mission.status}.")
    if not _verified_throughout(clearance):
        reasons.append("The design's verification is no longer valid for the mission.")
    if clearance.review_on and clearance.review_on <= timezone.localdate():
        reasons.append(f"Its review date, {clearance.review_on.day} {clearance.review_on:%B %Y}, has come.")
    return reasons


def _verified_throughout(clearance: Clearance) -> bool:
    valid = verifications.valid_for(clearance.organisation).filter(pk=clearance.verification_id)
    return valid.filter(decision__valid_until__gte=clearance.mission.ends_on).exists()
