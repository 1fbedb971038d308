"""Step 1b: the conflict risk that a mission's mitigations leave, and what it then must detect (MUSRA 2.4.1.2)."""

from collections.abc import Mapping
from dataclasses import dataclass

from uasrisk.checklist import Mark, total
from uasrisk.musra import air, operations
from uasrisk.musra.checklists import ARMS, MDAR
from uasrisk.musra.policy import Mitigation
from uasrisk.musra.scenario import MissionInputs
from uasrisk.trace import Trace


@dataclass(frozen=True)
class AirRisk:
    arms: Mapping[Mitigation, float]
    minutes: float | None
    """In this airspace, where question M.1 gives them."""
    final_tcr: int
    mdar_met: bool | None
    """`None` when they were not assessed."""
    mdar_explanation: str
    detection: Mapping[str, Mark]
    """The questions of the route by which they are met."""


def air_risk(inputs: MissionInputs, trace: Trace) -> AirRisk:
    claims = inputs.answers.mark(ARMS, operations.arms_facts(inputs.tec, inputs.policy))
    arms = inputs.arms if claims is None else operations.arms_of(claims)
    minutes = claims["M.1"].values.get("minutes") if claims else None
    tcr = _final_tcr(inputs, arms, trace)
    return AirRisk(arms, None if minutes is None else float(minutes), tcr, *_mdar(inputs, tcr, trace))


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


def _mdar(inputs: MissionInputs, tcr: int, trace: Trace) -> tuple[bool | None, str, dict[str, Mark]]:
    marks = inputs.answers.mark(MDAR, operations.mdar_facts(inputs.verified_daa_tcr, inputs.policy))
    if marks is None or inputs.flight_mode is None:
        trace.note("The minimum detect-and-avoid requirements (MDAR) were not assessed.")
        return None, "", {}
    routes = inputs.policy.routes(tcr, inputs.flight_mode)
    unmet = operations.unmet_mdar(marks, routes)
    met = trace.step(
        "Minimum detect-and-avoid requirements met",
        tcr != air.OUT_OF_SCOPE_TCR and not unmet,
        formula="Every question of one route for this TCR and flight mode holds",
        source="MUSRA Table 16",
        final_tcr=tcr,
        flight_mode=inputs.flight_mode.upper(),
        routes=" or ".join(" + ".join(route) for route in routes) or "none",
    )
    if tcr == air.OUT_OF_SCOPE_TCR:
        return met, "None are enough at TCR 4.", {}
    if unmet:
        return met, f"Not met, not answered or without evidence at TCR {tcr}: {', '.join(unmet)}.", {}
    if not routes:
        return met, f"None apply at TCR {tcr}.", {}
    route = next(route for route in routes if all(marks[number].holds for number in route))
    return met, f"Met for TCR {tcr}.", {number: marks[number] for number in route}
