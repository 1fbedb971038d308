"""A census grid as CSV: a row for each cell, or for each cell and statistic, as Eurostat's countries have."""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.cellstore import MAX_PARTS, MENTION, ROW, CellStore
from uasrisk.geo.population.csvplaces import UNALLOCATED, Placing, find_placing, other_placing_columns
from uasrisk.geo.population.csvtable import Chunk, Table
from uasrisk.geo.population.dataset import cell_km2, check_grid
from uasrisk.geo.population.fields import Totals, choose_field, in_words
from uasrisk.geo.population.meaning import settle
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import (
    Progress,
    Source,
    check_values,
    find,
    has_code,
    part_of,
    withheld_notes,
    withhold,
)
from uasrisk.inputs import InputError
from uasrisk.text import label

_EUROSTAT_TOTAL = "STAT=T"
_DESCRIBING = re.compile(r"stat|sexe?|gender|geschlecht|age|unit|measure|indicator|variable", re.IGNORECASE)
_SEXES = {"M": "males", "F": "females"}
_TOTAL_ROW = re.compile(r"(grand )?totals?:?|sum(me)?|(ins)?gesamt", re.IGNORECASE)


class _Wanted(NamedTuple):
    """The rows that hold the population, in a table that has others too."""

    column: int
    value: str

    def among(self, chunk: Chunk) -> list[bool]:
        wanted = self.value.casefold()
        return [cell.casefold() == wanted for cell in chunk.column(self.column)]


def read(text: str, options: ImportOptions) -> Source:
    """A table that is in memory already."""
    return stream(partial(io.BytesIO, text.encode()), io.BytesIO(), options, lambda share: None)


def stream(
    open_: Callable[[], IO[bytes]], scratch: IO[bytes], options: ImportOptions, progress: Progress
) -> Source:
    """A table of any length. `scratch` must stay open while the source is read."""
    placing = find_placing(Table.candidates(open_, options.decimal_mark), options)
    reader = _Reader(placing, options)
    column = reader.choose_column(part_of(progress, 0, 0.3))
    store = CellStore(scratch)
    notes = reader.read(column, store, part_of(progress, 0.3, 1))
    wkt, lattice, placing_notes = placing.layout()
    check_grid(grid := lattice.grid(wkt))
    store.sort(lattice)
    unlisted = 0 if options.nodata == "empty" else np.nan
    read_block = partial(store.block, lattice, unlisted=unlisted, mentioned=options.withheld)
    table = placing.table
    if table.footer:
        notes.append(f"The text under the table was left out, from “{label(table.footer[0], 80)}” on.")
    remarks = [*table.titles, *table.footer]
    meant = settle(reader.described(column), options, cell_km2=cell_km2(grid), remarks=remarks)
    return Source("csv", grid, options.values, read_block, notes + placing_notes).meaning(meant)


class _Reader:
    def __init__(self, placing: Placing, options: ImportOptions) -> None:
        self.placing, self.table, self.options = placing, placing.table, options
        self.wanted = _wanted(self.table.header, options)
        self._parts: dict[str, int] = {}
        self._said: dict[int, set[str]] = {
            index: set() for index, name in enumerate(self.table.header) if _DESCRIBING.fullmatch(name)
        }

    def choose_column(self, progress: Progress) -> int:
        header = self.table.header
        used = {*self.placing.columns, *(self.wanted or ())[:1]}
        if self.options.field is None:
            if self.wanted and (observed := find("OBS_VALUE", header)) is not None:
                return observed  # The other numbers of Eurostat's layout describe this one.
            used |= other_placing_columns(self.table)
        columns = [index for index, name in enumerate(header) if name and index not in used]

        def add_up() -> Totals:
            chunks = (self._counted(placed) for placed, _ in self._chunks(0, progress))
            totals = self.table.totals(chunks, columns, self.options.codes)
            return {header[column]: total for column, total in totals.items()}

        return columns[choose_field([header[column] for column in columns], add_up, self.options)]

    def described(self, column: int) -> str:
        """The column's name, with what its rows say that they count, as in a column “sex” that is always “M”."""
        said = [cell for cells in self._said.values() if len(cells) == 1 for cell in cells if cell != "T"]
        return ", ".join(
            [self.table.header[column], *(_SEXES.get(cell.upper(), cell) for cell in said if cell)]
        )

    def read(self, column: int, store: CellStore, progress: Progress) -> list[str]:
        """Put every row in the store, and return what the loader should know."""
        counted = withheld = 0
        unallocated = 0.0
        for placed, unplaced in self._chunks(column, progress):
            apart = self.table.numbers(self._counted(unplaced), column)
            unallocated += float(apart[(apart > 0) & ~has_code(apart, self.options.codes)].sum())
            if placed.rows:
                rows, is_counted = self._place(placed)
                values = self._values(chunk := self._counted(placed), column)
                withheld += withhold(values, self.options)
                check_values(values, partial(_line, chunk))
                rows["value"][is_counted] = values
                counted += len(values)
                store.add(rows)
                for index, cells in self._said.items():
                    cells.update(_cells(chunk, index) if len(cells) < 2 else ())
        header, only = self.table.header, ""
        if self.wanted:
            only = f", in the rows where “{header[self.wanted.column]}” is “{label(self.wanted.value)}”"
        if not counted:
            raise InputError("only_rows" if only else "", f"The file lists no cell{only}")
        notes = [f"The values are those of column “{header[column]}”{only}."]
        if unallocated:
            notes.append(
                f"People whom the file places in no cell are left out: there are {in_words(unallocated)}."
            )
        return notes + withheld_notes("Cells", withheld, self.options)

    def _chunks(self, column: int, progress: Progress) -> Iterator[tuple[Chunk, Chunk]]:
        """The rows of cells, and those of people in no cell. A row that adds up the others is neither."""
        for chunk in self.table.chunks(
            max(column, *self.placing.columns, *(self.wanted or ())[:1]), progress
        ):
            places = chunk.column(self.placing.columns[0])
            apart = {place for place in places if UNALLOCATED.fullmatch(place)}
            unplaced = apart | {place for place in places if len(place) < 12 and _TOTAL_ROW.fullmatch(place)}
            yield chunk.where(p not in unplaced for p in places), chunk.where(p in apart for p in places)

    def _counted(self, chunk: Chunk) -> Chunk:
        return chunk.where(self.wanted.among(chunk)) if self.wanted else chunk

    def _place(self, chunk: Chunk) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        rows = np.zeros(len(chunk.rows), dtype=ROW)
        rows["x"], rows["y"], countries = self.placing.read(chunk)
        if self.table.header.count("CNTR_CODE") == 1:  # As in Eurostat's grids of 2006 and 2011.
            countries = _cells(chunk, self.table.header.index("CNTR_CODE"))
        for country in sorted(set(countries)):
            self._parts.setdefault(country, MENTION + 1 + len(self._parts))
        if len(self._parts) > MAX_PARTS:
            raise InputError("", f"The cells belong to more than {MAX_PARTS} countries")
        is_counted = np.array(self.wanted.among(chunk) if self.wanted else [True] * len(rows))
        rows["part"] = np.where(is_counted, [self._parts[country] for country in countries], MENTION)
        rows["line"] = chunk.lines
        return rows, is_counted

    def _values(self, chunk: Chunk, column: int) -> Floats:
        """Eurostat marks a withheld count in a column of its own, and the count may then be written as 0."""
        values, header = self.table.numbers(chunk, column), self.table.header
        for name in ("SPECIAL_VALUE", f"{header[column].removesuffix('_OBS_VALUE')}_SPECIAL_VALUE"):
            if (marks := find(name, header)) is not None:
                is_marked = [mark.casefold() == "confidential" for mark in _cells(chunk, marks)]
                values[np.array(is_marked, dtype=bool) & (values == 0)] = np.nan
        return values


def _wanted(header: list[str], options: ImportOptions) -> _Wanted | None:
    name, _, value = (options.only_rows or _EUROSTAT_TOTAL).partition("=")
    column = find(name, header)
    if column is not None and (options.only_rows or find("OBS_VALUE", header) is not None):
        return _Wanted(column, value.strip())
    if options.only_rows:
        listed = ", ".join(label(each, 40) for each in header[:30])
        raise InputError("only_rows", f"There is no column “{label(name, 40)}”. The file has: {listed}")
    return None


def _cells(chunk: Chunk, column: int) -> list[str]:
    """Of a column that a row may end before."""
    return [row[column].strip() if column < len(row) else "" for row in chunk.rows]


def _line(chunk: Chunk, index: int) -> str:
    return f"Line {chunk.lines[index]}"
