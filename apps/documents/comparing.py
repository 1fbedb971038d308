"""Whether the pages cited of one revision say the same in another."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.db import models

from apps.evidence.models import Revision, State

_PAGE_NUMBER = r"\b(?:page|p\.) ?{0}(?: ?(?:of|/) ?{1})?\b|^ *{0}(?: ?(?:of|/) ?{1})? *$"
_REVISION = r"\b(?:revision|rev|issue|version|edition)[.: ]*{0}\b"
_DATES = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%-d %B %Y")


class Change(models.TextChoices):
    SAME = "same", "The text is the same"
    MOVED = "moved", "The same text is on other pages"
    CHANGED = "changed", "The text has changed"
    UNKNOWN = "unknown", "The text cannot be compared"


@dataclass(frozen=True)
class Comparison:
    change: Change
    pages: list[int]
    """Where the same text now is. Empty unless all of it was found."""


class Texts:
    """A revision's pages, less the revision, date and page number that a heading prints on each."""

    def __init__(self, revision: Revision) -> None:
        self.revision = revision

    @cached_property
    def by_number(self) -> dict[int, str]:
        pages = self.revision.pages.values_list("number", "text")
        return {number: bare for number, text in pages if (bare := self._bare(number, text))}

    @cached_property
    def numbers_of(self) -> dict[str, list[int]]:
        numbers = defaultdict(list)
        for number, text in self.by_number.items():
            numbers[text].append(number)
        return dict(numbers)

    def _bare(self, number: int, text: str) -> str:
        revision = self.revision
        stamps = [_PAGE_NUMBER.format(number, revision.page_count)]
        if revision.label:
            stamps.append(_REVISION.format(re.escape(revision.label)))
        if revision.issued_on:
            stamps += [re.escape(revision.issued_on.strftime(style)) for style in _DATES]
        return " ".join(re.sub("|".join(stamps), "", text, flags=re.IGNORECASE | re.MULTILINE).split())


def compare(old: Texts, new: Texts, cited: list[int]) -> Comparison:
    if (
        new.revision.state != State.READ
        or not new.by_number
        or not cited
        or set(cited) - old.by_number.keys()
    ):
        return Comparison(Change.UNKNOWN, [])
    places = [new.numbers_of.get(old.by_number[number], []) for number in cited]
    if not all(places):
        return Comparison(Change.CHANGED, [])
    now = [number if number in found else found[0] for number, found in zip(cited, places, strict=True)]
    return Comparison(Change.SAME if now == cited else Change.MOVED, now)
