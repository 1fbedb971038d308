"""The three tables that a file may hold, and what their readers share."""

from datetime import date, time, timedelta
from typing import NamedTuple

from apps.casework.spreadsheets import cells
from apps.casework.spreadsheets.cells import Stamp
from apps.casework.spreadsheets.plan import Remark
from apps.core.text import clean
from uasrisk.inputs import InputError
from uasrisk.tabular import Row, Table, read_tables
from uasrisk.text import label

_ANSWERS = Table({"key": (), "answer": (), "stamp": ()}, ["key", "answer"])
_EVIDENCE = Table(
    {
        "key": (),
        "document": ["document number"],
        "revision": ["rev", "issue"],
        "pages": ["page", "page or section"],
        "stamp": (),
    },
    ["key", "document", "pages"],
)
_DOCUMENTS = Table(
    {
        "file name": ["file"],
        "title": (),
        "number": ["document number"],
        "revision": ["rev", "issue"],
        "date": ["issued on"],
        "stamp": (),
    },
    ["file name", "title", "number"],
)
_FORMULA_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


class Tables(NamedTuple):
    answers: list[Row]
    evidence: list[Row]
    documents: list[Row]


class CellError(Exception):
    def __init__(self, row: Row, column: str, message: str) -> None:
        self.remark = remark(row, column, message)


def read(content: bytes) -> Tables:
    """Raises `InputError` for a file that cannot be read at all."""
    tables = Tables(*read_tables(content, [_ANSWERS, _EVIDENCE, _DOCUMENTS]))
    if tables.answers and not any(row.text("key") for row in tables.answers):
        raise InputError("", "The Key column is empty. Start from the workbook that you download here")
    return tables


def remark(row: Row, column: str, message: str) -> Remark:
    return Remark(
        sheet=row.sheet,
        row=row.line,
        column=column.capitalize(),
        cell=row.reference(column) if column in row.header else "",
        key=label(row.cells.get("key") or row.cells.get("file name") or "", 80),
        message=f"{message.removesuffix('.')}.",
    )


def stamp_of(row: Row) -> Stamp | None:
    stamp = Stamp.parse(row.text("stamp"))
    if row.text("stamp") and not stamp:
        raise CellError(row, "stamp", "This stamp was altered. Empty the cell, or download the file again")
    return stamp


def require_as_typed(row: Row, column: str) -> None:
    if isinstance(cell := row.cells[column], date | time | timedelta):
        raise CellError(
            row, column, "The spreadsheet made a date or time of this. Format the cell as text and retype it"
        )
    if cell in _FORMULA_ERRORS:
        raise CellError(row, column, f"A formula here gives {cell}. Type the value itself")


def prose(row: Row, column: str) -> str:
    require_as_typed(row, column)
    text = cells.plain(clean(row.text(column)).replace("\r\n", "\n").replace("\r", "\n"))
    if row.code_page_guessed and not text.isascii():
        raise CellError(
            row,
            column,
            "The file is not Unicode, so letters here may be misread. Save it as CSV UTF-8 or xlsx",
        )
    return text.strip()


def line(row: Row, column: str) -> str:
    """A name or a reference, on one line."""
    text = " ".join(prose(row, column).split())
    return text.removesuffix(".0") if isinstance(row.cells[column], float) else text
