"""Pages of a list that is too long to count."""

from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from apps.core.limits import PAGE_SIZE

T = TypeVar("T")

LAST_PAGE = 100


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


def page_of(rows: Sliceable, number: int, size: int = PAGE_SIZE) -> Page[Any]:
    """Reads one row past the page, to learn whether another follows."""
    found = list(rows[(number - 1) * size : number * size + 1])
    return Page(found[:size], number, len(found) > size)
