"""A clearance as the library sees it: the inputs of its two calculators, and their results taken together."""

import math
from typing import Any

from apps.checklists import selectors as checklists
from apps.decisions.models import Assessment
from apps.ranges.experience import ServiceRecord
from apps.ranges.models import Clearance
from uasrisk.display import show
from uasrisk.ranges.checklists import LAUNCH, stand_offs
from uasrisk.ranges.policy import CATEGORIES

DANGER_AREA, OVERFLIGHT = "danger-area", "range-risk"


def inputs(clearance: Clearance, record: ServiceRecord) -> dict[str, Any]:
    """By calculator."""
    return {DANGER_AREA: _sortie(clearance), OVERFLIGHT: _overflight(clearance, record)}


def obstacles(clearance: Clearance, assessment: Assessment) -> list[str]:
    """Why the sortie cannot be cleared. Each of the danger areas, the overflight and the checks can say no."""
    areas, overflight = assessment.results[DANGER_AREA], assessment.results[OVERFLIGHT]
    found = list(areas["reasons"]) if areas["verdict"] != "fits" else []
    if not overflight["permitted"]:
        groups = ", ".join(group["title"].lower() for group in overflight["groups"] if not group["permitted"])
        found.append(f"The risk of overflight is not below the policy's limits for {groups}.")
    for entry in checklists.entries(clearance):
        if not entry.mark.holds:
            found.append(f"Check {entry.label} is {'not met' if entry.mark.complete else 'not answered'}.")
    return found


def verdict(clearance: Clearance, assessment: Assessment) -> str:
    return "not_acceptable" if obstacles(clearance, assessment) else "acceptable"


def limits(assessment: Assessment) -> list[str]:
    """The conditions under which the assessment is true."""
    exposure = assessment.inputs[OVERFLIGHT]
    people = ", ".join(
        f"{title.lower()} {exposure['people_by_category'][category]:,}"
        for category, title in CATEGORIES.items()
    )
    found = [
        *assessment.results[DANGER_AREA]["limits"],
        f"Fly for no longer than {show(exposure['planned_hours'], 'down')} h in each flight.",
        f"Allow no more people on the range than were assessed: {people}.",
    ]
    if exposure["parachute"]:
        found.append("Brief everyone on the range, and warn them of any descent by parachute.")
    return found


def _sortie(clearance: Clearance) -> dict[str, Any]:
    weapon = {
        "name": clearance.weapon_name,
        "geometry": clearance.weapon_area,
        "height_m": clearance.weapon_height_m,
    }
    return {
        "range": clearance.range.as_input(),
        "aircraft": _aircraft(clearance),
        "termination": _termination(clearance),
        **clearance.snapshot(["flight", "height_m", "wind_mps"]),
        "launch": {
            "site": clearance.launch_site,
            "stand_offs": stand_offs(checklists.answers(clearance)[LAUNCH.key]).model_dump(),
            **clearance.snapshot(["safe_height_m", "flying_radius_m"]),
        },
        "recovery": {
            "site": clearance.recovery_site,
            "method": clearance.recovery_method,
            "height_m": clearance.recovery_height_m,
            "approach_path": clearance.approach_path,
        },
        "weapon_areas": [weapon] if clearance.has_weapons else [],
        "policy": clearance.policy.values.ranges.model_dump(),
    }


def _aircraft(clearance: Clearance) -> dict[str, Any]:
    design = clearance.data_sheet
    mass_kg, parachute = design.aircraft["mtom_kg"], None
    if clearance.has_parachute:
        # The verified rate is at the greatest mass, and a steady descent goes with the root of the mass.
        slower = math.sqrt((clearance.lightest_mass_kg or mass_kg) / mass_kg)
        parachute = {
            "sink_rate_mps": clearance.parachute_sink_rate_mps * slower,
            "opening_time_s": clearance.parachute_opening_time_s,
        }
    fragments = [
        {"mass_kg": clearance.dense_fragment_mass_kg, "frontal_area_m2": clearance.dense_fragment_area_m2},
        {"mass_kg": clearance.light_fragment_mass_kg, "frontal_area_m2": clearance.light_fragment_area_m2},
    ]
    return {
        "mass_kg": mass_kg,
        "speed_mps": design.max_speed_mps,
        "ceiling_m": clearance.aircraft_ceiling_m,
        "glide_ratio": clearance.glide_ratio if clearance.glides else 0,
        **clearance.snapshot(["frontal_area_m2", "endurance_s", "glide_sink_rate_mps", "debris_radius_m"]),
        "parachute": parachute,
        "fragments": fragments if clearance.breaks_up else [],
    }


def _termination(clearance: Clearance) -> dict[str, Any] | None:
    if not clearance.has_termination:
        return None
    return {
        "failure_probability": clearance.termination_failure_probability,
        **clearance.snapshot(["position_error_m", "height_margin_m", "reaction_time_s", "system_delay_s"]),
        **clearance.snapshot(["prevents_glide", "lowest_height_m", "low_flight_time_s"]),
    }


def _overflight(clearance: Clearance, record: ServiceRecord) -> dict[str, Any]:
    return {
        "unscheduled_recoveries": record.totals.get("unscheduled_recoveries", 0),
        "flight_hours_to_date": record.totals.get("flight_hours", 0),
        "failure_rate_per_hour": None if record.totals else record.verified_p_cat,
        "debris_area_m2": clearance.debris_area_m2,
        "range_area_m2": (clearance.overflown_km2 or clearance.range.area_km2) * 1e6,
        "planned_hours": clearance.planned_hours,
        "people_by_category": clearance.range.as_input()["people"],
        "parachute": _parachute_credit(clearance, record),
        "policy": clearance.policy.values.ranges.model_dump(),
    }


def _parachute_credit(clearance: Clearance, record: ServiceRecord) -> dict[str, Any] | None:
    """None until the log shows that the parachute works."""
    if not (clearance.people_warned and (reliability := record.reliability)):
        return None
    fails = reliability.parachute_failure_share
    if clearance.policy.values.ranges.judge_on_upper_bound:
        fails = max(fails, reliability.parachute_failure_upper_bound)
    if fails >= 1:
        return None
    return {
        "failure_probability": fails,
        "not_clearing_probability": clearance.not_clearing_probability,
        "debris_area_m2": clearance.parachute_debris_area_m2,
    }
