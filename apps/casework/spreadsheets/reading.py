"""Compares a file's rows with the case's answers, and with what each row held when it was exported."""

import re
from dataclasses import dataclass

from django.core.exceptions import ValidationError

from apps.cases.models import Case
from apps.casework.spreadsheets import cells, tables
from apps.casework.spreadsheets.cells import NOTE, Stamp
from apps.casework.spreadsheets.citations import CitationReader
from apps.casework.spreadsheets.documents import Shelf, Upload
from apps.casework.spreadsheets.plan import Change, Difference, Plan, Remark
from apps.casework.spreadsheets.tables import CellError
from apps.checklists.entries import Entry, QuestionKey
from apps.core import numbers
from apps.core.limits import LONG_TEXT
from uasrisk.checklist import NOT_APPLICABLE, Given, Item, Mark
from uasrisk.display import show
from uasrisk.inputs import InputError
from uasrisk.tabular import Row
from uasrisk.text import label

_ALSO_WRITTEN: dict[str, Given] = {
    **dict.fromkeys(["y", "true", "1"], True),
    **dict.fromkeys(["n", "false", "0"], False),
    **dict.fromkeys(["n/a", "na"], NOT_APPLICABLE),
}
_BARE_NUMBER = re.compile(r"[-\d\s.,'’]+")


def plan_for(content: bytes, case: Case, entries: list[Entry], upload: Upload | None = None) -> Plan:
    """Raises `InputError` for a file that cannot be read at all. Otherwise the upload joins the library."""
    found, plan = tables.read(content), Plan()
    shelf = Shelf(case, plan, found.documents, upload)
    for reader, rows in (
        (_AnswerReader(case, entries, plan), found.answers),
        (CitationReader(case, entries, plan, shelf), found.evidence),
    ):
        for row in rows:
            reader.read(row)
        for entry in entries:
            reader.compare(entry)
    shelf.note_uncited(entries)
    order = {entry.key: index for index, entry in enumerate(entries)}
    plan.changes.sort(key=lambda change: order[change.key])
    plan.order_remarks()
    return plan


@dataclass(frozen=True)
class _Cell:
    row: Row
    item: Item
    value: Given | None
    stamp: Stamp | None
    """Only if it is of this case."""
    edited: bool


class _AnswerReader:
    def __init__(self, case: Case, entries: list[Entry], plan: Plan) -> None:
        self.case, self.plan = case, plan
        self.asked = {
            cells.key_of(e, item).casefold(): (e, item) for e in entries for item in cells.items_of(e)
        }
        self.known = cells.item_keys(case)
        self.seen: dict[str, Row] = {}
        self.found: dict[QuestionKey, list[_Cell]] = {}
        self.unreadable: dict[QuestionKey, list[tuple[Item, Row, Remark]]] = {}

    def read(self, row: Row) -> None:
        key, cell = row.text("key").casefold(), row.cells["answer"]
        try:
            stamp = tables.stamp_of(row)
        except CellError as error:
            return self.plan.errors.append(error.remark)
        own = stamp if stamp and stamp.is_of(self.case) else None
        if cell is None and not own:
            return None  # Without a stamp, an empty cell says nothing.
        edited = not own or cells.digest(cell) != own.digest
        if key not in self.asked:
            return self._not_asked(row, exists=bool(stamp) or key in self.known) if edited else None
        if (first := self.seen.setdefault(key, row)) is not row:
            return self._error(row, f"{first.place} has the same key. Keep one of the two", "key")
        entry, item = self.asked[key]
        try:
            value = _value(row, item)
        except (CellError, InputError) as error:
            if edited:
                remark = (
                    error.remark if isinstance(error, CellError) else tables.remark(row, "answer", str(error))
                )
                self.unreadable.setdefault(entry.key, []).append((item, row, remark))
            return None
        edited &= not own or cells.digest(cells.written(item, value)) != own.digest
        self.found.setdefault(entry.key, []).append(_Cell(row, item, value, own, edited))
        return None

    def compare(self, entry: Entry) -> None:
        found, now = self.found.get(entry.key, []), cells.values_of(entry)
        edits = {cell.item.key: cell for cell in found if cell.edited}
        if entry.supplied_by:
            self.plan.errors += [remark for *_, remark in self.unreadable.get(entry.key, [])]
            self._supplied(entry, [cell for key, cell in edits.items() if cell.value != now.get(key)])
            return
        merged = {
            k: v for k, v in (now | {k: cell.value for k, cell in edits.items()}).items() if v is not None
        }
        note = str(merged.pop(NOTE.key, ""))
        mark = entry.question.mark(merged, entry.sheet.facts)
        for key, reason in mark.problems:
            if key in edits:
                self._error(edits[key].row, reason)
            else:  # An edit has put an answer that stays as it was out of range.
                text = next(item.text for item in entry.question.items if item.key == key)
                self._error(
                    next(iter(edits.values())).row, f"This does not fit the answer to “{text}”. {reason}"
                )
        if self._has_unreadable(entry, mark) or mark.problems:
            return
        values = entry.question.given(mark)
        for cell in found:
            if not cell.edited and _differs(cell, now):
                self._leave_out(
                    cell.row, f"{_editor(entry)} changed this after the export. That answer stays"
                )
            elif cell.edited and cell.item.key in merged and cell.item.key not in values:
                self._leave_out(cell.row, _closed_branch(entry, cell.item))
        after = values | ({NOTE.key: note} if note else {})
        if differences := _differences(entry, now, after):
            self.plan.changes.append(
                Change(
                    checklist=entry.checklist,
                    number=entry.question.number,
                    title=entry.question.title,
                    values=values,
                    note=note,
                    version=entry.version,
                    differences=differences,
                    conflict=_conflict(entry, list(edits.values()), differences),
                )
            )

    def _has_unreadable(self, entry: Entry, mark: Mark) -> bool:
        """A closed branch may hold anything, such as a dash."""
        errors, asked = len(self.plan.errors), {NOTE.key, *mark.values, *mark.missing, *mark.omitted}
        for item, row, remark in self.unreadable.get(entry.key, []):
            if item.key in asked:
                self.plan.errors.append(remark)
            else:
                self._leave_out(row, _closed_branch(entry, item))
        return len(self.plan.errors) > errors

    def _supplied(self, entry: Entry, changed: list[_Cell]) -> None:
        for cell in changed:
            report = self._error if cell.stamp else self._leave_out
            report(cell.row, f"This answer comes from {entry.supplied_by}, and cannot be changed here")

    def _not_asked(self, row: Row, *, exists: bool) -> None:
        if not row.text("key"):
            self._error(row, "This answer has no key. Type it in a row that has one", "key")
        elif exists:
            self._leave_out(row, "The case is not asked this")
        else:
            self._error(row, "The case is asked nothing with this key", "key")

    def _error(self, row: Row, message: str, column: str = "answer") -> None:
        self.plan.errors.append(tables.remark(row, column, message))

    def _leave_out(self, row: Row, message: str) -> None:
        self.plan.left_out.append(tables.remark(row, "answer", message))


def _value(row: Row, item: Item) -> Given | None:
    if row.cells["answer"] is None:
        return None
    tables.require_as_typed(row, "answer")
    if item.choices:
        return _choice(cells.plain(row.text("answer")), item)
    if item.kind != "text":
        return _number(row, item)
    text = tables.prose(row, "answer")
    if len(text) > LONG_TEXT and item is NOTE:
        raise InputError("", f"Enter text of up to {LONG_TEXT} characters")
    return text or None


def _number(row: Row, item: Item) -> float:
    """The file's separator can settle what a bare 1.200 means. Units and powers of ten are read as on a page."""
    cell = row.cells["answer"]
    if not isinstance(cell, str) or _BARE_NUMBER.fullmatch(cell) or not any(map(str.isdigit, cell)):
        return row.number("answer")
    try:
        return float(numbers.read(cell, item.unit))
    except ValidationError as error:
        raise InputError("", f"“{label(cell, 40)}”: {error.messages[0].removesuffix('.')}") from None


def _choice(text: str, item: Item) -> Given:
    typed = cells.loosely(text)
    for option in item.choices:
        if typed in (cells.loosely(option.label), cells.loosely(str(option.value))):
            return option.value
    if typed in _ALSO_WRITTEN and (meant := item.option(_ALSO_WRITTEN[typed])):
        return meant.value
    allowed = "; ".join(option.label for option in item.choices)
    raise InputError("", f"“{label(text, 40)}” is not one of the choices: {allowed}")


def _differs(cell: _Cell, now: dict[str, Given]) -> bool:
    current = cells.written(cell.item, now.get(cell.item.key))
    return cell.stamp is not None and cells.digest(current) != cell.stamp.digest


def _differences(entry: Entry, now: dict[str, Given], after: dict[str, Given]) -> list[Difference]:
    words = [
        (item, _in_words(item, now.get(item.key)), _in_words(item, after.get(item.key)))
        for item in cells.items_of(entry)
    ]
    return [Difference(item=item.text, before=old, after=new) for item, old, new in words if old != new]


def _in_words(item: Item, value: Given | None) -> str:
    shown = cells.written(item, value)
    return "" if shown is None else shown if isinstance(shown, str) else show(shown, digits=12)


def _conflict(entry: Entry, edits: list[_Cell], differences: list[Difference]) -> str:
    if any(cell.stamp and cell.stamp.version != entry.version for cell in edits):
        return f"{_editor(entry)} changed this answer after the file was exported."
    if any(not cell.stamp for cell in edits) and any(difference.before for difference in differences):
        return f"{_editor(entry)} has answered this, and the file does not come from this case's export."
    return ""


def _editor(entry: Entry) -> str:
    return str(entry.answer.updated_by) if entry.answer else "Someone"


def _closed_branch(entry: Entry, item: Item) -> str:
    needs = [
        f"“{gate.text}” is answered “{'” or “'.join(labels)}”" for gate, labels in cells.gates(entry, item)
    ]
    return f"This is skipped, because it is asked only if {' and '.join(needs)}"
