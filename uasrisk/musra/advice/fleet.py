"""How each of several verified designs fares on one mission."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from uasrisk.inputs import Inputs
from uasrisk.musra.advice.air_remedies import detect_and_avoid
from uasrisk.musra.advice.changes import Change, Plan, applied, effort_of, listed
from uasrisk.musra.advice.ground_remedies import parachute_checks
from uasrisk.musra.advice.mission import require_checklists
from uasrisk.musra.impact import Aircraft
from uasrisk.musra.mission import assess_mission
from uasrisk.musra.scenario import MissionInputs

K = TypeVar("K")

_BEST_FIRST = ["acceptable", "not_acceptable", "out_of_scope"]


class VerifiedDesign(Inputs):
    """What a mission takes from a data sheet."""

    aircraft: Aircraft
    dis: float
    cs: float
    domain_scores: list[float]
    verified_daa_tcr: int
    verified_for_bvlos: bool = True


def rank(inputs: MissionInputs, designs: Mapping[K, VerifiedDesign]) -> list[tuple[K, Plan]]:
    """Those that pass first, and the widest margin of DIS first within each verdict.

    A plan's changes answer the questions that the design itself brings up, by its parachute or its
    detect-and-avoid system. Give `other_uas.dimension_m` for the other aircraft alone.
    """
    require_checklists(inputs)
    checks = list(_parachute_checks(inputs))
    plans = [(key, _plan(inputs, design, checks)) for key, design in designs.items()]
    return sorted(plans, key=lambda each: (_BEST_FIRST.index(each[1].verdict), -_dis_margin(each[1])))


def flown_with(design: VerifiedDesign, inputs: MissionInputs) -> MissionInputs:
    changed = dict(design)
    if others := inputs.other_uas:
        dimension_m = max(others.dimension_m, design.aircraft.dimension_m)
        changed["other_uas"] = others.model_copy(update={"dimension_m": dimension_m})
    return inputs.model_copy(update=changed)


def _plan(inputs: MissionInputs, design: VerifiedDesign, checks: list[Change]) -> Plan:
    changes = checks if design.aircraft.reduced_impact_speed_mps else []
    flown = applied(changes, flown_with(design, inputs))
    result = assess_mission(flown)
    if design.verified_daa_tcr > inputs.verified_daa_tcr and (more := list(detect_and_avoid(flown, result))):
        return Plan.of(changes + more, assess_mission(applied(more, flown)))
    return Plan.of(changes, result)


def _parachute_checks(inputs: MissionInputs) -> Iterator[Change]:
    if repairs := parachute_checks(inputs):
        yield Change(
            kind="operational_area",
            key="parachute_checks",
            title="Meet the checks on its parachute",
            detail=listed(repairs),
            effort=effort_of(repairs),
            repairs=repairs,
        )


def _dis_margin(plan: Plan) -> float:
    return next(requirement.margin or 0 for requirement in plan.requirements if requirement.key == "dis")
