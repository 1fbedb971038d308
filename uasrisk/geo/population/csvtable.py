"""Columns from a CSV file as spreadsheets save it: any separator, title rows, and either decimal mark."""

import csv
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Self

import numpy as np

from uasrisk.geo.earth import Floats
from uasrisk.geo.text import label
from uasrisk.inputs import InputError

MAX_ROWS = 5_000_000
MAX_TITLE_ROWS = 30

_SEPARATORS = ",;\t| "
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", ":", ".."}
_PLAIN = str.maketrans("−", "-", " \u00a0\u202f\u2009'’")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Table:
    header: list[str]
    separator: str
    text: str
    header_line: int

    @classmethod
    def find(cls, text: str, is_header: Callable[[list[str]], bool]) -> Self | None:
        """The table under the first row that `is_header` accepts."""
        for number, line in enumerate(islice(_lines(text[:100_000]), MAX_TITLE_ROWS), start=1):
            for separator in _SEPARATORS:
                cells = next(csv.reader([line.rstrip()], delimiter=separator, skipinitialspace=True), [])
                header = [label(cell).strip("'") for cell in cells]
                if is_header(header):
                    return cls(header, separator, text, number)
        return None

    def first_row(self) -> list[str]:
        return next((row for _, row in self._rows()), [])

    def columns(self, indices: Sequence[int]) -> tuple[list[int], list[list[str]]]:
        """The line number of each row that is not empty, and the chosen columns."""
        lines: list[int] = []
        columns: list[list[str]] = [[] for _ in indices]
        for line, row in self._rows():
            if len(row) <= max(indices) or any(cell.strip() for cell in row[len(self.header) :]):
                raise InputError(
                    f"Line {line}", f"The row has {len(row)} columns, the header {len(self.header)}"
                )
            if len(lines) == MAX_ROWS:
                raise InputError("", f"A CSV grid may have at most {MAX_ROWS:,} rows")
            lines.append(line)
            for column, index in zip(columns, indices, strict=True):
                column.append(row[index].strip())
        if not lines:
            raise InputError("", "The file has no rows under its header")
        return lines, columns

    def numbers(self, cells: list[str], lines: list[int], decimal_mark: str | None) -> Floats:
        """A column as numbers, with NaN where a value is withheld."""
        plain = {cell: cell.translate(_PLAIN) for cell in cells}
        mark = decimal_mark or self._decimal_mark(list(plain.values()))
        values = {}
        for cell, text in plain.items():
            try:
                values[cell] = _number(text, mark)
            except ValueError as error:
                raise InputError(f"Line {lines[cells.index(cell)]}", f"“{label(cell, 40)}” {error}") from None
        return np.array([values[cell] for cell in cells])

    def _decimal_mark(self, cells: list[str]) -> str | None:
        """The mark that the first telling number of a column shows, if it has one."""
        for cell in cells:
            marks = [character for character in cell if character in ".,"]
            if marks and any(map(str.isdigit, cell)) and not _EITHER.fullmatch(cell):
                groups_digits = marks.count(marks[-1]) > 1
                return ".,".replace(marks[-1], "") if groups_digits else marks[-1]
        return "." if self.separator == "," and not any("," in cell for cell in cells) else None

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        body = islice(_lines(self.text), self.header_line, None)
        reader = csv.reader(body, delimiter=self.separator, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                is_comment = row and row[0].startswith("#")
                if "".join(row).strip() and not is_comment and row != self.header:
                    yield self.header_line + reader.line_num, row
        except csv.Error:
            raise InputError(
                f"Line {self.header_line + reader.line_num}",
                "A quotation mark on or above this line is out of place",
            ) from None


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n|\Z)", text))


def _number(text: str, mark: str | None) -> float:
    if text.lower() in _MISSING:
        return math.nan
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
