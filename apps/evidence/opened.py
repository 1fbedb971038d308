"""How much of what was cited a reader has been shown."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol
from uuid import UUID

from apps.accounts.models import User
from apps.evidence.models import Opening


class Citation(Protocol):
    evidence_id: UUID

    @property
    def page_numbers(self) -> list[int]: ...


@dataclass(frozen=True)
class Opened:
    """A citation that names no page counts as one, and any page of its file as that one."""

    seen: int
    cited: int

    def __str__(self) -> str:
        if not self.cited:
            return "Nothing is cited"
        return f"{self.seen} of {self.cited} cited page{'s' * (self.cited != 1)} opened"


def opened_by(reader: User, citations: Iterable[Citation]) -> Opened:
    """A download counts as every page of its file."""
    citations, shown = list(citations), defaultdict(set)
    openings = Opening.objects.filter(reader=reader, evidence__in=[each.evidence_id for each in citations])
    for evidence, page in openings.values_list("evidence", "page"):
        shown[evidence].add(page)
    seen = cited = 0
    for citation in citations:
        pages, wanted = shown[citation.evidence_id], set(citation.page_numbers)
        cited += len(wanted) or 1
        if not wanted:
            seen += bool(pages)
        else:
            seen += len(wanted if Opening.DOWNLOAD in pages else wanted & pages)
    return Opened(seen, cited)
