"""Changes to where and how a mission meets other traffic. Each function yields alternatives."""

import math
from collections.abc import Iterator
from itertools import combinations

from uasrisk.checklist import total
from uasrisk.display import show
from uasrisk.musra import air, operations
from uasrisk.musra.advice.changes import Change, effort_of, files_needed, judged_p_exit, listed
from uasrisk.musra.advice.repairs import Answered, Repair
from uasrisk.musra.checklists import ARMS, MDAR
from uasrisk.musra.mission import MissionAssessment
from uasrisk.musra.scenario import MissionInputs

_RESERVED = {7: ("Fly in reserved airspace", 10), 8: ("Fly in segregated airspace", 12)}
_QUIETER_NEIGHBOURS = {4: 8, 7: 14, 8: 16}
"""The effort of having no busier airspace than this TEC next to the volume."""


def lower_conflict_risk(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    if not {"dis", "mdar"} & set(result.failed):
        return
    for tcr in range(result.final_tcr - 1, 1, -1):
        if change := _mitigations(inputs, result, tcr):
            yield change
    for tec, (title, effort) in _RESERVED.items():
        if (tcr := inputs.policy.tcr(tec)) < result.final_tcr:
            detail = f"{air.AIRSPACES[tec]} (TEC {tec}) has a Traffic Conflict Risk of {tcr}."
            yield Change(
                kind="airspace", key=f"tec{tec}", title=title, detail=detail, effort=effort, value=tec
            )


def detect_and_avoid(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    """The route that is nearest to being met, of those that the design allows."""
    if "mdar" not in result.failed or not inputs.flight_mode or result.final_tcr == air.OUT_OF_SCOPE_TCR:
        return
    facts = operations.mdar_facts(inputs.verified_daa_tcr, inputs.policy)
    routes = inputs.policy.routes(result.final_tcr, inputs.flight_mode)
    possible = filter(None, map(Answered.of(MDAR, facts, inputs).repair_all, routes))
    if repairs := min(possible, key=_work, default=None):
        yield Change(
            kind="detect_and_avoid",
            key=f"mdar{result.final_tcr}",
            title=f"Meet the detect-and-avoid requirements of TCR {result.final_tcr}",
            detail=listed(repairs),
            effort=effort_of(repairs) + _work(repairs) / 4,
            repairs=repairs,
        )


def fly_alone(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    if "mac" in result.failed:
        detail = "No other unmanned aircraft flies in the volume at the same time."
        yield Change(kind="fly_alone", key="alone", title="Fly alone", detail=detail, effort=5)


def quieter_neighbour(inputs: MissionInputs, result: MissionAssessment) -> Iterator[Change]:
    """The least move that lifts the adjacent airspace's bound on the Containment Score."""
    p_exit = judged_p_exit(inputs, result)
    if "cs" not in result.failed or p_exit <= air.P_EXIT_AIR[result.adjacent_tcr]:
        return
    for tec, effort in _QUIETER_NEIGHBOURS.items():
        if p_exit <= air.P_EXIT_AIR[inputs.policy.tcr(tec)]:
            yield Change(
                kind="adjacent_airspace",
                key=f"beside{tec}",
                title="Move away from the busy airspace nearby",
                detail=f"The busiest airspace next to the volume becomes: {air.AIRSPACES[tec]} (TEC {tec}).",
                effort=effort,
                value=tec,
            )
            return


def _mitigations(inputs: MissionInputs, result: MissionAssessment, tcr: int) -> Change | None:
    """The fewest new mitigations that reach a TCR, and of those the set with the least to confirm."""
    policy = inputs.policy
    steps = [r for r in policy.arms_reductions if (r.initial_tcr, r.final_tcr) == (result.initial_tcr, tcr)]
    if not steps:
        return None
    short = total(min(step.minimum for step in steps), -result.arms_total)
    arms = Answered.of(ARMS, operations.arms_facts(inputs.tec, policy), inputs)
    # Points that the planner has already judged stay as they are, whether they count or still await evidence.
    unmet = arms.unmet(ARMS.questions)
    judged = {n: float(mark.values["points"]) for n in unmet if (mark := arms.mark(n)).holds}
    maxima = {number: policy.arms_maxima[operations.MITIGATIONS[number]] for number in unmet} | judged

    def claims(numbers: tuple[str, ...]) -> list[Repair]:
        """Each new one claims about the same share of its maximum, in whole points."""
        points = {number: judged[number] for number in numbers if number in judged}
        new = [number for number in numbers if number not in judged]
        for index, number in enumerate(new):
            left = total(short, -total(*points.values()))
            share = left * maxima[number] / total(*(maxima[later] for later in new[index:]))
            points[number] = min(maxima[number], float(math.ceil(round(share, 9))))
        return list(filter(None, (arms.repair(number, points=points[number]) for number in numbers)))

    for size in range(1, len(maxima) + 1):
        enough = [
            each for each in combinations(maxima, size) if total(*map(maxima.__getitem__, each)) >= short
        ]
        if repairs := min(map(claims, enough), key=_work, default=None):
            named = [f"{ARMS.questions[r.number].title} ({show(r.answer['points'])} points)" for r in repairs]
            return Change(
                kind="mitigations",
                key=f"arms{tcr}",
                title=f"Lower the Traffic Conflict Risk to {tcr} with mitigations",
                detail=f"{'; '.join(named)}.{files_needed(repairs)}",
                effort=3 * size,
                repairs=repairs,
            )
    return None


def _work(repairs: list[Repair]) -> int:
    return sum(each.work for each in repairs)
