"""Step 2: the scores that a mission requires of its design (MUSRA 2.4.2)."""

from dataclasses import dataclass

from uasrisk.display import show
from uasrisk.musra import air, scores
from uasrisk.musra.mission_ground import GroundRisk
from uasrisk.musra.scenario import MissionInputs
from uasrisk.trace import Trace


@dataclass(frozen=True)
class RequiredScores:
    p_cat: float
    """The highest that the mission allows, as is `p_exit`."""
    p_exit: float
    dis: float
    cs: float
    held_to_design: bool
    dis_set_by: str
    cs_set_by: str


def required_scores(
    inputs: MissionInputs, risk: GroundRisk, final_tcr: int, dis: float, trace: Trace
) -> RequiredScores:
    """`dis` is the design's, after the operational check."""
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
    printed, own_p_cat = scores.required_cs(p_exit, p_cat), scores.p_cat(dis)
    held = own_p_cat < p_cat and _holds_to_design(inputs, printed, trace)
    basis = "the design's own P_cat" if held else "required P_cat"
    rcs = trace.step(
        "Required Containment Score (RCS)",
        scores.required_cs(p_exit, own_p_cat) if held else printed,
        {"own_p_cat": own_p_cat} if held else {},
        formula=f"RCS = −log₁₀(min(P_exit_ground, P_exit_air) / {basis}), at least 0",
        source="MUSRA eq. 8, Table 4",
        rounding="up",
        p_exit_ground=risk.p_exit,
        adjacent_tcr=adjacent_tcr,
        p_exit_air=p_exit_air,
        required_p_cat=p_cat,
    )
    if held:
        trace.note(
            f"As printed, equation 8 asks for a Containment Score of {show(printed, 'up')}. The mission is held "
            f"to its design's own P_cat instead, which asks for {show(rcs, 'up')} and makes its DIS a limit."
        )
    sets_dis = "the people overflown" if p_cat < p_cat_air else f"the airspace (TCR {final_tcr})"
    sets_cs = "the people nearby" if p_exit < p_exit_air else f"the adjacent airspace (TCR {adjacent_tcr})"
    return RequiredScores(p_cat, p_exit, rdis, rcs, held, sets_dis, sets_cs)


def _holds_to_design(inputs: MissionInputs, printed_rcs: float, trace: Trace) -> bool:
    """As printed, eq. 8 assumes the worst design that the mission allows, so quieter ground asks for more."""
    needed = not scores.at_most(printed_rcs, inputs.cs)
    wanted = needed if inputs.hold_to_design == "where_needed" else inputs.hold_to_design
    if wanted and not inputs.policy.allows_hold_to_design:
        trace.note(
            "Equation 8 is used as printed, because the policy does not let it use the design's own P_cat."
        )
        return False
    return wanted
