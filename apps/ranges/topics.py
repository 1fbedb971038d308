"""A sortie's description, one topic a page."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

from apps.cases.basis import Fact
from apps.cases.topics import Ask, Description, Topic, always, branch
from apps.ranges import facts
from apps.ranges.models import Clearance, RecoveryMethod
from apps.ranges.plan import Plan
from uasrisk.display import show, stated
from uasrisk.geo.geometry import Geometry
from uasrisk.sora.volumes import REACTION_TIME_S

LEAST = {"not_clearing_probability": 0.01, "reaction_time_s": REACTION_TIME_S}
"""Figures about people, which no design verifies. Pages refuse less, and an assessment raises it to this."""


def settled(name: str, when: str = "") -> Ask:
    """For a figure that is safer neither way."""
    return Ask(name, when, fact=name)


def or_more(name: str, when: str = "") -> Ask:
    return Ask(name, when, fact=name, at_least=name)


def or_less(name: str, when: str = "") -> Ask:
    return Ask(name, when, fact=name, at_most=name)


def _drawn(geometry: Any) -> str:
    return f"{Geometry.parse(geometry).kind.capitalize()}, as on the map"


def _carries_other_goods(clearance: Clearance) -> bool:
    return bool((plan := Plan.under(clearance)) and plan.other_goods)


FLIGHT = Topic(
    "flight",
    "Flight",
    "A sortie is the whole of its mission, or a smaller or safer part. Heights are above the ground.",
    [
        Ask("flight", fact="flight", words=_drawn),
        Ask("height_m", fact="height_m", at_most="most_height_m"),
        Ask("wind_mps", fact="wind_mps", at_most="most_wind_mps"),
        Ask("planned_hours"),
    ],
)
AIRCRAFT = Topic(
    "aircraft",
    "How the aircraft falls",
    "Its mass and speed, and whatever else was verified, come from the design's data sheet. Give worst cases.",
    [
        or_more("endurance_s"),
        Ask("aircraft_ceiling_m", fact="aircraft_ceiling_m", at_least="least_aircraft_ceiling_m"),
        settled("frontal_area_m2"),
        settled("glides"),
        or_more("glide_ratio", "glides"),
        or_less("glide_sink_rate_mps", "glides"),
        Ask("debris_area_m2", fact="debris_area_m2", at_least="least_debris_area_m2"),
        or_more("debris_radius_m"),
        settled("has_parachute"),
        or_less("parachute_sink_rate_mps", "has_parachute"),
        or_more("parachute_opening_time_s", "has_parachute"),
        Ask("lightest_mass_kg", given=lambda case: facts.needs_lightest_mass(case.data_sheet)),
        or_more("breaks_up"),
        *(settled(f"dense_fragment_{figure}", "breaks_up") for figure in ("mass_kg", "area_m2")),
        *(settled(f"light_fragment_{figure}", "breaks_up") for figure in ("mass_kg", "area_m2")),
    ],
)
TERMINATION = Topic(
    "termination",
    "Flight termination",
    "Without a system that is reliable enough for the national policy, the danger area is all ground that the "
    "aircraft can reach: the total-energy area.",
    [
        settled("has_termination"),
        or_more("termination_failure_probability", "has_termination"),
        or_more("position_error_m", "has_termination"),
        or_more("height_margin_m", "has_termination"),
        or_more("reaction_time_s", "has_termination"),
        or_more("system_delay_s", "has_termination"),
        or_less("prevents_glide", "has_termination"),
        or_more("lowest_height_m", "has_termination"),
        replace(or_more("low_flight_time_s", "has_termination"), optional=True),
    ],
)
TOPICS = [
    FLIGHT,
    AIRCRAFT,
    TERMINATION,
    Topic(
        "launch-and-recovery",
        "Launch and recovery",
        "The sites are the range's. The stand-off distances come from the checklist of launch hazards.",
        [
            *always("launch_site", "safe_height_m", "flying_radius_m"),
            *always("recovery_site", "recovery_height_m", "recovery_method"),
            Ask(
                "approach_path", "recovery_method", RecoveryMethod.APPROACH.value, optional=True, words=_drawn
            ),
        ],
    ),
    Topic(
        "people-and-weapons",
        "People and weapons",
        "The number of people comes from the range and the mission's map, the failure rate from your unit's flight "
        "log, and the payload from the mission.",
        [
            Ask("overflown_km2", optional=True),
            Ask(
                "people_warned", given=lambda case: bool(case.data_sheet.aircraft["reduced_impact_speed_mps"])
            ),
            Ask("not_clearing_probability", "people_warned"),
            or_more("parachute_debris_area_m2", "people_warned"),
            Ask("goods_radius_m", fact="goods_radius_m", given=_carries_other_goods, optional_in_api=True),
            Ask("has_weapons"),
            *branch("has_weapons", "weapon_name", "weapon_height_m"),
            Ask("weapon_area", "has_weapons", words=_drawn),
        ],
    ),
]
FIELDS = [name for topic in TOPICS for name in topic.names]


class SortieDescription(Description[Clearance]):
    TOPICS = TOPICS

    @cached_property
    def plan(self) -> Plan | None:
        return Plan.under(self.case)

    @cached_property
    def facts(self) -> dict[str, Fact]:
        """A closed clearance keeps the facts that it was assessed on, whatever its sources say today."""
        return facts.known(self.case.data_sheet, self.plan)

    def is_settled(self, ask: Ask) -> bool:
        """A part of the mission's flight can still be drawn."""
        return ask.name != "flight" and super().is_settled(ask)

    def forget_what_facts_refuse(self) -> None:
        """For a description that was copied from another day."""
        for name in super().faults():
            setattr(self.case, name, None)
        self.tidy()

    def faults(self) -> dict[str, str]:
        given = dict.fromkeys(FIELDS) | self.values()
        excesses = self.plan.exceeded_by(given, self.case.range.as_input()) if self.plan else {}
        return self._against_the_range(given) | self._against_itself(given) | excesses | super().faults()

    def _against_the_range(self, given: dict[str, Any]) -> dict[str, str]:
        area, found = self.case.range, {}
        range_m2 = area.area_km2 * 1e6
        if (given["overflown_km2"] or 0) * 1e6 > range_m2:
            found["overflown_km2"] = f"The whole range has only {show(range_m2 / 1e6, 'down')} km²."
        if (given["debris_area_m2"] or 0) >= range_m2:
            found["debris_area_m2"] = f"The debris area must be smaller than the range ({show(range_m2)} m²)."
        for use in ("launch", "recovery"):
            if (site := given[f"{use}_site"]) and site not in area.site_names(use):
                found[f"{use}_site"] = f"The range has no {use} site called “{site}”."
        return found

    def _against_itself(self, given: dict[str, Any]) -> dict[str, str]:
        found, mtom_kg = {}, self.case.data_sheet.aircraft["mtom_kg"]
        if (given["debris_radius_m"] or 0) < (least_m := math.sqrt((given["debris_area_m2"] or 0) / math.pi)):
            found["debris_radius_m"] = (
                f"To hold the debris area, this must be at least {show(least_m, 'up')} m."
            )
        if (given["lightest_mass_kg"] or 0) > mtom_kg:
            found["lightest_mass_kg"] = f"The verified maximum is {show(mtom_kg, 'down')} kg."
        if given["endurance_s"] is not None and given["endurance_s"] < 3600 * (given["planned_hours"] or 0):
            name = "planned_hours" if self.case.endurance_s is None else "endurance_s"
            found[name] = (
                f"The endurance of {show(given['endurance_s'])} s is shorter than the planned flight."
            )
        if given["lowest_height_m"] and given["low_flight_time_s"] is None:
            found["low_flight_time_s"] = "A system with a lowest working height needs this figure."
        if given["recovery_method"] == RecoveryMethod.PARACHUTE and given["has_parachute"] is False:
            found["recovery_method"] = "The aircraft has no parachute."
        if height_m := given["height_m"]:
            limit = f"the flight's greatest height of {stated(height_m)} m."
            if (given["aircraft_ceiling_m"] or height_m) < height_m:
                found["aircraft_ceiling_m"] = f"This cannot be below {limit}"
            for name in ("safe_height_m", "recovery_height_m"):
                if (given[name] or 0) > height_m:
                    found[name] = f"This cannot be above {limit}"
        return found
