"""What the workbook's writer and reader agree on: a row's key, its stamp, and how a value is written."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Self

from apps.cases.models import Case
from apps.checklists.entries import Entry
from uasrisk.checklist import Given, Item, holds

NOTE = Item(key="explanation", text="Explanation", kind="text")
"""The row for an answer's note."""

DOCUMENT_COLUMNS = ("file name", "title", "number", "revision", "date")

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_STAMP = re.compile(r"s([0-9a-f]{8})v(\d{1,9})h([0-9a-f]{12})")


def items_of(entry: Entry) -> Iterator[Item]:
    """Those that a person can come to answer: the case's facts neither answer them nor rule them out."""
    facts = entry.sheet.facts
    settled = {**facts, **{i.key: facts[i.answered_by] for i in entry.question.items if i.answered_by}}
    for item in entry.question.items:
        decided = {name: values for name, values in item.when.items() if name in settled}
        if not item.answered_by and holds(decided, settled):
            yield item
    yield NOTE


def values_of(entry: Entry) -> dict[str, Given]:
    """The answer as it stands, with its note."""
    note = {NOTE.key: entry.answer.note} if entry.answer and entry.answer.note else {}
    return entry.question.given(entry.mark) | note


def key_of(entry: Entry, item: Item) -> str:
    return "/".join([*entry.key, item.key])


def question_keys(case: Case) -> set[str]:
    """Of every question in the case's checklists, asked or not, in lower case."""
    checklists = [sheet.checklist for sheet in case.sheets()]
    return {f"{each.key}/{number}".casefold() for each in checklists for number in each.questions}


def item_keys(case: Case) -> set[str]:
    """The same, of every item."""
    return {
        f"{sheet.checklist.key}/{question.number}/{item.key}".casefold()
        for sheet in case.sheets()
        for question in sheet.checklist.questions.values()
        for item in [*question.items, NOTE]
        if not item.answered_by
    }


def written(item: Item, value: Given | None) -> str | float | None:
    if option := item.option(value):
        return option.label
    return plain(value) if isinstance(value, str) else value


def plain(text: str) -> str:
    return unicodedata.normalize("NFC", _NOT_IN_XML.sub("", text))


def loosely(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


def gates(entry: Entry, item: Item) -> list[tuple[Item, list[str]]]:
    """The earlier items that open this one, each with the answers that do so."""
    return [
        (earlier, [option.label for option in earlier.choices if option.value in item.when[earlier.key]])
        for earlier in entry.question.items
        if earlier.key in item.when and not earlier.answered_by
    ]


def digest(cell: object) -> str:
    """The same for a cell that a spreadsheet has merely saved again."""
    text = f"{cell:.14g}" if isinstance(cell, int | float) else "" if cell is None else str(cell)
    return hashlib.sha256(" ".join(plain(text).split()).encode(errors="replace")).hexdigest()[:12]


class Citation(NamedTuple):
    """A row of the Evidence sheet."""

    document: str
    revision: str
    pages: str


def citations_of(entry: Entry) -> list[Citation]:
    return [
        Citation(each.evidence.number or each.evidence.name, each.evidence.revision, each.pages)
        for each in entry.attachments
    ]


def citations_digest(citations: Iterable[Citation]) -> str:
    return digest(" ".join(sorted({" ".join(map(digest, each)) for each in citations})))


def citations_state(entry: Entry) -> list[str]:
    return sorted(f"{each.evidence.sha256} {each.pages}" for each in entry.attachments)


def document_digest(*row: str | date | None) -> str:
    return digest(" ".join(map(digest, row)))


@dataclass(frozen=True)
class Stamp:
    """What a row held when it was exported. It tells a cell that was edited from one that is merely old."""

    case: str
    version: int
    digest: str

    def __str__(self) -> str:
        return f"s{self.case}v{self.version}h{self.digest}"

    @classmethod
    def of(cls, case: Case, version: int, digest: str) -> Self:
        return cls(case.pk.hex[:8], version, digest)

    @classmethod
    def parse(cls, text: str) -> Self | None:
        found = _STAMP.fullmatch(text.lower())
        return cls(found[1], int(found[2]), found[3]) if found else None

    def is_of(self, case: Case) -> bool:
        return self.case == case.pk.hex[:8]
