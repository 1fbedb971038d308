"""What the workbook's writer and reader agree on: a row's key, its stamp, and how a value is written."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from apps.cases.models import Case
from apps.checklists.entries import Entry
from uasrisk.checklist import Given, Item, holds

NOTE = Item(key="explanation", text="Explanation", kind="text")
"""The row for an answer's note."""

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


def written(item: Item, value: Given | None) -> str | float | None:
    if option := item.option(value):
        return option.label
    return plain(value) if isinstance(value, str) else value


def plain(text: str) -> str:
    return unicodedata.normalize("NFC", _NOT_IN_XML.sub("", text))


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


@dataclass(frozen=True)
class Stamp:
    """What a row held when it was exported. It tells a cell that was edited from one that is merely old."""

    case: str
    version: int
    digest: str

    def __str__(self) -> str:
        return f"s{self.case}v{self.version}h{self.digest}"

    @classmethod
    def of(cls, case: Case, entry: Entry, cell: object) -> Self:
        return cls(case.pk.hex[:8], entry.version, digest(cell))

    @classmethod
    def parse(cls, text: str) -> Self | None:
        found = _STAMP.fullmatch(text.lower())
        return cls(found[1], int(found[2]), found[3]) if found else None

    def is_of(self, case: Case) -> bool:
        return self.case == case.pk.hex[:8]
