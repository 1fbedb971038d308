"""Steps 1 to 3: whether a scored design may fly a mission (MUSRA 2.4)."""

from collections.abc import Mapping
from typing import Literal

from uasrisk.checklist import Mark, total
from uasrisk.limits import Limit
from uasrisk.musra import EDITION, air, operations, scores, working
from uasrisk.musra.checklists import OPERATIONAL
from uasrisk.musra.impact import impact
from uasrisk.musra.mission_air import AirRisk, air_risk
from uasrisk.musra.mission_ground import collisions, ground_risk
from uasrisk.musra.mission_limits import Findings, mission_limits
from uasrisk.musra.mission_scores import required_scores
from uasrisk.musra.policy import OperationalArea
from uasrisk.musra.scenario import MissionInputs
from uasrisk.trace import Record, Result, Trace

Verdict = Literal["acceptable", "not_acceptable", "out_of_scope"]
RequirementKey = Literal["dis", "cs", "mac", "mdar"]


class Requirement(Record):
    key: RequirementKey
    title: str
    met: bool
    sense: Literal["at_least", "at_most", "checklist"]
    required: float | None = None
    achieved: float | None = None
    margin: float | None = None
    """Negative when the requirement is not met."""
    explanation: str


class MissionAssessment(Result):
    edition: str = EDITION
    verdict: Verdict
    failed: list[RequirementKey]
    out_of_scope_reasons: list[str]
    requirements: list[Requirement]
    limits: list[str]
    typed_limits: list[Limit] = []
    """The same limits, in the form that `uasrisk.limits.merge` takes."""
    impact_area_m2: float
    energy_reduction: float
    density_per_km2: float
    shelter_factor: float
    adjacent_shelter_factor: float
    p_cat_ground: float | None
    p_exit_ground: float | None
    initial_tcr: int
    arms_total: float
    final_tcr: int
    adjacent_tcr: int
    rdis: float
    rcs: float
    held_to_design: bool = False
    """Equation 8 took the design's own P_cat."""
    failed_operational_areas: list[OperationalArea]
    dis: float
    """After the operational check."""
    p_cat: float
    p_exit: float
    p_mac_unmitigated: float | None
    p_mac_uas: float | None
    mdar_assessed: bool


def assess_mission(inputs: MissionInputs) -> MissionAssessment:
    trace, policy = Trace(), inputs.policy
    operational = _operational_marks(inputs, trace)
    failed_areas = operations.failed_areas(operational) or inputs.failed_operational_areas
    inputs = _without_unsupported_credit(inputs, operational, failed_areas, trace)
    crash = impact(inputs.aircraft, 0 if inputs.explosives_contained else inputs.explosive_auw_kg, trace)
    risk = ground_risk(inputs, crash, trace)
    traffic = air_risk(inputs, trace)
    dis = operations.operational_dis(inputs.dis, inputs.domain_scores or [], failed_areas, policy, trace)
    required = required_scores(inputs, risk, traffic.final_tcr, dis, trace)
    p_cat = working.p_cat(dis, trace)
    p_exit = working.p_exit(p_cat, inputs.cs, trace)
    mac = collisions(inputs, p_cat, trace)

    requirements = [
        _score("dis", "Design and Integrity Score", dis, required.dis, required.dis_set_by),
        _score("cs", "Containment Score", inputs.cs, required.cs, required.cs_set_by),
        *([_collisions(mac.rate, risk.p_cat)] if mac else []),
        *([_mdar(traffic)] if traffic.mdar_met is not None else []),
    ]
    failed = [requirement.key for requirement in requirements if not requirement.met]
    out_of_scope = _out_of_scope_reasons(inputs, traffic.final_tcr, required.dis)
    acceptable = not (failed or out_of_scope)
    limits = mission_limits(Findings(inputs, risk, traffic, mac, required, dis, acceptable))
    return MissionAssessment(
        verdict="out_of_scope" if out_of_scope else "not_acceptable" if failed else "acceptable",
        failed=failed,
        out_of_scope_reasons=out_of_scope,
        requirements=requirements,
        limits=[limit.text for limit in limits],
        typed_limits=limits,
        impact_area_m2=crash.area_m2,
        energy_reduction=crash.energy_reduction,
        density_per_km2=risk.density_per_km2,
        shelter_factor=risk.shelter_factor,
        adjacent_shelter_factor=risk.adjacent_shelter_factor,
        p_cat_ground=risk.p_cat,
        p_exit_ground=risk.p_exit,
        initial_tcr=policy.tcr(inputs.tec),
        arms_total=total(*traffic.arms.values()),
        final_tcr=traffic.final_tcr,
        adjacent_tcr=policy.tcr(inputs.adjacent.tec),
        rdis=required.dis,
        rcs=required.cs,
        held_to_design=required.held_to_design,
        failed_operational_areas=failed_areas,
        dis=dis,
        p_cat=p_cat,
        p_exit=p_exit,
        p_mac_unmitigated=mac.unmitigated if mac else None,
        p_mac_uas=mac.rate if mac else None,
        mdar_assessed=traffic.mdar_met is not None,
        trace=trace.steps,
        notes=trace.notes,
    )


def _operational_marks(inputs: MissionInputs, trace: Trace) -> dict[str, Mark]:
    facts = inputs.operational_facts
    marks = inputs.answers.mark(OPERATIONAL, facts) or {}
    if not all(mark.complete for mark in marks.values()):
        trace.note('Operational questions that are not answered count as "no".')
    if skipped := operations.wrongly_skipped(marks, facts):
        trace.note(
            f'"Not applicable" counts as "no" for {", ".join(skipped)}, because other answers show that the '
            "mission has several crew members (D.7, D.8) or an external service (F.1 to F.3)."
        )
    return marks


def _without_unsupported_credit(
    inputs: MissionInputs, marks: Mapping[str, Mark], failed_areas: list[OperationalArea], trace: Trace
) -> MissionInputs:
    """Shelter, a parachute and blast containment count only while the unit's own checks on them hold."""
    failed, changes = {number for number, mark in marks.items() if not mark.holds}, dict[str, object]()
    if "B.3.1" in failed:
        trace.note("Nobody counts as indoors, because question B.3.1 is not met.")
        for area in ("ground", "adjacent"):
            changes[area] = getattr(inputs, area).model_copy(update={"sheltered_share": 0})
    if failed & {"C.7", "C.8", "C.9"}:
        trace.note("The reduced impact speed earns no credit, because questions C.7 to C.9 are not all met.")
        changes["aircraft"] = inputs.aircraft.model_copy(update={"reduced_impact_speed_mps": None})
    if inputs.explosives_contained and "impact_containment" in failed_areas:
        trace.note(
            "The explosives count as uncontained, because the checks on blast and impact containment fail."
        )
        changes["explosives_contained"] = False
    return inputs.model_copy(update=changes)


def _score(key: RequirementKey, title: str, achieved: float, required: float, set_by: str) -> Requirement:
    met = scores.at_most(required, achieved)
    return Requirement(
        key=key,
        title=title,
        met=met,
        sense="at_least",
        required=required,
        achieved=achieved,
        margin=max(0, achieved - required) if met else achieved - required,
        explanation=f"Set by {set_by}.",
    )


def _collisions(p_mac: float, allowed: float | None) -> Requirement:
    return Requirement(
        key="mac",
        title="Collisions between UAS, per flight hour",
        met=allowed is None or p_mac <= allowed,
        sense="at_most",
        required=allowed,
        achieved=p_mac,
        margin=None if allowed is None else allowed - p_mac,
        explanation="Set by the people overflown.",
    )


def _mdar(traffic: AirRisk) -> Requirement:
    return Requirement(
        key="mdar",
        title="Detect and avoid",
        met=bool(traffic.mdar_met),
        sense="checklist",
        explanation=traffic.mdar_explanation,
    )


def _out_of_scope_reasons(inputs: MissionInputs, final_tcr: int, rdis: float) -> list[str]:
    reasons = {
        "The design is verified only for flight within visual line of sight.": inputs.flight_mode == "bvlos"
        and not inputs.verified_for_bvlos,
        "MUSRA does not cover flights with people on board.": inputs.people_on_board,
        "The final Traffic Conflict Risk is 4, which needs a certified aircraft.": final_tcr
        == air.OUT_OF_SCOPE_TCR,
        "The mission needs a Design and Integrity Score above 100, which no design can reach.": rdis > 100,
    }
    return [reason for reason, applies in reasons.items() if applies]
