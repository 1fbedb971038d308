"""A sortie's description, one topic a page: what is asked, and what the verified design has already settled."""

import math
from dataclasses import dataclass
from typing import Any, cast

from django.db import models
from django.utils.text import capfirst

from apps.designs.models import AircraftType
from apps.ranges.models import Clearance, RecoveryMethod
from apps.verifications.data_sheet import DataSheet
from uasrisk.display import show
from uasrisk.geo.geometry import Geometry
from uasrisk.sora.descent import DRAG_COEFFICIENT
from uasrisk.sora.glossary import AIR_DENSITY_KG_PER_M3, GRAVITY_MPS2

OPTIONAL = {"approach_path", "overflown_km2", "low_flight_time_s"}

_BRANCHES: dict[tuple[str, object], list[str]] = {
    ("glides", True): ["glide_ratio", "glide_sink_rate_mps"],
    ("has_parachute", True): ["parachute_sink_rate_mps", "parachute_opening_time_s"],
    ("breaks_up", True): [
        *(
            "dense_fragment_mass_kg",
            "dense_fragment_area_m2",
            "light_fragment_mass_kg",
            "light_fragment_area_m2",
        )
    ],
    ("has_termination", True): [
        *("termination_failure_probability", "position_error_m", "height_margin_m", "reaction_time_s"),
        *("system_delay_s", "prevents_glide", "lowest_height_m", "low_flight_time_s"),
    ],
    ("recovery_method", RecoveryMethod.APPROACH.value): ["approach_path"],
    ("people_warned", True): ["not_clearing_probability", "parachute_debris_area_m2"],
    ("has_weapons", True): ["weapon_name", "weapon_height_m", "weapon_area"],
}
OPENED_BY = {name: condition for condition, names in _BRANCHES.items() for name in names}
"""The earlier field, and its value, without which a field is not asked."""


def settled_by(design: DataSheet) -> dict[str, Any]:
    """The fields that the data sheet answers, or makes pointless (`None`). Nobody can type these."""
    aircraft, settled = design.aircraft, dict[str, Any]()
    if aircraft["type"] in (AircraftType.FIXED_WING, AircraftType.VTOL):
        settled["glides"] = True
    if aircraft["type"] != AircraftType.FIXED_WING and (terminal_mps := aircraft["terminal_speed_mps"]):
        # At the terminal speed drag equals weight.
        drag_per_m2 = AIR_DENSITY_KG_PER_M3 * DRAG_COEFFICIENT * terminal_mps**2 / 2
        settled["frontal_area_m2"] = aircraft["mtom_kg"] * GRAVITY_MPS2 / drag_per_m2
    if sink_rate_mps := aircraft["reduced_impact_speed_mps"]:
        return settled | {"has_parachute": True, "parachute_sink_rate_mps": sink_rate_mps}
    return settled | {"lightest_mass_kg": None, "people_warned": None}


def column(name: str) -> "models.Field[Any, Any]":
    return cast("models.Field[Any, Any]", Clearance._meta.get_field(name))


def label(name: str) -> str:
    return capfirst(str(column(name).verbose_name))


@dataclass(frozen=True)
class Topic:
    key: str
    title: str
    lead: str
    trunk: list[str]
    """The fields that depend on no other."""

    @property
    def names(self) -> list[str]:
        branches = {opener: names for (opener, _), names in _BRANCHES.items()}
        return [name for first in self.trunk for name in (first, *branches.get(first, []))]

    def applying(self, clearance: Clearance) -> list[str]:
        """The fields whose branches are open, whether typed or settled."""
        settled = settled_by(clearance.data_sheet)

        def applies(name: str) -> bool:
            opener, value = OPENED_BY.get(name, ("", None))
            is_pointless = name in settled and settled[name] is None
            return not is_pointless and (not opener or getattr(clearance, opener) == value)

        return list(filter(applies, self.names))

    def missing(self, clearance: Clearance) -> list[str]:
        needed = (name for name in self.applying(clearance) if name not in OPTIONAL)
        return [name for name in needed if getattr(clearance, name) in (None, "")]

    def lines(self, clearance: Clearance) -> list[tuple[str, str]]:
        """Labels and values, in words."""
        settled = settled_by(clearance.data_sheet)
        return [
            (label(name), _in_words(clearance, name, is_settled=name in settled))
            for name in self.applying(clearance)
            if getattr(clearance, name) not in (None, "")
        ]


AIRCRAFT = Topic(
    "aircraft",
    "How the aircraft falls",
    "Its mass and speed, and whatever else was verified, come from the design's data sheet. Give worst cases.",
    [
        *(
            "endurance_s",
            "aircraft_ceiling_m",
            "frontal_area_m2",
            "glides",
            "debris_area_m2",
            "debris_radius_m",
        ),
        *("has_parachute", "lightest_mass_kg", "breaks_up"),
    ],
)
FLIGHT = Topic(
    "flight", "Flight", "Heights are above the ground.", ["flight", "height_m", "wind_mps", "planned_hours"]
)
TOPICS = [
    FLIGHT,
    AIRCRAFT,
    Topic(
        "termination",
        "Flight termination",
        "Without a system that is reliable enough for the national policy, the danger area is all ground that the "
        "aircraft can reach: the total-energy area.",
        ["has_termination"],
    ),
    Topic(
        "launch-and-recovery",
        "Launch and recovery",
        "The sites are the range's. The stand-off distances come from the checklist of launch hazards.",
        [
            "launch_site",
            "safe_height_m",
            "flying_radius_m",
            "recovery_site",
            "recovery_height_m",
            "recovery_method",
        ],
    ),
    Topic(
        "people-and-weapons",
        "People and weapons",
        "The number of people comes from the range, and the failure rate from your unit's flight log.",
        ["overflown_km2", "people_warned", "has_weapons"],
    ),
]
FIELDS = [name for topic in TOPICS for name in topic.names]
SHAPES = ["flight", "approach_path", "weapon_area"]


def faults(clearance: Clearance) -> dict[str, str]:
    """Where what is given so far contradicts the design, the range or itself."""
    design, site, found = clearance.data_sheet, clearance.range, {}
    range_m2 = site.area_km2 * 1e6
    if (clearance.overflown_km2 or 0) * 1e6 > range_m2:
        found["overflown_km2"] = f"The whole range has only {show(range_m2 / 1e6, 'down')} km²."
    if debris_m2 := clearance.debris_area_m2:
        verified_m2 = design.envelope["impact_area_m2"]
        if debris_m2 >= range_m2:
            found["debris_area_m2"] = f"The debris area must be smaller than the range ({show(range_m2)} m²)."
        elif debris_m2 < verified_m2:
            found["debris_area_m2"] = (
                f"This cannot be less than the verified impact area of {show(verified_m2, 'up')} m²."
            )
        elif (clearance.debris_radius_m or 0) < (least_m := math.sqrt(debris_m2 / math.pi)):
            found["debris_radius_m"] = (
                f"To hold the debris area, this must be at least {show(least_m, 'up')} m."
            )
    if (clearance.lightest_mass_kg or 0) > design.aircraft["mtom_kg"]:
        found["lightest_mass_kg"] = f"The verified maximum is {show(design.aircraft['mtom_kg'], 'down')} kg."
    if clearance.endurance_s is not None and clearance.endurance_s < 3600 * (clearance.planned_hours or 0):
        found["endurance_s"] = "The endurance, in seconds, cannot be shorter than the planned flight."
    if clearance.lowest_height_m and clearance.low_flight_time_s is None:
        found["low_flight_time_s"] = "A system with a lowest working height needs this figure."
    if clearance.launch_site and clearance.launch_site not in site.site_names("launch"):
        found["launch_site"] = f"The range has no launch site called “{clearance.launch_site}”."
    if clearance.recovery_site and clearance.recovery_site not in site.site_names("recovery"):
        found["recovery_site"] = f"The range has no recovery site called “{clearance.recovery_site}”."
    if clearance.recovery_method == RecoveryMethod.PARACHUTE and clearance.has_parachute is False:
        found["recovery_method"] = "The aircraft has no parachute."
    if height_m := clearance.height_m:
        limit = f"the flight's greatest height of {show(height_m, digits=12)} m."
        if (clearance.aircraft_ceiling_m or height_m) < height_m:
            found["aircraft_ceiling_m"] = f"This cannot be below {limit}"
        for name in ("safe_height_m", "recovery_height_m"):
            if (getattr(clearance, name) or 0) > height_m:
                found[name] = f"This cannot be above {limit}"
    return found


def _in_words(clearance: Clearance, name: str, *, is_settled: bool) -> str:
    value = getattr(clearance, name)
    if name in SHAPES:
        return f"{Geometry.parse(value).kind.capitalize()}, as on the map"
    if name == "recovery_method":
        return str(RecoveryMethod(value).label)
    text = value if isinstance(value, str) else capfirst(show(value, digits=4 if is_settled else 12))
    return f"{text} (from the data sheet)" if is_settled else text
