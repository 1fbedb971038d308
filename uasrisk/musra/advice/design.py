"""The questions that gain a design the most, once corrections, penalties and caps are counted."""

from collections import ChainMap
from collections.abc import Collection, Iterator
from functools import cached_property

from uasrisk.checklist import Answer, Facts, Given, Item, Question, holds, total
from uasrisk.musra import air, scores
from uasrisk.musra.checklists import DECLARATIONS, DIAC
from uasrisk.musra.design import DesignInputs, assess_design, design_facts
from uasrisk.musra.dis import Dis
from uasrisk.trace import Record, Value

DIS_FOR_TCR = {tcr: scores.required_dis(air.P_CAT_AIR[tcr]) for tcr in (2, 3)}

_DECLARED = ("P.3", "P.4")
_FIGURES = {"rate": 1e-5, "p_cat": 1e-4}
"""The least demanding figures that earn all of question 7.2, and that lift cap 4."""


class Improvement(Record):
    checklist: str
    number: str
    answer: Answer
    """One that earns the question's most, and keeps as much of the present answer as it can."""
    changed: list[str]
    """The items of `answer` that differ from the present one."""
    points: float
    """What the question itself gains."""
    gain: float
    """What the DIS gains by this answer alone. It is negative where a higher score sets off a correction."""
    lifts: list[str]
    """The corrections, penalties and caps that it alone removes."""


class Way(Record):
    target: float
    steps: list[Improvement]
    """None can be left out. Empty when the design is there already."""
    dis: float


class DesignAdvice:
    def __init__(self, inputs: DesignInputs) -> None:
        self.inputs = inputs
        self.score = assess_design(inputs).score

    @cached_property
    def improvements(self) -> list[Improvement]:
        """Every question that is short of its most, the greatest gain first."""
        return sorted(self._improvements(), key=lambda each: (-each.gain, -each.points))

    def way_to(self, target: float) -> Way | None:
        """A short way to a DIS, with no score that bars approval. `None` when there is none.

        It starts from every improvement and drops what it can, because many pay only together: a cap hides
        the others' points, and domain 10 scores three questions as one.
        """

        def reaches(score: Dis) -> bool:
            return scores.at_most(target, score.dis) and not score.bars_to_approval

        if reaches(self.score):
            return Way(target=target, steps=[], dis=self.score.dis)
        steps = self.improvements
        if not reaches(reached := self._score(steps)):
            return None
        # Corrections switch on as the score rises, so dropping one step can make an earlier one needless.
        settled = False
        while not settled:
            settled = True
            for step in sorted(steps, key=lambda each: max(each.gain, each.points)):
                rest = [other for other in steps if other is not step]
                if reaches(score := self._score(rest)):
                    steps, reached, settled = rest, score, False
        return Way(target=target, steps=steps, dis=reached.dis)

    def _improvements(self) -> Iterator[Improvement]:
        inputs = self.inputs
        facts = design_facts(inputs.aircraft.mtom_kg, inputs.propulsion, inputs.has_daa, inputs.policy)
        questions = [(DIAC.key, question) for question in DIAC.asked(facts)]
        questions += [(DECLARATIONS.key, DECLARATIONS.questions[number]) for number in _DECLARED]
        for checklist, question in questions:
            given = inputs.answers.get(checklist, {}).get(question.number, {})
            now, answer = question.mark(given, facts), _strongest(question, given, facts)
            if not (changed := [key for key in answer if answer[key] != given.get(key)]):
                continue
            points = total(question.mark(answer, facts).score, -now.score)
            step = Improvement(
                checklist=checklist,
                number=question.number,
                answer=answer,
                changed=changed,
                points=points,
                gain=0,
                lifts=[],
            )
            after = self._score([step])
            lifts = [name for name in _burdens(self.score) if name not in _burdens(after)]
            yield step.model_copy(update={"gain": total(after.dis, -self.score.dis), "lifts": lifts})

    def _score(self, steps: Collection[Improvement]) -> Dis:
        # The other checklists do not bear on the DIS, and marking them takes time.
        answers = {key: dict(self.inputs.answers.get(key, {})) for key in (DIAC.key, DECLARATIONS.key)}
        for step in steps:
            answers[step.checklist][step.number] = step.answer
        return assess_design(self.inputs.model_copy(update={"answers": answers, "has_daa": False})).score


def _burdens(score: Dis) -> list[str]:
    return [
        *(f"correction {number}" for number in score.corrections),
        *(f"penalty {penalty.number}" for penalty in score.penalties),
        *(f"cap {cap.number}" for cap in score.caps),
    ]


def _strongest(question: Question, given: Answer, facts: Facts) -> Answer:
    """Keep each of the applicant's values that costs nothing: many describe the aircraft and are not a choice."""
    if not question.maximum:
        return _filled(
            question, {k: v for k, v in given.items() if k in _FIGURES and float(v) <= _FIGURES[k]}, facts
        )
    kept: Answer = {}
    most = question.mark(_filled(question, kept, facts), facts).score
    if (now := question.mark(given, facts)).complete and now.score >= most:
        return question.given(now)
    for key, value in question.given(now).items():
        if question.mark(_filled(question, kept | {key: value}, facts), facts).score >= most:
            kept[key] = value
    return _filled(question, kept, facts)


def _filled(question: Question, kept: Answer, facts: Facts) -> Answer:
    answer: Answer = {}
    known = ChainMap[str, Value]({}, dict(facts))
    for item in question.items:
        only_describes = item.optional and not item.choices
        if holds(item.when, known) and (item.key in kept or not only_describes):
            known[item.key] = answer[item.key] = kept.get(item.key, _most_favourable(item, known))
    return answer


def _most_favourable(item: Item, known: Facts) -> Given:
    if item.kind == "yes_no":
        return item.points >= 0
    if item.choices:
        return max(item.choices, key=lambda option: option.points).value
    return _FIGURES.get(item.key, item.upper_limit(known))
