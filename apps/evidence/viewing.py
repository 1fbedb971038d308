"""One page of a revision as the reader shows it. No file is opened here: workers make what is missing."""

from dataclasses import dataclass
from functools import cached_property

from django.http import Http404

from apps.core.paging import Page, page_of
from apps.evidence import reading, searching
from apps.evidence.models import Picture, Revision, State
from apps.evidence.searching import Found

MOST_FOUND = 30
_DRAWN_AHEAD = 2


@dataclass(frozen=True)
class Word:
    text: str
    left: int
    top: int
    width: int
    height: int
    is_found: bool


@dataclass(frozen=True)
class Shown:
    revision: Revision
    number: int
    sought: str = ""

    @cached_property
    def picture(self) -> Picture | None:
        return self.revision.pictures.defer("image").filter(number=self.number).first()

    @property
    def exists(self) -> bool:
        return 1 <= self.number <= (self.revision.page_count or 0)

    @property
    def is_awaited(self) -> bool:
        return self.revision.state == State.WAITING or (self.exists and not self.picture)

    @property
    def previous(self) -> int:
        """0 where there is none."""
        return min(self.number - 1, self.revision.page_count or 0)

    @property
    def following(self) -> int:
        return self.number + 1 if self.number < (self.revision.page_count or 0) else 0

    @property
    def words(self) -> list[Word]:
        boxes, hits = self.picture.words if self.picture else [], set[str]()
        if self.sought:
            page = self.revision.pages.filter(number=self.number)
            hits = searching.matching_words(page, self.sought, [box[0] for box in boxes])
        return [
            Word(text, left, top, width, height, text in hits) for text, left, top, width, height in boxes
        ]

    @cached_property
    def found(self) -> Page[Found]:
        rows = page_of(searching.in_order(self.revision.pages.all(), self.sought), 1, MOST_FOUND)
        return Page([searching.found(page) for page in rows.rows], 1, rows.more)


def show(revision: Revision, number: int | None, sought: str = "") -> Shown:
    """With no `number`, the first page that has the words sought."""
    if number is None:
        hits = searching.in_order(revision.pages.all(), sought).values_list("number", flat=True)
        number = (hits.first() if sought else None) or 1
    prepare(revision, [number])  # By itself, so that it waits for no other.
    prepare(revision, list(range(number + 1, number + 1 + _DRAWN_AHEAD)))
    return Shown(revision, number, sought)


def prepare(revision: Revision, numbers: list[int]) -> None:
    if revision.state == State.WAITING:
        reading.ask_to_read(revision.pk)
    else:
        reading.ask_to_draw(revision, numbers)


def image_of(revision: Revision, number: int) -> bytes | None:
    """`None` until a worker has drawn it. A page that the file lacks, or that cannot be drawn, is not found."""
    picture = revision.pictures.filter(number=number).defer("words").first()
    if picture and not picture.problem:
        return bytes(picture.image)
    if picture or not show(revision, number).is_awaited:
        raise Http404
    return None
