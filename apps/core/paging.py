"""Pages of a list that never count it, so that a million rows cost no more than fifty."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.http import Http404

LAST_PAGE = 10_000


@dataclass(frozen=True)
class Page:
    number: int
    object_list: list[Any]
    has_next: bool

    @property
    def has_previous(self) -> bool:
        return self.number > 1

    @property
    def previous_page_number(self) -> int:
        return self.number - 1

    @property
    def next_page_number(self) -> int:
        return self.number + 1


def page_of(rows: QuerySet[Any], number: str, size: int) -> Page:
    """One row more than the page holds shows whether another follows."""
    if not (number.isdecimal() and len(number) < 10 and 1 <= int(number) <= LAST_PAGE):
        raise Http404
    start = (int(number) - 1) * size
    found = list(rows[start : start + size + 1])
    return Page(int(number), found[:size], len(found) > size)
