"""The least that must change in an answer for its question to hold."""

from collections import ChainMap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from uasrisk.checklist import Answer, Answers, Checklist, Facts, Given, Item, Mark, holds
from uasrisk.musra.scenario import MissionInputs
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
    needs_file: bool
    """It counts only with evidence, and has none yet. The engine ran as if it had."""
    reverses: bool
    """The planner has answered otherwise."""

    @property
    def settled(self) -> Answer:
        """The answer without its stand-ins."""
        return {key: value for key, value in self.answer.items() if key not in self.open}

    @property
    def work(self) -> int:
        return len(self.asserted) + len(self.open) + self.needs_file


@dataclass(frozen=True)
class Answered:
    """One of a mission's checklists as it stands."""

    checklist: Checklist
    facts: Facts
    answers: Answers
    evidenced: list[str] | None

    @classmethod
    def of(cls, checklist: Checklist, facts: Facts, inputs: MissionInputs) -> Self:
        answers = getattr(inputs.answers, checklist.key) or {}
        return cls(checklist, facts, answers, inputs.answers.evidenced.get(checklist.key))

    def mark(self, number: str) -> Mark:
        """Evidence aside."""
        return self.checklist.questions[number].mark(self.answers.get(number, {}), self.facts)

    def unmet(self, numbers: Iterable[str]) -> list[str]:
        asked = {n: self.mark(n) for n in numbers if self.checklist.questions[n].asked(self.facts)}
        return [number for number, mark in asked.items() if not mark.holds or self._needs_file(number, mark)]

    def repair_all(self, numbers: Iterable[str]) -> list[Repair] | None:
        """For those that are unmet. `None` when one of them never can be met."""
        repairs = [self.repair(number) for number in self.unmet(numbers)]
        return None if None in repairs else list(filter(None, repairs))

    def repair(self, number: str, **figures: float) -> Repair | None:
        """`figures` are numbers to claim, by item. `None` when a fact of the case rules the question out."""
        question, given = self.checklist.questions[number], self.answers.get(number, {})
        answer: Answer = {}
        asserted, left_open = [], []
        known = ChainMap[str, Value]({}, dict(self.facts))
        for item in question.items:
            if not holds(item.when, known):
                continue
            if item.answered_by:
                known[item.key] = self.facts[item.answered_by]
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
            checklist=self.checklist.key,
            number=number,
            answer=answer,
            asserted=asserted,
            open=left_open,
            needs_file=self._needs_file(number, question.mark(answer, self.facts)),
            reverses=any(key in given for key in asserted),
        )

    def _needs_file(self, number: str, mark: Mark) -> bool:
        lacks_one = self.evidenced is not None and number not in self.evidenced
        return lacks_one and self.checklist.questions[number].rests_on_evidence(mark)


def _needed(item: Item, known: Facts) -> Given | None:
    """The least demanding value with which the item holds, where not every value does."""
    if item.at_least:
        return known[item.at_least]
    if item.below is not None:
        return item.below - 1
    return True if item.required else None
