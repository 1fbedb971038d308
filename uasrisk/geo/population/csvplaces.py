"""Where the rows of a CSV grid lie: by an INSPIRE cell id, or by x and y."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from uasrisk.geo.earth import Floats
from uasrisk.geo.population import extent
from uasrisk.geo.population.csvtable import Chunk, Table
from uasrisk.geo.population.lattice import Lattice, fit
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import find
from uasrisk.inputs import InputError
from uasrisk.text import label

UNALLOCATED = re.compile(r"(\w\w_)?unallocated", re.IGNORECASE)
"""Eurostat's row for the people of a country whom it places in no cell."""

_PREFIX = r"((point|cent\w+?|[ck]oord)[ _-]?)?"
_SUFFIX = r"([ _-]?(llc|mp|sw|laea|[ck]oord\w*|cent\w+|\d+k?m))*"
_X = re.compile(rf"{_PREFIX}(x|lon|lng|long|longitude|east|easting|e(?=.?[ck]oord)){_SUFFIX}", re.IGNORECASE)
_Y = re.compile(rf"{_PREFIX}(y|lat|latitude|north|northing|n(?=.?[ck]oord)){_SUFFIX}", re.IGNORECASE)
_ID_NAME = re.compile(r"(grd|grid|cell|gitter|inspire)[ _-]?(id|code)\w*|id", re.IGNORECASE)
_ID = re.compile(
    r"(?:(\w\w)_)?(?:CRS(\d{4,5})RES)?([1-9]\d{0,5}K?)MN(-?\d{1,8})E(-?\d{1,8})", re.IGNORECASE | re.ASCII
)
_COUNT = re.compile(r"(?!(19|20)\d\d$)-?[\d.,]+")
_EXAMPLES = "CRS3035RES1000mN2684000E4334000 or 1kmN2684E4334"
_OTHER_IDS = {
    re.compile(r"E\d{4}N\d{4}"): "the Dutch statistics office's (CBS)",
    re.compile(r"[12]\d{6}[67]\d{6}"): "Statistics Norway's (SSB)",
    re.compile(r"8[0-9a-f]{14}"): "an H3 hexagon's",
}
"""Kinds of id that are known by sight, but not read."""
_MAX_DISTINCT = 3_000_000


class Places(NamedTuple):
    x: Floats
    y: Floats
    countries: list[str]
    """Countries count their own parts of a border cell, so each may list it once."""


class Layout(NamedTuple):
    wkt: str
    lattice: Lattice
    notes: list[str]


class Ids:
    def __init__(self, table: Table, column: int, options: ImportOptions) -> None:
        self.table, self.columns, self._options = table, [column], options
        self._grid: tuple[str | None, str] | None = None
        self._low, self._high = np.full(2, np.inf), np.full(2, -np.inf)

    def read(self, chunk: Chunk) -> Places:
        ids = chunk.column(self.columns[0])
        parts = [match.groups() for match in map(_ID.fullmatch, map(str.upper, ids)) if match]
        if len(parts) < len(ids):
            line, text = next(each for each in zip(chunk.lines, ids, strict=True) if not _is_id(each[1]))
            is_damaged = parts or self._grid
            reason = (
                f"“{label(text, 60)}” is not a cell id like {_EXAMPLES}" if is_damaged else _unknown(text)
            )
            raise InputError(f"Line {line}", reason)
        countries, codes, sizes, north, east = zip(*parts, strict=True)
        code, size = self._grid = self._grid or (codes[0], sizes[0])
        for line, *grid in zip(chunk.lines, codes, sizes, strict=True):
            if grid != [code, size] and (grid[0], _metres(grid[1])) != (code, _metres(size)):
                raise InputError(
                    f"Line {line}", "This cell differs from the first in size or coordinate system"
                )
        # A short id drops as many zeros from its coordinates as its cell size ends in.
        digits = str(_metres(size))
        scale = 1 if code else 10 ** (len(digits) - len(digits.rstrip("0")))
        corners = np.array([east, north], dtype=float) * scale
        self._low = np.minimum(self._low, corners.min(axis=1))
        self._high = np.maximum(self._high, corners.max(axis=1))
        return Places(corners[0], corners[1], [country or "" for country in countries])

    def layout(self) -> Layout:
        code, size = self._grid or (None, "1")
        is_assumed = not (code or self._options.crs)
        return Layout(
            self._options.wkt(f"EPSG:{code or 3035}"),
            Lattice.around(self._low, self._high, _metres(size)),
            ["Short cell ids name no coordinate system: EPSG:3035 was used."] if is_assumed else [],
        )


class Coordinates:
    def __init__(self, table: Table, x: int, y: int, options: ImportOptions) -> None:
        self.table, self.columns, self._options = table, [x, y], options
        self._distinct: list[Floats] = [np.empty(0), np.empty(0)]

    @property
    def wkt(self) -> str:
        is_longitude = re.search("lon|lng", self.table.header[self.columns[0]], re.IGNORECASE)
        return self._options.wkt("EPSG:4326" if is_longitude else None)

    def suits_its_system(self) -> bool:
        with suppress(ValueError, IndexError):
            x, y = (self.table.number(self.table.sample[0][column], column) for column in self.columns)
            return extent.is_within_area(self.wkt, x, y)
        return False

    def read(self, chunk: Chunk) -> Places:
        x, y = (self.table.numbers(chunk, column) for column in self.columns)
        if (unplaced := ~(np.abs(x) + np.abs(y) < 1e9)).any():
            raise InputError(f"Line {chunk.lines[np.argmax(unplaced)]}", "The row has no usable x and y")
        self._distinct = [np.union1d(*axis) for axis in zip(self._distinct, (x, y), strict=True)]
        if max(map(len, self._distinct)) > _MAX_DISTINCT:
            raise InputError("", "The rows have too many different coordinates to be the cells of one grid")
        return Places(x, y, [""] * len(x))

    def layout(self) -> Layout:
        wkt = self.wkt
        lattice = fit(self._distinct, self._options, in_degrees=extent.is_in_degrees(wkt))
        x, y = (label(self.table.header[column], 40) for column in self.columns)
        points = "centres" if lattice.is_centre else "lower-left corners"
        return Layout(
            wkt, lattice, [f"“{x}” and “{y}” were read as the {points} of cells {lattice.size:,.6g} wide."]
        )


Placing = Ids | Coordinates


def find_placing(tables: Iterable[Table], options: ImportOptions) -> Placing:
    """The first of these tables whose rows can be placed, and how."""
    widest: list[str] = []
    foreign = ""
    for table in tables:
        if (
            placing := _named(table, options)
            if options.id_column or options.x_column
            else _shown(table, options)
        ):
            return placing
        cells = (cell.strip() for row in table.sample[:1] for cell in row)
        foreign = foreign or next(filter(_other_kind, cells), "")
        widest = max(widest, table.header, key=len) if table.separator != " " else widest
    listed = f". The file has: {', '.join(label(name, 40) for name in widest[:30])}" if widest else ""
    for option in ("id_column", "x_column", "y_column"):
        if (name := getattr(options, option)) and find(name, widest) is None:
            raise InputError(option, f"No header row has a column “{label(name, 40)}”{listed}")
    if foreign:
        raise InputError("", _unknown(foreign))
    raise InputError(
        "",
        "No header row names columns x and y, or lon and lat, and no column has European (INSPIRE) cell ids such "
        f"as {_EXAMPLES}, the only kind that Skycase reads. Give the x_column and y_column or the id_column, "
        f"or load the grid as polygons{listed}",
    )


def other_placing_columns(table: Table) -> set[int]:
    """Columns that could place a row hold no people, whether they are used or not."""
    return {*_id_columns(table), *(column for pair in _pairs(table) for column in pair)}


def _named(table: Table, options: ImportOptions) -> Placing | None:
    ids, x, y = (
        find(name, table.header) if name else None
        for name in (options.id_column, options.x_column, options.y_column)
    )
    if ids is not None:
        return Ids(table, ids, options)
    return None if x is None or y is None else Coordinates(table, x, y, options)


def _shown(table: Table, options: ImportOptions) -> Placing | None:
    """Cell ids say more than x and y do: the size of a cell, and its coordinate system."""
    if any(map(_is_id, table.header)):
        return None
    # INSEE lists beside each cell the larger ones that it is part of.
    if sizes := _id_columns(table):
        return Ids(table, min(sizes, key=sizes.__getitem__), options)
    # Switzerland lists each cell in two coordinate systems.
    if pairs := [Coordinates(table, x, y, options) for x, y in _pairs(table)]:
        return next(filter(Coordinates.suits_its_system, pairs), pairs[0]) if pairs[1:] else pairs[0]
    named = (index for index, name in enumerate(table.header) if _ID_NAME.fullmatch(name))
    return next((Ids(table, index, options) for index in named), None)


def _id_columns(table: Table) -> dict[int, int]:
    """The columns that begin with cell ids, and the size of the largest cell that each begins with."""
    rows = [row for row in table.sample if not any(UNALLOCATED.fullmatch(cell.strip()) for cell in row)]
    # A title has headings below it. A row whose own id is damaged has numbers, where headings have only years.
    if (
        not rows
        or not any(_is_id(cell.strip()) for cell in rows[0])
        or any(map(_COUNT.fullmatch, table.header))
    ):
        return {}
    sizes: dict[int, int] = {}
    for row in rows:
        for index, (name, cell) in enumerate(zip(table.header, row, strict=False)):
            if name and (match := _ID.fullmatch(cell.strip())):
                sizes[index] = max(sizes.get(index, 0), _metres(match[3]))
    return sizes


def _pairs(table: Table) -> list[tuple[int, int]]:
    x, y = ([index for index, name in enumerate(table.header) if axis.fullmatch(name)] for axis in (_X, _Y))
    return list(zip(x, y, strict=False))


def _other_kind(text: str) -> str:
    return next((kind for pattern, kind in _OTHER_IDS.items() if pattern.fullmatch(text)), "")


def _unknown(text: str) -> str:
    kind = _other_kind(text)
    squares = ", or add columns x and y and give their coordinate system" * ("hexagon" not in kind)
    if kind:
        opening = f"looks like {kind} cell id. Skycase does not know where such cells lie"
    else:
        opening = "is not a cell id of a kind that Skycase knows"
    return (
        f"“{label(text, 60)}” {opening}: it reads only European (INSPIRE) ids, such as {_EXAMPLES}. "
        f"Load the grid as polygons, in a GeoPackage or a zipped Shapefile{squares}"
    )


def _is_id(text: str) -> bool:
    return bool(_ID.fullmatch(text.upper()))


def _metres(size: str) -> int:
    return int(size.upper().replace("K", "000"))
