"""Rows from a CSV or xlsx file as people save it: any encoding or separator, under title rows, on any sheet."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from itertools import islice
from string import ascii_uppercase
from typing import Any, NamedTuple

from uasrisk import archive, text
from uasrisk.inputs import InputError

MAX_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 30_000_000
MAX_ROWS = 20_000
MAX_COLUMNS = 100
MAX_TITLE_ROWS = 30

Cell = str | float | bool | date | time | timedelta | None
"""A CSV file gives only text. An empty cell is `None`."""
Columns = Mapping[str, Collection[str]]
"""Each column's name, and the other headings that it may go by."""

_SEPARATORS = ",;\t|"
_MAX_BLANK_ROWS = 2**21
"""Twice a whole sheet: formatting a column can save every one of its rows."""
_OLD_OFFICE_MAGIC = b"\xd0\xcf\x11\xe0"
_WORDS_IN_FORMAT = re.compile(r'["\\]')
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([,. '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


@dataclass(frozen=True)
class Row:
    line: int
    """The row number that a spreadsheet shows."""
    cells: dict[str, Cell]
    """By column name. A column that the file lacks is empty."""
    sheet: str = ""
    """Given only for a workbook of several sheets."""
    separator: str = ""
    code_page_guessed: bool = False
    """One of the cells has bytes that are not Unicode, so a letter outside ASCII may have been read as another."""
    header: Sequence[str | None] = ()
    """The columns' names from left to right."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """What the file itself calls each column."""
    formats: Mapping[str, str] = field(default_factory=dict)
    """A workbook's format for each number that it shows with words, such as `0 "min"`."""

    def reference(self, column: str) -> str:
        """As a spreadsheet names the cell, such as C274."""
        number, letters = self.header.index(column) + 1, ""
        while number:
            number, place = divmod(number - 1, 26)
            letters = ascii_uppercase[place] + letters
        return f"{letters}{self.line}"

    @property
    def place(self) -> str:
        return f"Sheet “{self.sheet}”, row {self.line}" if self.sheet else f"Row {self.line}"

    def text(self, column: str) -> str:
        cell = self.cells[column]
        return "" if cell is None else str(cell)

    def number(self, column: str) -> float:
        """The cell as a number with either decimal mark. Raises `InputError`."""
        if isinstance(cell := self.cells[column], float):
            return text.number(str(cell))
        if any(unicodedata.category(each) == "No" for each in self.text(column)):  # 10² would fold to 102.
            raise InputError("", f"“{text.label(self.text(column), 40)}” is not a number in plain figures")
        written = unicodedata.normalize("NFKC", self.text(column))
        if not written:
            raise InputError("", "The cell is empty. Enter a number, or 0 for none")
        if _THOUSANDS_OR_FRACTION.fullmatch(written):
            # A spreadsheet that separates cells with commas writes a decimal point.
            if self.separator != "," or "," in written:
                raise InputError(
                    "", f"“{written}” could be thousands or a fraction. Write it with four decimals"
                )
        elif grouped := _GROUPED.fullmatch(written):
            written = written.replace(grouped[1], "")
        return text.number(written)


class Table(NamedTuple):
    columns: Columns
    required: Collection[str]


def read_rows(
    content: bytes,
    columns: Columns,
    required: Collection[str],
    *,
    fallbacks: Columns | None = None,
    is_record: Callable[[Sequence[Cell]], bool] = lambda cells: False,
) -> list[Row]:
    """Every row that is not empty, from every table that has the required columns. Raises `InputError`.

    Headings match whatever their case, spacing or punctuation. Columns that are not named are left out. The headings
    in `fallbacks` count only in a table that has no other for their column. A row outside every table is refused
    if `is_record` says that it should have been read.
    """
    return _read(content, [_Layout(_by_heading(columns), _by_heading(fallbacks or {}), required, is_record)])[
        0
    ]


def read_tables(content: bytes, tables: Sequence[Table]) -> list[list[Row]]:
    """As `read_rows`, for several kinds of table. A sheet is of the first kind whose required columns it has."""
    return _read(
        content, [_Layout(_by_heading(each.columns), {}, each.required, lambda _: False) for each in tables]
    )


def _read(content: bytes, layouts: list["_Layout"]) -> list[list[Row]]:
    if len(content) > MAX_BYTES:
        raise InputError("", f"The file is larger than the limit of {MAX_BYTES / 1e6:g} MB")
    if content.startswith(_OLD_OFFICE_MAGIC):
        raise InputError("", "This is an xls or a password-protected workbook. Save it as plain xlsx or CSV")
    read = _workbook_rows if content.startswith(archive.MAGIC) else _csv_rows
    rows = list(islice(read(content, layouts), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise _too_long()
    if not rows:
        raise InputError("", "The file has no rows under its headings")
    return [[row for its, row in rows if its is layout] for layout in layouts]


class _Formatted(NamedTuple):
    number: float
    format: str


@dataclass(frozen=True)
class _Layout:
    names: dict[str, str]
    """Column names by heading."""
    fallbacks: dict[str, str]
    required: Collection[str]
    is_record: Callable[[Sequence[Cell]], bool]

    def header(self, cells: Sequence[object]) -> list[str | None]:
        keys = list(map(_key, cells))
        header = [self.names.get(key) for key in keys]
        for index, key in enumerate(keys):
            if (name := self.fallbacks.get(key)) and name not in header:
                header[index] = name
        return header

    def first_record(self, grid: Iterable[Sequence[object]]) -> int | None:
        """The number of the first of these rows that should have been read."""
        lines = enumerate(grid, start=1)
        return next((line for line, raw in lines if raw and self.is_record(list(map(_cell, raw)))), None)

    def missing(self, top: Iterable[Sequence[object]]) -> list[str]:
        """The required columns that the likeliest row of headings lacks."""
        headers = map(self.header, islice(top, MAX_TITLE_ROWS))
        lacking = ([name for name in self.required if name not in header] for header in headers)
        return min(lacking, key=len, default=list(self.required))

    def rows(self, grid: Iterable[Sequence[object]], sheet: str = "", separator: str = "") -> Iterator[Row]:
        lines = enumerate(grid, start=1)
        titles = []
        while True:
            line, headings = next(lines)
            if not self.missing([headings]):
                break
            titles.append(headings)
        if stray := self.first_record(titles):
            raise InputError(
                Row(stray, {}, sheet).place, "This row is above the headings. Move it below them"
            )
        header = self.header(headings)
        called = {name: text.label(_cell(cell)) for name, cell in zip(header, headings, strict=True) if name}
        if twice := next((name for name in header if name and header.count(name) > 1), None):
            raise InputError(Row(line, {}, sheet).place, f"Two columns are both headed as {twice}")
        for line, raw in lines:
            cells = [_cell(value) for value in raw]
            if all(cell is None for cell in cells) or self.header(raw) == header:
                continue
            named = {name: cell for name, cell in zip(header, cells, strict=False) if name}
            guessed = any(
                name and text.has_strays(str(value)) for name, value in zip(header, raw, strict=False)
            )
            formats = {
                n: v.format for n, v in zip(header, raw, strict=False) if n and isinstance(v, _Formatted)
            }
            named = dict.fromkeys(self.names.values()) | named
            row = Row(line, named, sheet, separator, guessed, header, called, formats)
            if any(cell is not None for cell in cells[len(header) :]):
                raise InputError(row.place, "The row has more columns than there are headings")
            yield row


def _likeliest(layouts: list[_Layout], top: Sequence[Sequence[object]]) -> tuple[_Layout, list[str]]:
    """With the required columns that these rows lack for it. Of two that lack as many, the one that has more."""
    fits = ((layout, layout.missing(top)) for layout in layouts)
    return min(fits, key=lambda fit: (len(fit[1]), -len(fit[0].required) if fit[1] else 0))


def _csv_rows(content: bytes, layouts: list[_Layout]) -> Iterator[tuple[_Layout, Row]]:
    lines = io.StringIO(text.decode_keeping_strays(content), newline="").readlines()
    top = [line[:10_000] for line in lines[:MAX_TITLE_ROWS]]
    fits = {
        s: _likeliest(layouts, list(csv.reader(top, delimiter=s, skipinitialspace=True))) for s in _SEPARATORS
    }
    separator = min(fits, key=lambda candidate: len(fits[candidate][1]))
    layout, missing = fits[separator]
    if missing:
        raise _no_header(missing)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        yield from ((layout, row) for row in layout.rows(reader, separator=separator))
    except csv.Error:
        raise InputError(
            f"Line {reader.line_num}", "A quotation mark here or above is out of place"
        ) from None


def _workbook_rows(content: bytes, layouts: list[_Layout]) -> Iterator[tuple[_Layout, Row]]:
    sheets = _sheets(content)
    fits = {title: _likeliest(layouts, grid) for title, grid in sheets.items()}
    for title, (layout, missing) in fits.items():
        # A sheet that lacks one column is a table with a mistake. Skipping it would lose its rows unseen.
        if len(missing) == 1 < len(layout.required):
            raise _no_header(missing).under(f"Sheet “{text.label(title)}”")
    if all(lacking := [missing for _, missing in fits.values()]):
        raise _no_header(min(lacking, key=len, default=list(layouts[0].required)))
    for title, (layout, missing) in fits.items():
        if not missing:
            name = text.label(title) if len(sheets) > 1 else ""
            yield from ((layout, row) for row in layout.rows(sheets[title], sheet=name))
        elif line := layout.first_record(sheets[title]):
            raise InputError(
                Row(line, {}, text.label(title)).place,
                f"This looks like a row to import, but its sheet has no headings for: {', '.join(missing)}. "
                "Add them, or delete the sheet from a copy of the file if it has nothing to import",
            )


def _sheets(content: bytes) -> dict[str, list[Sequence[object]]]:
    sheets: dict[str, list[Sequence[object]]] = {}
    filled = 0
    for read, (title, row) in enumerate(_sheet_rows(content)):
        is_empty = row.count(None) == len(row)
        filled += not is_empty
        if filled > MAX_ROWS + MAX_TITLE_ROWS or read > _MAX_BLANK_ROWS:
            raise _too_long()
        sheets.setdefault(title, []).append(() if is_empty else row)
    return sheets


def _sheet_rows(content: bytes) -> Iterator[tuple[str, Sequence[object]]]:
    import openpyxl  # Slow to import, and most files are CSV.

    # openpyxl would unpack a zip bomb, so every member is first unpacked within a budget.
    with archive.open_archive(io.BytesIO(content), MAX_UNPACKED_BYTES) as package:
        for member in package.members(""):
            package.copy(member, io.BytesIO())
    try:
        with closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)) as workbook:
            for sheet in workbook.worksheets:
                # Some programs state a sheet's size wrongly, which would cut rows off.
                sheet.reset_dimensions()
                for row in sheet.iter_rows(max_col=MAX_COLUMNS):
                    yield sheet.title, [None if cell.value is None else _as_shown(cell) for cell in row]
    except Exception as error:  # openpyxl passes on whatever its zip, XML and number parsers raise.
        raise InputError("", "This is not an xlsx workbook, or it is damaged. Save it again") from error


def _as_shown(cell: Any) -> object:
    is_worded = cell.data_type == "n" and _WORDS_IN_FORMAT.search(cell.number_format)
    return _Formatted(cell.value, cell.number_format) if is_worded else cell.value


def _by_heading(columns: Columns) -> dict[str, str]:
    return {_key(heading): name for name, more in columns.items() for heading in (name, *more)}


def _too_long() -> InputError:
    return InputError("", f"The file has more than {MAX_ROWS:,} rows. Split it")


def _no_header(missing: list[str]) -> InputError:
    return InputError("", f"No row of headings was found with these columns: {', '.join(missing)}")


def _key(heading: object) -> str:
    return "" if heading is None else "".join(filter(str.isalnum, text.mend(str(heading)).casefold()))


def _cell(value: object) -> Cell:
    if isinstance(value, _Formatted):
        return value.number
    if isinstance(value, int | float | date | time | timedelta):
        return value
    return None if value is None else text.mend(str(value)).strip() or None
