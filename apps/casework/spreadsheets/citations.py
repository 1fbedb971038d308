"""Compares the Evidence sheet with the case's citations. A question's rows count together, as its whole evidence."""

from dataclasses import dataclass

from apps.cases.models import Case
from apps.casework.spreadsheets import cells, tables
from apps.casework.spreadsheets.cells import Stamp
from apps.casework.spreadsheets.documents import Shelf
from apps.casework.spreadsheets.plan import Change, Cited, Difference, Plan
from apps.casework.spreadsheets.tables import CellError
from apps.checklists.entries import Entry, QuestionKey
from apps.checklists.models import Attachment
from apps.evidence import references
from uasrisk.tabular import Row

_LONGEST_PAGES = Attachment._meta.get_field("pages").max_length or 0


@dataclass(frozen=True)
class _Line:
    row: Row
    citation: cells.Citation
    stamp: Stamp | None
    """Only if it is of this case."""


class CitationReader:
    """Adds to a plan that already has the changes to answers."""

    def __init__(self, case: Case, entries: list[Entry], plan: Plan, shelf: Shelf) -> None:
        self.case, self.plan, self.shelf = case, plan, shelf
        self.asked = {"/".join(entry.key).casefold(): entry for entry in entries}
        self.known = cells.question_keys(case)
        self.found: dict[QuestionKey, list[_Line]] = {}
        self.unreadable: set[QuestionKey] = set()

    def read(self, row: Row) -> None:
        entry = self.asked.get(key := row.text("key").casefold())
        try:
            stamp, citation = tables.stamp_of(row), _citation(row)
            if entry:
                own = stamp if stamp and stamp.is_of(self.case) else None
                self.found.setdefault(entry.key, []).append(_Line(row, citation, own))
            elif any(citation) and (key in self.known or (key and stamp)):
                self.plan.left_out.append(tables.remark(row, "document", "The case is not asked this"))
            elif any(citation):
                advice = "Copy the key of the question that it supports, such as diac/4.8"
                raise CellError(row, "key", f"This citation has no key of this case. {advice}")
        except CellError as error:
            self.plan.errors.append(error.remark)
            self.unreadable |= {entry.key} if entry else set()

    def compare(self, entry: Entry) -> None:
        lines = self.found.get(entry.key, [])
        if not lines or entry.key in self.unreadable:
            return
        exported = {line.stamp.digest for line in lines if line.stamp}
        filled = [line for line in lines if any(line.citation)]
        moved = bool(exported - {cells.citations_digest(cells.citations_of(entry))})
        if cells.citations_digest(line.citation for line in filled) in exported:
            if moved:
                message = "This question's evidence changed after the export. It stays as it is now"
                self.plan.left_out.append(tables.remark(lines[0].row, "document", message))
        elif (given := self._resolved(filled)) is not None:
            self._change(entry, given, replaces=bool(exported), moved=moved)

    def _resolved(self, lines: list[_Line]) -> list[Cited] | None:
        """Rows that cite one revision join their pages."""
        found: dict[object, Cited] = {}
        errors = len(self.plan.errors)
        for line in lines:
            try:
                if not line.citation.document:
                    raise CellError(line.row, "document", "Give the document's number or its file's name")
                revision = self.shelf.find(line.row, line.citation.document, line.citation.revision)
                place = tables.remark(line.row, "pages", "")
                cited = found.setdefault(revision, Cited(revision=revision.pk, citation=str(revision)))
                if (pages := references.joined(cited.pages, line.citation.pages)) != cited.pages:
                    cited.pages = pages
                    cited.cells.append((line.citation.pages, place))
                if len(cited.pages) > _LONGEST_PAGES:
                    raise CellError(
                        line.row, "pages", f"Enter up to {_LONGEST_PAGES} characters for one document"
                    )
            except CellError as error:
                self.plan.errors.append(error.remark)
        return list(found.values()) if len(self.plan.errors) == errors else None

    def _change(self, entry: Entry, given: list[Cited], *, replaces: bool, moved: bool) -> None:
        """Rows that were not exported from this case add to its citations, and remove none."""
        now = {each.evidence.source_id: each for each in entry.attachments}
        cite, differences, overwrites = [], [], False
        for cited in given:
            before = now.pop(cited.revision, None)
            if before and (
                cells.digest(before.pages) == cells.digest(cited.pages) or not (replaces or cited.pages)
            ):
                continue
            cite.append(cited)
            overwrites |= bool(before and before.pages)
            after = _in_words(cited.citation, cited.pages)
            differences.append(Difference(item="Evidence", before=_as_attached(before), after=after))
        removed = now if replaces else {}
        differences += [
            Difference(item="Evidence", before=_as_attached(a), after="") for a in removed.values()
        ]
        if not differences:
            return
        change = next((each for each in self.plan.changes if each.key == entry.key), None)
        if not change:
            self.plan.changes.append(change := Change.of(entry))
        change.cite, change.uncite, change.cited = cite, list(removed), cells.citations_state(entry)
        change.differences += differences
        if moved:
            change.conflict = (
                change.conflict or "This question's evidence changed after the file was exported."
            )
        elif overwrites and not replaces:
            change.conflict = change.conflict or (
                "This question cites other pages, and the file does not come from this case's export."
            )


def _citation(row: Row) -> cells.Citation:
    if isinstance(pages := row.cells["pages"], float) and not pages.is_integer():
        raise CellError(
            row,
            "pages",
            f"The spreadsheet made the number {pages} of this. Write it as “pp. 3, 4” or “section 3.4”",
        )
    return cells.Citation(*(tables.line(row, column) for column in cells.Citation._fields))


def _as_attached(attachment: Attachment | None) -> str:
    return _in_words(attachment.evidence.citation, attachment.pages) if attachment else ""


def _in_words(citation: str, pages: str) -> str:
    return ": ".join(filter(None, [citation, pages]))
