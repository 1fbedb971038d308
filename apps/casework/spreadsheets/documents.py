"""The Documents sheet, the files that came with it and the library: which revision a citation means."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import Q
from django.utils import timezone

from apps.accounts.models import User
from apps.cases.models import Case
from apps.casework.spreadsheets import cells, tables
from apps.casework.spreadsheets.plan import Difference, Filed, Plan, Remark
from apps.casework.spreadsheets.tables import CellError
from apps.checklists.entries import Entry
from apps.evidence import library
from apps.evidence.models import Document, Revision
from uasrisk import dates
from uasrisk.inputs import InputError
from uasrisk.tabular import Row
from uasrisk.text import label

_COLUMNS = {"title": "title", "number": "number", "label": "revision", "issued_on": "date"}
"""Of each of the library's details."""
_LONGEST = {
    "title": Revision._meta.get_field("title").max_length or 0,
    "number": Document._meta.get_field("number").max_length or 0,
    "label": Revision._meta.get_field("label").max_length or 0,
}
_FOLDERS = re.compile(r".*[/\\]")


class Upload(NamedTuple):
    actor: User
    files: Collection["File[Any]"]


@dataclass
class _Listed:
    row: Row
    name: str
    details: dict[str, Any]
    """Those that the row gives."""
    edited: bool
    revision: Revision | None = None

    def is_called(self, name: str, revision: str) -> bool:
        called = _same(name, self.name) or _same(name, self.details.get("number", ""))
        return called and (not revision or _same(revision, self.details.get("label", "")))


class Shelf:
    """Building one with an upload adds its files to the library, because only there are their pages counted."""

    def __init__(self, case: Case, plan: Plan, rows: list[Row], upload: Upload | None) -> None:
        self.case, self.plan = case, plan
        self.library = Revision.objects.filter(organisation=case.organisation).select_related("document")
        self.in_case = list(case.evidence.select_related("source__document"))
        self.listed: list[_Listed] = []
        self.uploaded: dict[str, library.Added] = {}
        self._unusable: set[str] = set()
        self._read(rows)
        if upload and upload.files:
            self._add(upload)
        for listed in self.listed:
            self._identify(listed)

    def find(self, row: Row, name: str, revision: str) -> Revision:
        """By number or file name: first among what this import brings, then in the case, then in the library."""
        listed = [each for each in self.listed if each.is_called(name, revision)]
        added = self.uploaded.get(name.casefold())
        found = (
            {each.revision for each in listed if each.revision and each.edited}
            or _labelled([added.revision] if added and added.revision else [], revision)
            or {
                each.source
                for each in self.in_case
                if _same(name, each.number or each.name) and _same(revision, each.revision)
            }
            or self._in_library(row, name, revision)
        )
        if len(found) > 1:
            raise CellError(
                row, "document", f"“{label(name, 80)}” could be several files. Give its number and revision"
            )
        return found.pop()

    def note_uncited(self, entries: list[Entry]) -> None:
        """Once the plan is whole. Such as a new revision, while the Evidence sheet still names the old."""
        cited = {each.revision for change in self.plan.changes for each in change.cite}
        cited |= {each.evidence.source_id for entry in entries for each in entry.attachments}
        for added in self.uploaded.values() if not self.plan.errors else ():
            if added.revision and added.revision.pk not in cited:
                message = "It is in your library, but no question cites it, so nobody else will see it."
                self.plan.left_out.append(_about_file(added.name, message))

    def _in_library(self, row: Row, name: str, revision: str) -> set[Revision]:
        known = list(self.library.filter(document__number__iexact=name))
        if found := _labelled(known, revision):
            found = {each for each in found if revision or each.is_current}
        elif known:
            labels = ", ".join(sorted(each.label or "one without a label" for each in known))
            raise CellError(
                row,
                "revision",
                f"The library has no revision {label(revision, 20)} of {name}. It has: {labels}",
            )
        elif not (found := _labelled(self.library.filter(name__iexact=name), revision)):
            which = f"“{label(name, 80)}”{revision and f' in revision {label(revision, 20)}'}"
            raise CellError(row, "document", f"Neither the upload nor your library has a document {which}")
        if in_use := {each for each in found if not each.document.retired}:
            return in_use
        raise CellError(
            row, "document", f"“{label(name, 80)}” is retired. Restore it, or cite another document"
        )

    def _read(self, rows: list[Row]) -> None:
        written = [row.cells["date"] for row in rows]
        order = dates.day_comes_first(written)
        names: dict[str, Row] = {}
        for row in (each for each in rows if any(each.cells[name] for name in cells.DOCUMENT_COLUMNS)):
            try:
                listed = _listed(row, order)
                if listed.edited and listed.name and names.setdefault(listed.name.casefold(), row) is not row:
                    first = names[listed.name.casefold()]
                    raise CellError(
                        row, "file name", f"{first.place} names the same file. Keep one of the two"
                    )
                self.listed.append(listed)
            except CellError as error:
                self.plan.errors.append(error.remark)
                self._unusable.add(_FOLDERS.sub("", row.text("file name")).casefold())

    def _add(self, upload: Upload) -> None:
        seen = set()

        def details_of(name: str) -> dict[str, Any]:
            if (name := name.casefold()) in self._unusable:
                raise ValidationError("It is added once its row on the Documents sheet is right.")
            if name in seen:
                self.plan.errors.append(_about_file(name, "Two files have this name. Rename one of them."))
                raise ValidationError("It has the name of another file.")
            seen.add(name)
            rows = sorted((each for each in self.listed if _same(name, each.name)), key=lambda e: e.edited)
            return rows[-1].details if rows else {}

        for added in library.add_many(
            actor=upload.actor, organisation=self.case.organisation, files=upload.files, details_of=details_of
        ):
            self.uploaded.setdefault(added.name.casefold(), added)
            if added.revision:
                self._filed(added.revision, added.name).is_new |= added.is_new
            elif added.name.casefold().endswith(".zip"):
                self.plan.errors.append(_about_file(added.name, added.refusal))
            elif not any(_same(added.name, each.name) for each in self.listed):
                self.plan.left_out.append(_about_file(added.name, added.refusal))

    def _identify(self, listed: _Listed) -> None:
        """A row that is as it was exported asks for nothing, so that an old workbook undoes no correction."""
        added = self.uploaded.get(listed.name.casefold())
        if added and added.refusal:
            self.plan.errors.append(tables.remark(listed.row, "file name", added.refusal))
        elif listed.edited:
            listed.revision = added.revision if added else self._described_by(listed)
            if listed.revision:
                self._correct(listed.revision, listed.details)
            else:
                message = (
                    "This file is not in the upload, and your library has no document that fits this row"
                )
                self.plan.errors.append(tables.remark(listed.row, "file name", message))

    def _described_by(self, listed: _Listed) -> Revision | None:
        """A file's name counts only where the library's number and revision do not say that it is another."""
        number, revision = (listed.details.get(name, "") for name in ("number", "label"))
        if number:
            numbered = _labelled(self.library.filter(document__number__iexact=number), revision)
            if found := next((each for each in numbered if revision or each.is_current), None):
                return found
        named = self.library.filter(
            Q(document__number="") | Q(document__number__iexact=number) if number else Q(),
            Q(label="") | Q(label__iexact=revision) if revision else Q(),
            name__iexact=listed.name,
        )
        return named[0] if len(named) == 1 else None

    def _correct(self, revision: Revision, details: dict[str, Any]) -> None:
        now = revision.snapshot(library.DETAILS)
        if changed := {name: value for name, value in details.items() if value != now[name]}:
            filed = self._filed(revision, revision.name)
            filed.corrections = {name: str(value) for name, value in changed.items()}
            filed.differences = [
                Difference(item=_COLUMNS[name].capitalize(), before=str(now[name] or ""), after=value)
                for name, value in filed.corrections.items()
            ]

    def _filed(self, revision: Revision, name: str) -> Filed:
        filed = next((each for each in self.plan.documents if each.revision == revision.pk), None)
        if not filed:
            filed = Filed(revision=revision.pk, version=revision.version, name=name, citation=str(revision))
            self.plan.documents.append(filed)
        return filed


def _listed(row: Row, day_first: bool | None) -> _Listed:
    stamp, name = tables.stamp_of(row), _FOLDERS.sub("", tables.line(row, "file name"))
    details: dict[str, Any] = {"issued_on": _date(row, day_first)}
    for detail, most in _LONGEST.items():
        details[detail] = tables.line(row, _COLUMNS[detail])
        if len(details[detail]) > most:
            raise CellError(row, _COLUMNS[detail], f"Enter up to {most} characters")
    edited = not stamp or stamp.digest != cells.document_digest(name, *(details[each] for each in _COLUMNS))
    return _Listed(row, name, {detail: value for detail, value in details.items() if value}, edited)


def _date(row: Row, day_first: bool | None) -> date | None:
    if (cell := row.cells["date"]) is None:
        return None
    if dates.year_could_come_first([cell], timezone.localdate()):
        raise CellError(
            row, "date", f"In “{label(cell, 40)}” the year could be first or last. Write it as YYYY-MM-DD"
        )
    try:
        return dates.read_date(cell, day_first)
    except InputError as error:
        raise CellError(row, "date", str(error)) from None


def _labelled(revisions: Iterable[Revision], revision: str) -> set[Revision]:
    return {each for each in revisions if not revision or _same(revision, each.label)}


def _same(one: str, other: str) -> bool:
    return cells.loosely(one) == cells.loosely(other)


def _about_file(name: str, message: str) -> Remark:
    return Remark(sheet="", row=0, column="Uploaded file", cell="", key=name, message=message)
