"""An option in the words of the checklists: what the planner would be confirming, and what only they can add."""

from dataclasses import dataclass

from django.utils.text import capfirst

from apps.advice.options import SOURCES, MissionAdvice, Option
from apps.missions import topics
from uasrisk.checklist import Answer, Given, Item, Question
from uasrisk.display import stated
from uasrisk.musra.advice.changes import Change
from uasrisk.musra.advice.repairs import Repair
from uasrisk.musra.checklists import ARMS, MDAR, OPERATIONAL

_CHECKLISTS = {checklist.key: checklist for checklist in (ARMS, MDAR, OPERATIONAL)}


@dataclass(frozen=True)
class Statement:
    subject: str
    text: str
    value: str
    was: str
    """Empty when nothing was said before."""


@dataclass(frozen=True)
class Blank:
    """Something that only the planner can fill in."""

    name: str
    label: str
    is_text: bool
    required: bool
    given: Given | None = None


@dataclass(frozen=True)
class Confirmation:
    change: Change
    statements: list[Statement]
    blanks: list[Blank]

    @property
    def files(self) -> dict[str, str]:
        """Labels by name, for the questions that count only with evidence."""
        return {file_name(r): f"Evidence for {r.number}" for r in self.change.repairs if r.needs_file}


def confirmations(advice: MissionAdvice, option: Option) -> list[Confirmation]:
    found = []
    for change in option.plan.changes:
        statements = [
            Statement(
                "Description",
                topics.Topics(advice.mission).label(name),
                _said(value),
                _said(getattr(advice.mission, name)),
            )
            for name, value in advice.fields(change).items()
        ]
        blanks = []
        if source := SOURCES.get(change.kind):
            blanks.append(Blank(source, "Source of the new density", is_text=True, required=True))
        for repair in change.repairs:
            before = advice.answers.get((repair.checklist, repair.number), {})
            statements += _statements(repair, before)
            blanks += _blanks(repair, before)
        found.append(Confirmation(change, statements, blanks))
    return found


def blank_name(repair: Repair, key: str) -> str:
    return f"{repair.checklist}.{repair.number}.{key}"


def file_name(repair: Repair) -> str:
    return f"{repair.checklist}.{repair.number}"


def question_of(repair: Repair) -> Question:
    return _CHECKLISTS[repair.checklist].questions[repair.number]


def _statements(repair: Repair, before: Answer) -> list[Statement]:
    question = question_of(repair)
    return [
        Statement(
            f"{question.number} {question.title}",
            _wording(question, item),
            _said(repair.answer[item.key]),
            _said(before.get(item.key)),
        )
        for item in question.items
        if item.key in repair.asserted
    ]


def _blanks(repair: Repair, before: Answer) -> list[Blank]:
    return [
        Blank(
            blank_name(repair, item.key),
            f"{repair.number} {item.text}",
            is_text=item.kind == "text",
            required=False,
            given=before.get(item.key),
        )
        for item in question_of(repair).items
        if item.key in repair.open
    ]


def _wording(question: Question, item: Item) -> str:
    """A question's first item often only points to the question's own text, as "Is this in place?" does."""
    return f"{question.text} {item.text}".strip() if item is question.items[0] else item.text


def _said(value: Given | None) -> str:
    return "" if value is None else capfirst(stated(value).replace("_", " "))
