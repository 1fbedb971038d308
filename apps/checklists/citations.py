"""Whether the pages that a case cites are in its files. A worker may count a file's pages after they are cited."""

from collections import defaultdict
from collections.abc import Iterable

from django.core.exceptions import ValidationError

from apps.checklists.entries import Entry, numbers_of
from apps.evidence import reading, references, viewing
from apps.evidence.models import Evidence, Revision, State


def faulty(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if any(each.fault for each in entry.attachments)]


def unread(entries: Iterable[Entry]) -> list[Revision]:
    """The files that are cited by page, and whose pages are still to be counted."""
    cited = (each.evidence.source for e in entries for each in e.attachments if references.spans(each.pages))
    return [revision for revision in dict.fromkeys(cited) if revision.state == State.WAITING]


def unreadable(entries: Iterable[Entry]) -> list[Evidence]:
    """The cited files that are damaged, encrypted or too large to be shown."""
    return [file for file in _files(entries) if file.source.state == State.UNREADABLE]


def in_several_revisions(entries: Iterable[Entry]) -> list[list[Evidence]]:
    """For each document of which the answers cite more than one revision, those revisions."""
    by_document = defaultdict(list)
    for file in _files(entries):
        by_document[file.source.document_id].append(file)
    return [files for files in by_document.values() if len(files) > 1]


def read(entries: Iterable[Entry]) -> None:
    """For a worker that cannot wait for another. Load the entries again afterwards."""
    for revision in unread(entries):
        reading.ensure_read(revision)


def require_sound(entries: Iterable[Entry]) -> None:
    if found := faulty(entries):
        raise ValidationError(
            f"These questions cite pages that their files do not have: {numbers_of(found)}."
        )


def require_read(entries: Iterable[Entry]) -> None:
    if waiting := unread(entries):
        raise ValidationError(
            f"The cited pages cannot be checked until these files are read: {'; '.join(map(str, waiting))}. "
            "Try again in a moment."
        )


def prepare_pages(entries: Iterable[Entry]) -> None:
    """Have workers draw the first cited pages, before a reader comes to them."""
    for each in (attachment for entry in entries for attachment in entry.attachments):
        viewing.prepare(each.evidence.source, each.page_numbers[: reading.PAGES_AT_ONCE] or [1])


def _files(entries: Iterable[Entry]) -> list[Evidence]:
    return list(dict.fromkeys(each.evidence for entry in entries for each in entry.attachments))
