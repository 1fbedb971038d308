"""A CSV file of any length as spreadsheets save it: any separator, title rows, and either decimal mark.

It is read in chunks, as often as is needed, and never held whole.
"""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, zip_longest
from typing import IO, NamedTuple, Self

import numpy as np

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.source import MAX_VALUE, NO_VALUE, Progress
from uasrisk.inputs import InputError
from uasrisk.text import label, mend, open_text

MAX_ROWS = 50_000_000
MAX_TITLE_ROWS = 30
CHUNK_CHARACTERS = 500_000

Rows = list[list[str]]

_TOP_CHARACTERS = 100_000
_MAX_LINE = 1_000_000
_SAMPLE_ROWS = 50
_SEPARATORS = ",;\t| "
_BLANK = " \t\r\n\u00a0\x1a\0"
_PLAIN = str.maketrans("−", "-", " \t\u00a0\u202f\u2009'’")
_NUMERAL = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?")
_CREDIT = re.compile(
    r"\W*(©|\(c\)|copyright\b|(data )?(sources?|notes?|quellen?|bron|fuente|fonte|kilde|källa|lähde|stand|licen[cs]e)"
    r"\s*:)",
    re.IGNORECASE,
)
_PROSE = re.compile(r"[^\W\d_][.,:]? +\S|^\W*\w+:|^(sources?|notes?)$", re.IGNORECASE)
_FIGURE = re.compile(r"(?!https?:)(?=\D*\d)(?:[\d\s.,]+|\S+\s*)")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class Chunk(NamedTuple):
    lines: list[int]
    rows: Rows

    def column(self, index: int) -> list[str]:
        return [row[index].strip() for row in self.rows]

    def where(self, wanted: Iterable[bool]) -> "Chunk":
        kept = [index for index, is_wanted in enumerate(wanted) if is_wanted]
        if len(kept) == len(self.rows):
            return self
        return Chunk([self.lines[index] for index in kept], [self.rows[index] for index in kept])


@dataclass(frozen=True)
class Table:
    open: Callable[[], IO[bytes]]
    header: list[str]
    separator: str
    header_line: int
    sample: Rows
    """The first few rows."""
    decimal_mark: str | None
    titles: Sequence[str] = ()
    footer: list[str] = field(default_factory=list)
    """The lines of text under the last row, once the table has been read to its end."""
    _marks: dict[int, str | None] = field(default_factory=dict)

    @classmethod
    def candidates(cls, open_: Callable[[], IO[bytes]], decimal_mark: str | None) -> Iterator[Self]:
        """The table under each of the first lines, with each separator that divides that line."""
        with open_text(open_()) as text:
            top = io.StringIO(mend(text.read(_TOP_CHARACTERS)), newline="").readlines()
        for number in range(1, min(len(top), MAX_TITLE_ROWS) + 1):
            for separator in _SEPARATORS:
                split = partial(_split, separator=separator)
                header = [label(cell).strip("'") for cell in split(top[number - 1])]
                if len(header) > 1:
                    sample = islice(filter(_is_data, map(split, top[number:])), _SAMPLE_ROWS)
                    titles = [label(line) for line in top[: number - 1]]
                    yield cls(open_, header, separator, number, list(sample), decimal_mark, titles)

    def chunks(self, needed: int, progress: Progress = lambda share: None) -> Iterator[Chunk]:
        """The rows that are not empty. Each must reach the column with the index `needed`."""
        chunk, width, count, held = Chunk([], []), len(self.header), 0, 0
        with (file := self.open()):
            size = file.seek(0, io.SEEK_END)
            file.seek(0)
            for line, row, characters in self._rows(file):
                if len(row) != width and (len(row) <= needed or "".join(row[width:]).strip()):
                    raise InputError(f"Line {line}", f"The row has {len(row)} columns, the header {width}")
                if (count := count + 1) > MAX_ROWS:
                    raise InputError("", f"A CSV grid may have at most {MAX_ROWS:,} rows")
                chunk.lines.append(line)
                chunk.rows.append(row)
                if (held := held + characters) > CHUNK_CHARACTERS:
                    yield chunk
                    progress(file.tell() / size)
                    chunk, held = Chunk([], []), 0
        if not count:
            raise InputError("", "The file has no rows under its header")
        if chunk.rows:
            yield chunk

    def numbers(self, chunk: Chunk, column: int) -> Floats:
        """A column as numbers, with NaN where there is no value."""
        cells, values = chunk.column(column), {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = self.number(cell, column)
            except ValueError as error:
                line = chunk.lines[cells.index(cell)]
                raise InputError(f"Line {line}", f"“{label(cell, 40)}” {error}") from None
        return np.array([values[cell] for cell in cells], dtype=float)

    def totals(
        self, chunks: Iterable[Chunk], columns: Sequence[int], codes: Sequence[float]
    ) -> dict[int, float]:
        """For each of these columns that has any numbers, the sum of those that could be people."""
        totals: dict[int, float] = {}
        for chunk in chunks:
            by_column = list(zip_longest(*chunk.rows, fillvalue=""))
            for column in columns:
                for cell, count in Counter(by_column[column] if column < len(by_column) else ()).items():
                    if _NUMERAL.fullmatch(text := cell.translate(_PLAIN)):
                        value = self._best_reading(text, column)
                        counts = 0 <= value <= MAX_VALUE and value not in codes
                        totals[column] = totals.get(column, 0) + (count * value if counts else 0)
        return dict(sorted(totals.items()))

    def number(self, cell: str, column: int) -> float:
        """Raises `ValueError`, whose text follows the cell's in a sentence."""
        if cell.isdecimal() and len(cell) < 300:
            return float(cell)
        text = cell.translate(_PLAIN)
        if NO_VALUE.fullmatch(text):
            return math.nan
        return _number(text, self._mark(column) if "." in text or "," in text else ".")

    def _best_reading(self, numeral: str, column: int) -> float:
        """For a total that only helps to choose a column. The chosen one is read strictly afterwards."""
        with suppress(ValueError):
            return self.number(numeral, column)
        return float(re.sub("[.,]", "", numeral)) if _EITHER.fullmatch(numeral) else math.nan

    def _mark(self, column: int) -> str | None:
        if column not in self._marks:
            self._marks[column] = self.decimal_mark or self._shown_mark(column)
        return self._marks[column]

    def _shown_mark(self, column: int) -> str | None:
        """The mark that the first telling number of a column shows, if it has one."""
        has_comma = False
        with self.open() as file:
            for _, row, _ in self._rows(file):
                cell = row[column].translate(_PLAIN) if column < len(row) else ""
                if (marks := re.findall("[.,]", cell)) and _NUMERAL.fullmatch(cell):
                    if not _EITHER.fullmatch(cell):
                        groups_digits = marks.count(marks[-1]) > 1
                        return ".,".replace(marks[-1], "") if groups_digits else str(marks[-1])
                    has_comma |= "," in cell
        return "." if self.separator == "," and not has_comma else None

    def _rows(self, file: IO[bytes]) -> Iterator[tuple[int, list[str], int]]:
        """Each row with its line number and its length. Text is a footer only if no row of data follows it."""
        held: list[tuple[int, list[str], int]] = []
        for entry in self._lines(file):
            if len(held) < MAX_TITLE_ROWS and _is_remark(entry[1], follows_one=bool(held)):
                held.append(entry)
                continue
            if held:
                yield from held
                held.clear()
            yield entry
        self.footer[:] = [label(" ".join(row)) for _, row, _ in held]

    def _lines(self, file: IO[bytes]) -> Iterator[tuple[int, list[str], int]]:
        with open_text(file) as text:
            lines = islice(map(mend, iter(partial(text.readline, _MAX_LINE), "")), self.header_line, None)
            reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
            try:
                for row in reader:
                    joined = "".join(row)
                    if joined.strip(_BLANK) and not _is_comment(row) and row != self.header:
                        yield self.header_line + reader.line_num, row, len(joined) + len(row)
            except csv.Error:
                raise InputError(
                    f"Line {self.header_line + reader.line_num}",
                    "A quotation mark on or above this line is out of place",
                ) from None


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line.rstrip()], delimiter=separator, skipinitialspace=True), [])


def _is_data(row: list[str]) -> bool:
    return bool("".join(row).strip()) and not _is_comment(row)


def _is_comment(row: list[str]) -> bool:
    """A spreadsheet's error, such as #N/A, begins a row that must not be lost."""
    return row[0].startswith("#") and (row[0].startswith("# ") or not any(map(_has_digit, row[1:])))


def _is_remark(row: list[str], *, follows_one: bool) -> bool:
    """A row with a figure or an id in a cell of its own may be a damaged row of data, unless it names a source."""
    first = row[0]
    if first[-1:].isdigit() and " " not in first and ":" not in first:
        return False
    first = first or next(filter(None, row))
    if _CREDIT.match(first):
        return True
    return (follows_one or bool(_PROSE.search(first))) and not any(map(_FIGURE.fullmatch, row))


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _number(text: str, mark: str | None) -> float:
    if mark is None and _EITHER.fullmatch(text):
        raise ValueError("could be thousands or a fraction. Give the decimal_mark")
    group = "." if mark == "," else ","
    whole, _, fraction = text.partition(mark or ".")
    if group not in text or re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})+", whole):
        try:
            value = float(f"{whole.replace(group, '')}.{fraction}" if fraction else whole.replace(group, ""))
        except ValueError:
            value = math.nan
        if math.isfinite(value):
            return value
    raise ValueError("is not a number in the form of the rest of its column")
