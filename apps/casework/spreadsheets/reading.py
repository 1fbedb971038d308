"""Compares a file's rows with the case's answers, and with what each row held when it was exported."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, time, timedelta

from django.core.exceptions import ValidationError

from apps.cases.models import Case
from apps.casework.spreadsheets import cells
from apps.casework.spreadsheets.cells import NOTE, Stamp
from apps.casework.spreadsheets.plan import Change, Difference, Plan, Remark
from apps.checklists.entries import Entry
from apps.core import numbers
from apps.core.limits import LONG_TEXT
from apps.core.text import clean
from uasrisk.checklist import NOT_APPLICABLE, Given, Item
from uasrisk.display import show
from uasrisk.inputs import InputError
from uasrisk.tabular import Row, read_rows
from uasrisk.text import label

MOST_REMARKS = 200

_COLUMNS = {"key": (), "answer": (), "stamp": ()}
_ALSO_WRITTEN: dict[str, Given] = {
    **dict.fromkeys(["y", "true", "1"], True),
    **dict.fromkeys(["n", "false", "0"], False),
    **dict.fromkeys(["n/a", "na"], NOT_APPLICABLE),
}
_BARE_NUMBER = re.compile(r"[-\d\s.,'’]+")
_FORMULA_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


def plan_for(content: bytes, case: Case, entries: list[Entry]) -> Plan:
    """Raises `InputError` for a file that cannot be read at all."""
    reader = _Reader(case, entries)
    rows = read_rows(content, _COLUMNS, required=["key", "answer"])
    if not any(row.text("key") for row in rows):
        raise InputError("", "The Key column is empty. Start from the workbook that you download here")
    for row in rows:
        reader.read(row)
    for entry in entries:
        reader.compare(entry)
    plan = reader.plan
    plan.errors, plan.left_out = (
        sorted(remarks, key=lambda remark: (remark.sheet, remark.row))[:MOST_REMARKS]
        for remarks in (plan.errors, plan.left_out)
    )
    return plan


@dataclass(frozen=True)
class _Cell:
    row: Row
    item: Item
    value: Given | None
    stamp: Stamp | None
    """Only if it is of this case."""
    edited: bool


class _Reader:
    def __init__(self, case: Case, entries: list[Entry]) -> None:
        self.case, self.plan = case, Plan()
        self.asked = {
            cells.key_of(e, item).casefold(): (e, item) for e in entries for item in cells.items_of(e)
        }
        self.seen: dict[str, Row] = {}
        self.found: dict[tuple[str, str], list[_Cell]] = {}
        self.unreadable: set[tuple[str, str]] = set()

    def read(self, row: Row) -> None:
        key, cell, stamp = row.text("key").casefold(), row.cells["answer"], Stamp.parse(row.text("stamp"))
        if row.text("stamp") and not stamp:
            return self._error(
                row, "This stamp was altered. Empty the cell, or download the file again", "Stamp"
            )
        own = stamp if stamp and stamp.is_of(self.case) else None
        if cell is None and not own:
            return None  # Without a stamp, an empty cell says nothing.
        edited = not own or cells.digest(cell) != own.digest
        if key not in self.asked:
            return self._not_asked(row, was_exported=bool(stamp)) if edited else None
        if (first := self.seen.setdefault(key, row)) is not row:
            return self._error(row, f"{first.place} has the same key. Keep one of the two", "Key")
        entry, item = self.asked[key]
        try:
            value = _value(row, item)
        except InputError as error:
            if edited:
                self.unreadable.add(entry.key)
                self._error(row, str(error))
            return None
        edited &= not own or cells.digest(cells.written(item, value)) != own.digest
        self.found.setdefault(entry.key, []).append(_Cell(row, item, value, own, edited))
        return None

    def compare(self, entry: Entry) -> None:
        found, now = self.found.get(entry.key, []), cells.values_of(entry)
        edits = {cell.item.key: cell for cell in found if cell.edited}
        if entry.supplied_by:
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
        if mark.problems or entry.key in self.unreadable:
            return
        values = entry.question.given(mark)
        for cell in found:
            if not cell.edited and _differs(cell, now):
                self._leave_out(
                    cell.row, f"{_editor(entry)} changed this after the export. That answer stays"
                )
            elif cell.edited and cell.item.key in merged and cell.item.key not in values:
                self._error(cell.row, _closed_branch(entry, cell.item))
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

    def _supplied(self, entry: Entry, changed: list[_Cell]) -> None:
        for cell in changed:
            report = self._error if cell.stamp else self._leave_out
            report(cell.row, f"This answer comes from {entry.supplied_by}, and cannot be changed here")

    def _not_asked(self, row: Row, *, was_exported: bool) -> None:
        if not row.text("key"):
            self._error(row, "This answer has no key. Type it in a row that has one", "Key")
        elif was_exported:
            self._leave_out(row, "The case is not asked this")
        else:
            self._error(row, "The case is asked nothing with this key", "Key")

    def _error(self, row: Row, message: str, column: str = "Answer") -> None:
        self.plan.errors.append(_remark(row, column, message))

    def _leave_out(self, row: Row, message: str) -> None:
        self.plan.left_out.append(_remark(row, "Answer", message))


def _remark(row: Row, column: str, message: str) -> Remark:
    key = label(row.text("key"), 80)
    cell = row.reference(column.lower())
    return Remark(sheet=row.sheet, row=row.line, column=column, cell=cell, key=key, message=f"{message}.")


def _value(row: Row, item: Item) -> Given | None:
    if (cell := row.cells["answer"]) is None:
        return None
    if isinstance(cell, date | time | timedelta):
        raise InputError(
            "", "The spreadsheet made a date or time of this. Format the cell as text and retype it"
        )
    if cell in _FORMULA_ERRORS:
        raise InputError("", f"A formula here gives {cell}. Type the answer itself")
    if item.choices:
        return _choice(cells.plain(row.text("answer")), item)
    if item.kind != "text":
        return _number(row, item)
    text = cells.plain(clean(row.text("answer")).replace("\r\n", "\n").replace("\r", "\n"))
    if row.code_page_guessed and not text.isascii():
        raise InputError(
            "", "The file is not Unicode, so letters here may be misread. Save it as CSV UTF-8 or xlsx"
        )
    if len(text) > LONG_TEXT and item is NOTE:
        raise InputError("", f"Enter text of up to {LONG_TEXT} characters")
    return text.strip() or None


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
    typed = _loosely(text)
    for option in item.choices:
        if typed in (_loosely(option.label), _loosely(str(option.value))):
            return option.value
    if typed in _ALSO_WRITTEN and (meant := item.option(_ALSO_WRITTEN[typed])):
        return meant.value
    allowed = "; ".join(option.label for option in item.choices)
    raise InputError("", f"“{label(text, 40)}” is not one of the choices: {allowed}")


def _loosely(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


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
    return f"This is asked only if {' and '.join(needs)}. Empty this cell, or change that answer"
