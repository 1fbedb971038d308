"""What a new mission takes from a standard scenario, or from an earlier mission."""

from typing import Any

from apps.missions import topics
from apps.missions.models import Mission
from apps.verifications import selectors as verifications
from apps.verifications.models import Scenario

_CONDITIONS = ("density_per_km2", "adjacent_density_per_km2", "flight_mode", "tec", "adjacent_tec")
_COPIED_BASICS = ("name", "method", "ground_from", "location", "purpose")


def basics(scenario: Scenario | None, like: Mission | None) -> dict[str, Any]:
    """What the first page suggests. Dates are never copied, and a design gives way to its renewal."""
    if scenario:
        return {"name": scenario.name, "verification": scenario.verification_id}
    if not like:
        return {}
    valid = verifications.valid_for(like.organisation).filter(configuration=like.verification.configuration)
    return like.snapshot(_COPIED_BASICS) | {
        "organisation": like.organisation_id,
        "verification": valid.first(),
    }


def description(scenario: Scenario | None, like: Mission | None) -> dict[str, Any]:
    """The planner must still give a source for a scenario's densities, which are the most that it allows."""
    later = [name for name in topics.FIELDS if name not in topics.BASICS.names]
    copied = {name: getattr(like, name) for name in (*_COPIED_BASICS, *later)} if like else {}
    return copied | (scenario.snapshot(_CONDITIONS) if scenario else {})
