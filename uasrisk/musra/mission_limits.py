"""The assumptions behind a mission's verdict, as the limits that its decision carries."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from uasrisk.checklist import Mark
from uasrisk.limits import Limit, airframe, in_full, merge, payload, shortest
from uasrisk.musra import scores
from uasrisk.musra.air import AIRSPACES
from uasrisk.musra.checklists import ARMS
from uasrisk.musra.ground import max_exposure_minutes
from uasrisk.musra.mission_air import AirRisk
from uasrisk.musra.mission_ground import Collisions, GroundRisk
from uasrisk.musra.mission_scores import RequiredScores
from uasrisk.musra.operations import MITIGATIONS
from uasrisk.musra.scenario import MissionInputs, OtherUas, ShortExposure

_DETECTION = {
    "MO.3": "crew radio with a delay under 15 seconds",
    "MY.3": "two-way crew radio with a delay under 3 seconds",
    "MO.4": "the on-board system that is verified for TCR 3",
    "MY.4": "the on-board system that is verified for TCR 2",
    "MY.8": "the external service that detects traffic",
}
_SEPARATION = {
    "external_service": "the external service",
    "daa": "on-board detect and avoid",
    "coordination": "coordination between the crews",
    "": "the mitigation",
}


@dataclass(frozen=True)
class Findings:
    """What an assessment found. `inputs` are without the credit that it withheld."""

    inputs: MissionInputs
    ground: GroundRisk
    air: AirRisk
    collisions: Collisions | None
    required: RequiredScores
    dis: float
    acceptable: bool


@dataclass(frozen=True)
class _Figures:
    """The computed figures that limits state. They draw on the same margins, so they are rounded together."""

    density: float
    adjacent_density: float
    dis: float
    p_cat_ground: float
    """What the ground allows at `density`."""


def mission_limits(found: Findings) -> list[Limit]:
    figures = _figures(found)
    return merge(
        _ground(found, figures),
        _air(found.inputs, found.air),
        _detect_and_avoid(found.air.detection),
        _other_uas(found, figures),
        _design(found, figures),
        _payload(found.inputs),
    )


def _figures(found: Findings) -> _Figures:
    ground, required, inputs = found.ground, found.required, found.inputs
    assessed, adjacent = ground.density_per_km2, inputs.adjacent.density_per_km2

    def p_cat_ground(density: float) -> float:
        return ground.p_cat * assessed / density if ground.p_cat else math.inf

    def holds(density: float, adjacent_density: float, dis: float) -> bool:
        """Equations 5 and 6 are inverse in the density, so the verdict follows without a new assessment."""
        own, collisions = scores.p_cat(dis), found.collisions.rate if found.collisions else 0
        p_exit_ground = ground.p_exit * adjacent / adjacent_density if ground.p_exit else math.inf
        p_exit = scores.p_exit(own if required.held_to_design else required.p_cat, inputs.cs)
        return not found.acceptable or (
            own <= required.p_cat
            and max(own, collisions) <= p_cat_ground(density)
            and p_exit <= min(required.p_exit, p_exit_ground)
        )

    density = shortest(assessed, "up", lambda each: holds(each, adjacent, found.dis))
    nearby = shortest(adjacent, "up", lambda each: holds(density, each, found.dis))
    dis = shortest(found.dis, "down", lambda each: holds(density, nearby, each))
    return _Figures(density, nearby, dis, p_cat_ground(density))


def _ground(found: Findings, figures: _Figures) -> Iterator[Limit]:
    inputs = found.inputs
    if found.ground.short_exposure_granted and (peak := inputs.ground.short_exposure):
        yield _short_exposure(peak, figures.density)
    else:
        yield Limit.at("density", figures.density)
    text = "The adjacent area must have no more than {} people per km²."
    yield Limit.bounded("adjacent_density", "at_most", figures.adjacent_density, text)
    if share := inputs.ground.sheltered_share:
        text = "Fly only while at least {}% of the people overflown are indoors."
        yield Limit.bounded("shelter", "at_least", 100 * share, text)
    if share := inputs.adjacent.sheltered_share:
        text = "Fly only while at least {}% of the people in the adjacent area are indoors."
        yield Limit.bounded("adjacent_shelter", "at_least", 100 * share, text)


def _short_exposure(peak: ShortExposure, density: float) -> Limit:
    """It is no bound on the density: another method's bound must stay, to hold the exception too."""

    def granted(minutes: float, highest: float, flight_minutes: float) -> bool:
        return minutes <= max_exposure_minutes(density, highest) * flight_minutes / 60

    flight = min(60, peak.flight_minutes)
    highest = shortest(peak.peak_density_per_km2, "up", lambda each: granted(peak.minutes, each, flight))
    minutes = shortest(peak.minutes, "up", lambda each: granted(each, highest, flight))
    least = shortest(flight, "down", lambda each: granted(minutes, highest, each))
    return Limit.rule(
        "short_exposure",
        f"Overfly no more than {in_full(density)} people per km². As an exception, spend no more than "
        f"{in_full(minutes)} minutes over ground with up to {in_full(highest)} people per km², in a flight of at "
        f"least {in_full(least)} minutes. Keep to the planned route, and neither take off nor land there.",
    )


def _air(inputs: MissionInputs, air: AirRisk) -> Iterator[Limit]:
    yield Limit.rule("airspace", f"Stay in this airspace: {AIRSPACES[inputs.tec]} (TEC {inputs.tec}).")
    beside = inputs.adjacent.tec
    text = f"The adjacent airspace must be no busier than this: {AIRSPACES[beside]} (TEC {beside})."
    yield Limit.rule("adjacent_airspace", text)
    if inputs.has_sight_observers:
        yield Limit.rule("in_sight", "Keep the aircraft in sight of the pilot or an observer.")
    elif inputs.flight_mode == "vlos":
        yield Limit.rule("in_sight")
    if applied := [ARMS.questions[n].title for n, name in MITIGATIONS.items() if air.arms.get(name)]:
        text = f"Keep these air risk mitigations in force: {'; '.join(applied)}."
        yield Limit.rule("air_mitigations", text)
    if air.arms.get("exposure_time") and air.minutes is not None:
        text = "Spend no more than {} minutes of a flight in this airspace."
        yield Limit.bounded("time_in_airspace", "at_most", air.minutes, text)


def _detect_and_avoid(route: Mapping[str, Mark]) -> Iterator[Limit]:
    used = [number for number, mark in route.items() if mark.values.get("used", True)]
    if {"MO.1", "MY.1", "MO.4", "MY.4", "MY.8"}.intersection(used):
        yield Limit.rule("deconfliction")
    if {"MO.2", "MY.2"}.intersection(used):
        yield Limit.rule("observers")
    if means := [_DETECTION[number] for number in used if number in _DETECTION]:
        yield Limit.rule(
            "detect_and_avoid", f"To detect and avoid traffic, keep in use {' and '.join(means)}."
        )


def _other_uas(found: Findings, figures: _Figures) -> Iterator[Limit]:
    others, collisions = found.inputs.other_uas, found.collisions
    if others is None or collisions is None:
        yield Limit.rule("other_uas")
        return
    yield Limit.rule(
        "other_uas",
        f"Fly no more than {others.count} UAS at once, of up to {in_full(others.dimension_m)} m and at up to "
        f"{in_full(others.speed_mps)} m/s on average, spread over at least {in_full(others.area_km2)} km² and "
        f"{in_full(others.height_m)} m of height.{_one_operator(others, found, figures)}",
    )
    if collisions.residual_factor < 1:
        yield Limit.rule(
            "other_uas",
            f"Keep them apart by {_SEPARATION[collisions.means]}, which must leave no more than "
            f"{in_full(100 * collisions.residual_factor)}% of their collisions.",
        )


def _one_operator(others: OtherUas, found: Findings, figures: _Figures) -> str:
    if not others.same_operator or others.worst_p_cat is None:
        return ""
    worst = shortest(
        others.worst_p_cat, "up", lambda each: not found.acceptable or each <= figures.p_cat_ground
    )
    return f" All must have one operator, and a P_cat of at most {in_full(worst)} per flight hour."


def _design(found: Findings, figures: _Figures) -> Iterator[Limit]:
    aircraft = found.inputs.aircraft
    yield airframe(aircraft.dimension_m, aircraft.mtom_kg)
    if aircraft.reduced_impact_speed_mps:
        yield Limit.rule("parachute")
    if found.inputs.cs:
        text = "Keep the containment working, for a Containment Score of at least {}."
        yield Limit.bounded("containment", "at_least", found.inputs.cs, text)
    held = " The containment is enough only with that score." if found.required.held_to_design else ""
    text = (
        "Keep the design as it was verified, and the unit's training, procedures and organisation as they were "
        f"assessed, for a Design and Integrity Score of at least {{}}.{held}"
    )
    yield Limit.bounded("assurance", "at_least", figures.dis, text)


def _payload(inputs: MissionInputs) -> Iterator[Limit]:
    if inputs.explosive_auw_kg:
        container = ", inside their blast containment" if inputs.explosives_contained else ""
        text = f"Carry no people, and no more than {{}} kg of munitions{container}."
        yield Limit.bounded("payload", "at_most", inputs.explosive_auw_kg, text)
    else:
        yield payload(dangerous_goods=inputs.carries_dangerous_goods)
    if not inputs.carries_dangerous_goods:
        return
    classes = ", ".join(map(str, sorted(set(inputs.dangerous_goods_classes)))) or "1"
    yield Limit.rule(
        "payload",
        f"Carry dangerous goods of these United Nations classes only: {classes}. Follow written procedures for "
        "them that cover training, whom to inform after an incident, emergency action and the collection of "
        "safety data.",
    )
