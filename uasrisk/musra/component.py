"""A component verified once, for many aircraft: it answers the questions that do not depend on its installation."""

from functools import cache
from typing import Literal

from uasrisk.checklist import Answers, Checklist, Mark
from uasrisk.display import show
from uasrisk.inputs import InputError
from uasrisk.musra import EDITION
from uasrisk.musra.checklists import CAC, DAA, DECLARATIONS
from uasrisk.musra.containment import containment_score
from uasrisk.musra.policy import UnderPolicy
from uasrisk.trace import Result, Trace

ComponentKind = Literal["daa", "parachute", "termination"]

_NOTHING = "The answers earn an aircraft no credit."
_DAA_QUESTIONS = {2: ("MY.5", "MY.9", "MY.10"), 3: ("MO.1", "MO.3", "MO.6", "MO.7")}
_COVERED = {
    "daa": (DAA, [*_DAA_QUESTIONS[2], *_DAA_QUESTIONS[3]]),
    "parachute": (DECLARATIONS, ["A.3.2"]),
    "termination": (CAC, ["C.2", "C.3"]),
}


class ComponentInputs(UnderPolicy):
    kind: ComponentKind
    answers: Answers


class ComponentAssessment(Result):
    edition: str = EDITION
    summary: str
    answers: Answers
    """What an aircraft that carries it may take over."""
    bars_to_approval: list[str]


@cache
def checklist_for(kind: str) -> Checklist:
    checklist, numbers = _COVERED[kind]
    return checklist.only(numbers)


def assess_component(inputs: ComponentInputs) -> ComponentAssessment:
    trace, facts = Trace(), {"has_daa": True, "detection_percent": inputs.policy.detection_percent}
    try:
        marks = checklist_for(inputs.kind).mark(inputs.answers, facts)
    except InputError as error:
        raise error.under("answers") from None
    summary = {"daa": _daa, "parachute": _parachute, "termination": _termination}[inputs.kind](marks, trace)
    bars = {
        "Some questions are not answered.": not all(mark.complete for mark in marks.values()),
        _NOTHING: not summary,
    }
    return ComponentAssessment(
        summary=summary or _NOTHING,
        answers={number: mark.values for number, mark in marks.items()},
        bars_to_approval=[bar for bar, applies in bars.items() if applies],
        trace=trace.steps,
    )


def _daa(marks: dict[str, Mark], trace: Trace) -> str:
    met = [tcr for tcr, numbers in _DAA_QUESTIONS.items() if all(marks[number].holds for number in numbers)]
    tcr = trace.step(
        "Highest Traffic Conflict Risk (TCR) for the system itself",
        max(met, default=1),
        formula="3 when MO.1, 3, 6 and 7 hold; 2 when MY.5, 9 and 10 hold",
        source="MUSRA Table 17",
    )
    return (
        f"Fit for Traffic Conflict Risk {tcr}, in an aircraft that meets the other requirements."
        if met
        else ""
    )


def _parachute(marks: dict[str, Mark], trace: Trace) -> str:
    speed = marks["A.3.2"].values.get("speed_mps")
    trace.step(
        "Impact speed",
        speed or "not reduced",
        formula="As verified",
        source="MUSRA A.3.2",
        unit="m/s",
        rounding="up",
    )
    return f"Slows the impact to {show(speed, 'up')} m/s." if speed else ""


def _termination(marks: dict[str, Mark], trace: Trace) -> str:
    score = containment_score({"C.1": Mark(0, holds=True), **marks}, trace)
    return (
        f"Earns a Containment Score of {show(score, 'down')}, in an aircraft that meets C.1." if score else ""
    )
