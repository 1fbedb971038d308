"""Finds words inside cases: in explanations, and in the documents that other organisations have cited.

The database only narrows down the cases. What is found is read through the selectors that the case's own pages
use, so a draft or an uncited file is as hidden here as it is there.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from django.db.models import Q

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.kinds import all_kinds
from apps.cases.models import Case
from apps.checklists import selectors
from apps.checklists.entries import Entry
from apps.checklists.models import Answer, AsSent
from apps.evidence import searching
from apps.evidence.models import Evidence, Page
from apps.evidence.searching import Found

T = TypeVar("T")

_PAGES_OF_A_CASE = 50


@dataclass(frozen=True)
class Lazily(Generic[T]):
    """Rows that are found only as far as one slice needs them."""

    rows: Iterator[T]

    def __getitem__(self, span: slice) -> list[T]:
        return list(islice(self.rows, span.start, span.stop))


def explanations(user: User, words: list[str]) -> Iterator[tuple[Case, Entry]]:
    typed = Answer.objects.filter(*(Q(note__icontains=word) for word in words))
    for case in _cases(user, Q(pk__in=typed.values("case").union(AsSent.objects.values("case")))):
        for entry in selectors.entries(case):
            if entry.answer and all(word.upper() in entry.answer.note.upper() for word in words):
                yield case, entry


def cited_pages(user: User, words: list[str]) -> Iterator[tuple[Case, Evidence, Found]]:
    """A file that several cases cite is searched once, in the latest."""
    sought, searched = " ".join(words), set[object]()
    likely = Evidence.objects.filter(source__pages__words=searching.asked(sought))
    own = user.organisations_where_allowed(Action.SEE_OWN_WORK)
    for case in _cases(user, Q(pk__in=likely.values("case")) & ~Q(organisation__in=own)):
        files = {file.source_id: file for file in selectors.attached_evidence(case)}
        pages = Page.objects.filter(revision__in=files.keys() - searched)
        searched |= files.keys()
        for page in searching.best_first(pages, sought)[:_PAGES_OF_A_CASE]:
            yield case, files[page.revision_id], searching.found(page)


def _cases(user: User, which: Q) -> Iterator[Case]:
    for kind in all_kinds():
        yield from kind.visible_to(user).filter(which).order_by("-created_at").iterator(chunk_size=50)
