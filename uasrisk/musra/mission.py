"""Steps 1 to 3: whether a scored design may fly a mission (MUSRA 2.4)."""

from collections.abc import Mapping
from typing import Literal

from uasrisk.checklist import Answers, Checklist, Facts, Mark, total
from uasrisk.inputs import InputError
from uasrisk.musra import EDITION, air, operations, scores, working
from uasrisk.musra.checklists import ARMS, MDAR, OPERATIONAL
from uasrisk.musra.impact import impact
from uasrisk.musra.mission_ground import GroundRisk, collision_rates, ground_risk
from uasrisk.musra.mission_limits import mission_limits
from uasrisk.musra.policy import Mitigation, OperationalArea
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
    arms = _arms(inputs)
    final_tcr = _final_tcr(inputs, arms, trace)
    dis = operations.operational_dis(inputs.dis, inputs.domain_scores or [], failed_areas, policy, trace)
    rdis, rcs, requirements = _required_scores(inputs, risk, final_tcr, dis, trace)
    p_cat = working.p_cat(dis, trace)
    p_exit = working.p_exit(p_cat, inputs.cs, trace)

    p_mac_unmitigated = p_mac = None
    if inputs.other_uas:
        p_mac_unmitigated, p_mac = collision_rates(inputs.other_uas, p_cat, trace)
        requirements.append(_collisions(p_mac, risk.p_cat))
    if mdar := _mdar(inputs, final_tcr, trace):
        requirements.append(mdar)

    failed = [requirement.key for requirement in requirements if not requirement.met]
    out_of_scope = _out_of_scope_reasons(inputs, final_tcr, rdis)
    return MissionAssessment(
        verdict="out_of_scope" if out_of_scope else "not_acceptable" if failed else "acceptable",
        failed=failed,
        out_of_scope_reasons=out_of_scope,
        requirements=requirements,
        limits=mission_limits(inputs, risk, arms),
        impact_area_m2=crash.area_m2,
        energy_reduction=crash.energy_reduction,
        density_per_km2=risk.density_per_km2,
        shelter_factor=risk.shelter_factor,
        adjacent_shelter_factor=risk.adjacent_shelter_factor,
        p_cat_ground=risk.p_cat,
        p_exit_ground=risk.p_exit,
        initial_tcr=policy.tcr(inputs.tec),
        arms_total=total(*arms.values()),
        final_tcr=final_tcr,
        adjacent_tcr=policy.tcr(inputs.adjacent.tec),
        rdis=rdis,
        rcs=rcs,
        failed_operational_areas=failed_areas,
        dis=dis,
        p_cat=p_cat,
        p_exit=p_exit,
        p_mac_unmitigated=p_mac_unmitigated,
        p_mac_uas=p_mac,
        mdar_assessed=mdar is not None,
        trace=trace.steps,
        notes=trace.notes,
    )


def _mark(checklist: Checklist, answers: Answers, facts: Facts, inputs: MissionInputs) -> dict[str, Mark]:
    try:
        return checklist.mark(answers, facts, inputs.answers.evidenced.get(checklist.key))
    except InputError as error:
        raise error.under("answers", checklist.key) from None


def _operational_marks(inputs: MissionInputs, trace: Trace) -> dict[str, Mark]:
    if inputs.answers.operational is None:
        return {}
    marks = _mark(OPERATIONAL, inputs.answers.operational, inputs.operational_facts, inputs)
    if not all(mark.complete for mark in marks.values()):
        trace.note('Operational questions that are not answered count as "no".')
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


def _arms(inputs: MissionInputs) -> Mapping[Mitigation, float]:
    if inputs.answers.arms is None:
        return inputs.arms
    facts = operations.arms_facts(inputs.tec, inputs.policy)
    return operations.arms_of(_mark(ARMS, inputs.answers.arms, facts, inputs))


def _final_tcr(inputs: MissionInputs, arms: Mapping[Mitigation, float], trace: Trace) -> int:
    initial = trace.step(
        "Initial Traffic Conflict Risk (TCR)",
        inputs.policy.tcr(inputs.tec),
        formula="From the Traffic Encounter Category",
        source="MUSRA Table 11",
        tec=inputs.tec,
    )
    points = trace.step(
        "Air Risk Mitigation Score (ARMS)",
        total(*arms.values()),
        {str(name): value for name, value in arms.items()},
        formula="Sum of the mitigations' points",
        source="MUSRA Table 7",
        rounding="down",
    )
    return trace.step(
        "Final TCR",
        air.final_tcr(initial, points, inputs.policy),
        formula="The lowest TCR whose minimum ARMS is reached",
        source="MUSRA Table 6",
        initial_tcr=initial,
        arms=points,
    )


def _required_scores(
    inputs: MissionInputs, risk: GroundRisk, final_tcr: int, dis: float, trace: Trace
) -> tuple[float, float, list[Requirement]]:
    """Steps 2 and 3."""
    adjacent_tcr = inputs.policy.tcr(inputs.adjacent.tec)
    p_cat_air, p_exit_air = air.P_CAT_AIR[final_tcr], air.P_EXIT_AIR[adjacent_tcr]
    p_cat, p_exit = min(risk.p_cat or 1, p_cat_air), min(risk.p_exit or 1, p_exit_air)
    rdis = trace.step(
        "Required Design and Integrity Score (RDIS)",
        scores.required_dis(p_cat),
        formula="RDIS = −ln(10 × min(P_cat_ground, P_cat_air)) / 0.069, at least 0",
        source="MUSRA eq. 7, Table 12",
        rounding="up",
        p_cat_ground=risk.p_cat,
        p_cat_air=p_cat_air,
    )
    rcs = trace.step(
        "Required Containment Score (RCS)",
        scores.required_cs(p_exit, p_cat),
        formula="RCS = −log₁₀(min(P_exit_ground, P_exit_air) / required P_cat), at least 0",
        source="MUSRA eq. 8, Table 4",
        rounding="up",
        p_exit_ground=risk.p_exit,
        adjacent_tcr=adjacent_tcr,
        p_exit_air=p_exit_air,
        required_p_cat=p_cat,
    )
    sets_dis = "the people overflown" if p_cat < p_cat_air else f"the airspace (TCR {final_tcr})"
    sets_cs = "the people nearby" if p_exit < p_exit_air else f"the adjacent airspace (TCR {adjacent_tcr})"
    requirements = [
        _score("dis", "Design and Integrity Score", dis, rdis, sets_dis),
        _score("cs", "Containment Score", inputs.cs, rcs, sets_cs),
    ]
    return rdis, rcs, requirements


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


def _mdar(inputs: MissionInputs, tcr: int, trace: Trace) -> Requirement | None:
    if inputs.answers.mdar is None or inputs.flight_mode is None:
        trace.note("The minimum detect-and-avoid requirements (MDAR) were not assessed.")
        return None
    facts = operations.mdar_facts(inputs.verified_daa_tcr, inputs.policy, inputs.uses_observers)
    marks = _mark(MDAR, inputs.answers.mdar, facts, inputs)
    routes = inputs.policy.routes(tcr, inputs.flight_mode)
    unmet = operations.unmet_mdar(marks, routes)
    if tcr == air.OUT_OF_SCOPE_TCR:
        met, explanation = False, "None are enough at TCR 4."
    elif unmet:
        met, explanation = (
            False,
            f"Not met, not answered or without evidence at TCR {tcr}: {', '.join(unmet)}.",
        )
    else:
        met, explanation = True, f"Met for TCR {tcr}." if routes else f"None apply at TCR {tcr}."
    trace.step(
        "Minimum detect-and-avoid requirements met",
        met,
        formula="Every question of one route for this TCR and flight mode holds",
        source="MUSRA Table 16",
        final_tcr=tcr,
        flight_mode=inputs.flight_mode.upper(),
        routes=" or ".join(" + ".join(route) for route in routes) or "none",
    )
    return Requirement(
        key="mdar", title="Detect and avoid", met=met, sense="checklist", explanation=explanation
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
