"""Changes to the unit's readiness, the aircraft and the people exposed. Each function yields alternatives."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from decimal import ROUND_FLOOR, Context
from itertools import combinations

from uasrisk.checklist import Facts
from uasrisk.display import show
from uasrisk.musra.advice.changes import Change, applied, effort_of, judged_p_exit, listed
from uasrisk.musra.advice.repairs import Answered, Repair
from uasrisk.musra.checklists import OPERATIONAL
from uasrisk.musra.mission import MissionAssessment, assess_mission
from uasrisk.musra.scenario import MissionInputs

_SPEEDS_MPS = [tenths / 10 for tenths in range(20, 301)]
"""The impact speeds that are tried. We take it that no parachute does better than 2 m/s."""
_PARACHUTE_QUESTIONS = [
    n for n, question in OPERATIONAL.questions.items() if "energy_reduction" in question.when
]


def operational_areas(inputs: MissionInputs, result: MissionAssessment) -> Iterator[list[Change]]:
    """The least work that meets every requirement that putting all the areas right would meet."""
    changes = [_area(inputs, area) for area in result.failed_operational_areas]
    if not changes:
        return

    def unmet(made: list[Change]) -> set[str]:
        return set(assess_mission(applied(made, inputs)).failed)

    at_best = unmet(changes)
    if at_best < set(result.failed):
        needed = [each for each in changes if not unmet([c for c in changes if c is not each]) <= at_best]
        spare = [each for each in changes if each not in needed]
        sets = [[*needed, *more] for size in range(len(spare) + 1) for more in combinations(spare, size)]
        sets.sort(key=lambda made: sum(change.effort for change in made))
        least = next(made for made in sets if unmet(made) <= at_best)
        yield least
        if len(least) == len(changes):
            return
    if "dis" in at_best:
        yield changes  # Not enough by themselves, but they raise the density that passes.


def parachute(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    """The highest impact speed that does as much as the lowest."""
    repairs = parachute_checks(inputs)

    def at(speed_mps: float) -> Change:
        return Change(
            kind="parachute",
            key="parachute",
            title=f"Use a parachute that slows the impact to {show(speed_mps)} m/s",
            detail="The manufacturer must have it verified, so this needs another design or a new verification.",
            effort=30,
            value=speed_mps,
            repairs=repairs,
        )

    def unmet(speed_mps: float) -> set[str]:
        return set(assess_mission(at(speed_mps).applied_to(inputs)).failed)

    if (at_best := unmet(_SPEEDS_MPS[0])) < set(result.failed):
        too_fast = bisect_left(_SPEEDS_MPS, True, lo=1, key=lambda speed: not unmet(speed) <= at_best)
        yield at(_SPEEDS_MPS[too_fast - 1])


def parachute_checks(inputs: MissionInputs) -> list[Repair]:
    """The operational questions that a first parachute would bring up."""
    if inputs.aircraft.reduced_impact_speed_mps is not None:
        return []
    return _repairs(inputs, _PARACHUTE_QUESTIONS, {**inputs.operational_facts, "energy_reduction": True})


def lower_density(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    """Equation 5 is inverse in the density, so the highest that passes follows from this result."""
    rate = max(result.p_cat, result.p_mac_uas or 0)
    if result.p_cat_ground is None or rate <= result.p_cat_ground:
        return
    highest = _rounded_down(result.density_per_km2 * result.p_cat_ground / rate)
    peak = " No short pass over denser ground remains." if inputs.ground.short_exposure else ""
    yield Change(
        kind="density",
        key="density",
        title=f"Fly over no more than {show(highest)} people per km²",
        detail=f"It is {show(result.density_per_km2, 'up')} now.{peak}",
        effort=_effort_of_moving(result.density_per_km2, highest),
        value=highest,
    )


def lower_adjacent_density(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    """From equations 6 and 8, likewise."""
    p_exit = judged_p_exit(inputs, result)
    if "cs" not in result.failed or result.p_exit_ground is None or p_exit <= result.p_exit_ground:
        return
    now = inputs.adjacent.density_per_km2
    highest = _rounded_down(now * result.p_exit_ground / p_exit)
    yield Change(
        kind="adjacent_density",
        key="nearby",
        title=f"Keep the adjacent area to no more than {show(highest)} people per km²",
        detail=f"It is {show(now, 'up')} now.",
        effort=_effort_of_moving(now, highest),
        value=highest,
    )


def _area(inputs: MissionInputs, area: str) -> Change:
    section = next(section for section in OPERATIONAL.sections if section.key == area)
    repairs = _repairs(inputs, [question.number for question in section.questions], inputs.operational_facts)
    return Change(
        kind="operational_area",
        key=area,
        title=f"Put right the operational checklist: {section.title.lower()}",
        detail=listed(repairs),
        effort=effort_of(repairs),
        repairs=repairs,
    )


def _repairs(inputs: MissionInputs, numbers: list[str], facts: Facts) -> list[Repair]:
    return Answered.of(OPERATIONAL, facts, inputs).repair_all(numbers) or []


def _effort_of_moving(density: float, highest: float) -> float:
    return 6 + 4 * math.log10(density / highest)


def _rounded_down(density: float) -> float:
    """To three figures, and never onto the limit itself, where a float's last digit would decide."""
    return float(Context(prec=3, rounding=ROUND_FLOOR).create_decimal(density * (1 - 1e-9)))
