"""What the verified design and the mission settle of a sortie, by the names of a clearance's fields."""

import math
from dataclasses import asdict
from typing import Any

from apps.cases.basis import Fact
from apps.designs.limits import WINGED
from apps.designs.models import AircraftType
from apps.ranges.plan import Plan
from apps.verifications.data_sheet import DataSheet
from apps.verifications.sources import OWNER as DESIGN
from uasrisk.sora.descent import DRAG_COEFFICIENT
from uasrisk.sora.glossary import AIR_DENSITY_KG_PER_M3, GRAVITY_MPS2

MISSION = "the mission"

_RENAMED = {
    "climb_ceiling_m": "aircraft_ceiling_m",
    "parachute_min_sink_rate_mps": "parachute_sink_rate_mps",
    "termination_delay_s": "system_delay_s",
    "termination_prevents_glide": "prevents_glide",
    "termination_lowest_height_m": "lowest_height_m",
    "termination_low_flight_time_s": "low_flight_time_s",
}


def known(design: DataSheet, plan: Plan | None) -> dict[str, Fact]:
    """Names that begin with `most_` or `least_` only bound what is typed."""
    facts = {name: Fact(value, DESIGN) for name, value in _verified(design).items() if value is not None}
    for name, limits in (
        ("height_m", ["ceiling_m", "aircraft_ceiling_m"]),
        ("wind_mps", ["max_wind_mps"]),
    ):
        stated = [] if (value := getattr(plan, name, None)) is None else [Fact(value, MISSION)]
        if bounds := stated + [facts[limit] for limit in limits if limit in facts]:
            facts[f"most_{name}"] = min(bounds, key=lambda bound: bound.value)
        # A mission that names no wind is flown in any that its design allows.
        if stated or (bounds and name == "wind_mps"):
            facts[name] = facts[f"most_{name}"]
    if plan and plan.flight:
        facts["flight"] = Fact(plan.flight.model_dump(), MISSION)
    if plan and plan.reaction_time_s:
        facts["reaction_time_s"] = Fact(plan.reaction_time_s, MISSION)
    return facts


def needs_lightest_mass(design: DataSheet) -> bool:
    """Whether the only believable rate of descent is the one at the greatest mass."""
    fastest_mps = design.aircraft["reduced_impact_speed_mps"]
    return bool(fastest_mps) and (design.limits.parachute_min_sink_rate_mps or math.inf) > fastest_mps


def _verified(design: DataSheet) -> dict[str, Any]:
    aircraft, limits = design.aircraft, design.limits
    values = {_RENAMED.get(name, name): value for name, value in asdict(limits).items()}
    if aircraft["type"] in WINGED or limits.glide_ratio is not None:
        values["glides"] = limits.glide_ratio != 0
    if aircraft["type"] != AircraftType.FIXED_WING and (terminal_mps := aircraft["terminal_speed_mps"]):
        # At the terminal speed drag equals weight.
        drag_per_m2 = AIR_DENSITY_KG_PER_M3 * DRAG_COEFFICIENT * terminal_mps**2 / 2
        values["frontal_area_m2"] = aircraft["mtom_kg"] * GRAVITY_MPS2 / drag_per_m2
    if aircraft["reduced_impact_speed_mps"]:
        values["has_parachute"] = True
    if needs_lightest_mass(design):
        values["parachute_sink_rate_mps"] = aircraft["reduced_impact_speed_mps"]
    area_m2 = max(limits.debris_area_m2 or 0, design.envelope["impact_area_m2"])
    if limits.debris_area_m2 is not None:
        values["debris_area_m2"] = area_m2
    if limits.debris_radius_m is not None:
        values["debris_radius_m"] = max(limits.debris_radius_m, math.sqrt(area_m2 / math.pi))
    return values | {
        "least_debris_area_m2": area_m2,
        "least_aircraft_ceiling_m": limits.climb_ceiling_m or limits.ceiling_m,
    }
