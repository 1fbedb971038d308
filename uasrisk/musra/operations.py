"""What a unit's own checklists do to a mission: the operational check, ARMS and MDAR (MUSRA C.2, C.4, C.5)."""

from collections.abc import Collection, Mapping, Sequence
from typing import get_args

from uasrisk.checklist import Answers, Checklist, Facts, Mark, total
from uasrisk.musra.checklists import ARMS, COLLISIONS, MDAR, OPERATIONAL
from uasrisk.musra.domains import corrected
from uasrisk.musra.policy import FlightMode, Mitigation, OperationalArea, Policy
from uasrisk.trace import Trace, Value

AREA_TITLES = {section.key: section.title for section in OPERATIONAL.sections}
MITIGATIONS: dict[str, Mitigation] = dict(zip(ARMS.questions, get_args(Mitigation), strict=True))
"""By question number."""


def failed_areas(marks: Mapping[str, Mark]) -> list[OperationalArea]:
    """One "no" fails an area, and so does one question left unanswered."""
    failed = {
        section.key
        for section in OPERATIONAL.sections
        for question in section.questions
        if question.number in marks and not marks[question.number].holds
    }
    return [area for area in get_args(OperationalArea) if area in failed]


def operational_dis(
    dis: float, domains: Sequence[float], failed: Collection[OperationalArea], policy: Policy, trace: Trace
) -> float:
    """Take the points lost in the corrected domains off the DIS itself, so that no cap hides them."""
    if not failed:
        return dis
    areas = sorted(set(failed))
    lost = total(*domains) - total(*corrected(domains, [policy.operational_matrix[area] for area in areas]))
    return trace.step(
        "DIS after the operational check",
        max(0.0, dis - total(lost)),
        formula="max(0, verified DIS − the domain points that the failed areas' factors remove)",
        source="MUSRA C.2, Figure 7",
        rounding="down",
        verified_dis=dis,
        failed_areas=", ".join(AREA_TITLES[area] for area in areas),
        points_lost=total(lost),
    )


def arms_facts(tec: int, policy: Policy) -> dict[str, Value]:
    return {"tec": tec} | {f"max_{name}": maximum for name, maximum in policy.arms_maxima.items()}


def earned_arms(
    answers: Answers, tec: int, policy: Policy, evidenced: Collection[str] | None = None
) -> dict[Mitigation, float]:
    return arms_of(ARMS.mark(answers, arms_facts(tec, policy), evidenced))


def arms_of(marks: Mapping[str, Mark]) -> dict[Mitigation, float]:
    return {MITIGATIONS[number]: float(mark.values["points"]) for number, mark in marks.items() if mark.holds}


def operational_facts(
    *,
    shelter_claimed: bool,
    other_uas: bool,
    dangerous_goods: bool,
    energy_reduction: bool,
    sight_observers: bool = False,
    answers: Mapping[str, Answers | None] = {},
) -> dict[str, Value]:
    """`answers` are those to the mission's other checklists, by key. They show which questions here apply."""

    def says(checklist: Checklist, number: str, key: str) -> Value:
        return (answers.get(checklist.key) or {}).get(number, {}).get(key)

    crew = (says(MDAR, number, "used") is True for number in ("MO.2", "MO.3", "MY.2", "MY.3"))
    services = (
        says(MDAR, "MY.8", "used") is True,
        says(ARMS, "M.6", "claimed") is True,
        other_uas and says(COLLISIONS, "U.1", "means") == "external_service",
    )
    return {
        "shelter_claimed": shelter_claimed,
        "other_uas": other_uas,
        "dangerous_goods": dangerous_goods,
        "energy_reduction": energy_reduction,
        "several_crew": sight_observers or any(crew),
        "external_service": any(services),
    }


def wrongly_skipped(marks: Mapping[str, Mark], facts: Facts) -> list[str]:
    """The operational questions that are answered "not applicable" against the mission's other answers."""
    return [
        number
        for number, mark in marks.items()
        if not mark.holds
        for item in OPERATIONAL.questions[number].items
        if item.is_wrongly_skipped(mark.values.get(item.key), facts)
    ]


def collision_facts(
    *, residual_factor: float, same_operator: bool, verified_daa_tcr: int
) -> dict[str, Value]:
    return {
        "collisions_mitigated": residual_factor < 1,
        "same_operator": same_operator,
        "has_verified_daa": verified_daa_tcr >= 2,
    }


def mdar_facts(verified_daa_tcr: int, policy: Policy, uses_observers: bool = True) -> dict[str, Value]:
    """The checklist itself asks who watches for traffic. `uses_observers` is there for clients that read it."""
    return {
        "daa_for_tcr_2": verified_daa_tcr >= 2,
        "daa_for_tcr_3": verified_daa_tcr >= 3,
        "uses_observers": uses_observers,
        "detection_percent": policy.detection_percent,
    }


def mdar_checklist(tcr: int, flight_mode: FlightMode, policy: Policy) -> Checklist:
    """The MDAR checklist with only the questions that this TCR and flight mode bring up."""
    return MDAR.only({number for route in policy.routes(tcr, flight_mode) for number in route})


def unmet_mdar(marks: Mapping[str, Mark], routes: Sequence[Sequence[str]]) -> list[str]:
    """Empty when one route holds in full; otherwise every question that stands in a route's way."""
    unmet = [[number for number in route if not marks[number].holds] for route in routes]
    return [number for route in unmet for number in route] if all(unmet) else []
