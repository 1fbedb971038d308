"""The least that must change in an answer for its question to hold."""

from collections import ChainMap
from collections.abc import Iterable, Mapping

from uasrisk.checklist import Answer, Checklist, Facts, Given, Item, holds
from uasrisk.trace import Record, Value

_STAND_IN = "To be written"


class Repair(Record):
    checklist: str
    number: str
    answer: Answer
    """Complete, as the engine ran it. The items in `open` hold stand-ins."""
    asserted: list[str]
    """The items that get a new value, which the planner must confirm."""
    open: list[str]
    """The items that only the planner can fill in: their own words, and facts that may go either way."""
    reverses: bool
    """The planner has answered otherwise."""

    @property
    def settled(self) -> Answer:
        """The answer without its stand-ins."""
        return {key: value for key, value in self.answer.items() if key not in self.open}


def repair(
    checklist: Checklist, number: str, given: Mapping[str, Given], facts: Facts, **figures: float
) -> Repair | None:
    """`figures` are numbers to claim, by item. `None` when a fact of the case rules the question out."""
    answer: Answer = {}
    asserted, left_open = [], []
    known = ChainMap[str, Value]({}, dict(facts))
    for item in checklist.questions[number].items:
        if not holds(item.when, known):
            continue
        if item.answered_by:
            known[item.key] = facts[item.answered_by]
            if item.required and not known[item.key]:
                return None
            continue
        value = given.get(item.key)
        if value is None or value != figures.get(item.key, value) or not item.satisfied_by(value, known):
            if (value := figures.get(item.key, _needed(item, known))) is None:
                value = _STAND_IN if item.kind == "text" else False
                left_open.append(item.key)
            else:
                asserted.append(item.key)
        known[item.key] = answer[item.key] = value
    return Repair(
        checklist=checklist.key,
        number=number,
        answer=answer,
        asserted=asserted,
        open=left_open,
        reverses=any(key in given for key in asserted),
    )


def repair_all(
    checklist: Checklist, numbers: Iterable[str], answers: Mapping[str, Answer], facts: Facts
) -> list[Repair] | None:
    """For those of the questions that are asked and do not hold. `None` when one of them never can."""
    repairs = []
    for number in numbers:
        question, given = checklist.questions[number], answers.get(number, {})
        if question.asked(facts) and not question.mark(given, facts).holds:
            if (found := repair(checklist, number, given, facts)) is None:
                return None
            repairs.append(found)
    return repairs


def _needed(item: Item, known: Facts) -> Given | None:
    """The one value with which the item holds, where there is only one."""
    if item.at_least:
        return known[item.at_least]
    return True if item.required else None
