"""The smallest changes that make a mission acceptable.

The search takes one kind of remedy after another, trying each alternative and none, and runs the engine after
every change. It has to: a change that eases RDIS also raises the required P_cat, and with it the printed RCS (eq. 8).
"""

from collections.abc import Callable, Iterator, Sequence

from uasrisk.inputs import InputError
from uasrisk.musra.advice import air_remedies, ground_remedies
from uasrisk.musra.advice.changes import Change, Plan, applied
from uasrisk.musra.mission import MissionAssessment, assess_mission
from uasrisk.musra.scenario import MissionInputs

Remedy = Callable[[MissionInputs, MissionAssessment], Iterator[Change | list[Change]]]

_TRAFFIC: list[Remedy] = [air_remedies.lower_conflict_risk, air_remedies.detect_and_avoid]
_THE_REST: list[Remedy] = [
    air_remedies.fly_alone,
    ground_remedies.operational_areas,
    ground_remedies.parachute,
    ground_remedies.lower_density,
    air_remedies.quieter_neighbour,
    ground_remedies.lower_adjacent_density,
]


def ways_to_pass(inputs: MissionInputs) -> list[Plan]:
    """Least effort first. No change in a plan is needless, and each plan offers one that no earlier plan does."""
    require_checklists(inputs)
    result = assess_mission(inputs)
    if result.verdict == "acceptable" or inputs.people_on_board:
        return []
    found = sorted(_search(inputs, result, [], _TRAFFIC + _THE_REST), key=lambda plan: plan.effort)
    plans: list[Plan] = []
    offered: set[str] = set()
    for plan in found:
        if not plan.keys <= offered and not any(_makes_needless(other, plan) for other in found):
            plans.append(plan)
            offered |= plan.keys
    return plans


def require_checklists(inputs: MissionInputs) -> None:
    for name in ("operational", "arms", "mdar"):
        if getattr(inputs.answers, name) is None:
            raise InputError(f"answers.{name}", "Advice needs this checklist, even if it is empty")


def _makes_needless(smaller: Plan, plan: Plan) -> bool:
    """More changes are worth offering when all are operational areas, and they let the flight stay over more people."""
    if not smaller.keys < plan.keys:
        return False
    low, high = smaller.change("density"), plan.change("density")
    extra = {change.kind for change in plan.changes if change.key not in smaller.keys}
    return not (low and high and high.value > low.value and extra == {"operational_area"})


def _search(
    inputs: MissionInputs, result: MissionAssessment, made: list[Change], remedies: Sequence[Remedy]
) -> Iterator[Plan]:
    if result.verdict == "acceptable":
        yield Plan.of(made, result)
        return
    if not remedies or ("mdar" in result.failed and remedies[0] not in _TRAFFIC):
        return
    remedy, *later = remedies
    yield from _search(inputs, result, made, later)
    for alternative in remedy(inputs, result):
        changes = alternative if isinstance(alternative, list) else [alternative]
        changed = applied(changes, inputs)
        yield from _search(changed, assess_mission(changed), made + changes, later)
