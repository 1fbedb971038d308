"""The documents that an applicant prepares, each with the questions that it serves."""

from dataclasses import dataclass

from apps.checklists import selectors as checklists
from apps.checklists.entries import Entry
from apps.verifications.models import Verification
from uasrisk.musra.documents import DOCUMENT_KINDS, DocumentKind


@dataclass(frozen=True)
class Wanted:
    key: str
    kind: DocumentKind
    entries: list[Entry]


def documents_to_prepare(verification: Verification) -> list[Wanted]:
    """For the questions that this design is asked, less those that a verified component answers."""
    entries = [entry for entry in checklists.entries(verification) if not entry.supplied_by]
    return [
        Wanted(key, kind, served)
        for key, kind in DOCUMENT_KINDS.items()
        if (served := [entry for entry in entries if key in entry.question.documents])
    ]
