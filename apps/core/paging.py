"""Pages of a list that is too long to count."""

from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from django.http import Http404, HttpRequest

from apps.core.limits import PAGE_SIZE

T = TypeVar("T")

LAST_PAGE = 1000


class Sliceable(Protocol):
    def __getitem__(self, span: slice, /) -> Any: ...


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    number: int
    more: bool

    @property
    def next(self) -> int | None:
        return self.number + 1 if self.more and self.number < LAST_PAGE else None

    @property
    def previous(self) -> int | None:
        return self.number - 1 or None


def page_number(request: HttpRequest) -> int:
    number = request.GET.get("page") or "1"
    if not (number.isdecimal() and len(number) < 10 and 1 <= int(number) <= LAST_PAGE):
        raise Http404
    return int(number)


def page_of(rows: Sliceable, number: int, size: int = PAGE_SIZE) -> Page[Any]:
    """Reads one row past the page, to learn whether another follows."""
    found = list(rows[(number - 1) * size : number * size + 1])
    return Page(found[:size], number, len(found) > size)
