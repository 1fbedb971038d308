"""A census grid as CSV: one row for each cell, placed by x and y or by an INSPIRE cell id."""

import re
from typing import NamedTuple

import numpy as np
from affine import Affine
from numpy.typing import NDArray
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.csvtable import Table
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import Source, check_values, choose
from uasrisk.geo.text import label
from uasrisk.inputs import InputError

_SUFFIX = r"([ _-]?(llc|mp|coord\w*|cent\w+|koord\w*|\d+k?m))*"
_X = re.compile(rf"(x|lon|lng|long|longitude|east|easting){_SUFFIX}", re.IGNORECASE)
_Y = re.compile(rf"(y|lat|latitude|north|northing){_SUFFIX}", re.IGNORECASE)
_ID = re.compile(r"(grd|grid|cell|gitter|inspire)[ _-]?(id|code)\w*|id", re.IGNORECASE)
_LONG_ID = re.compile(r"(?:\w\w_)?CRS(\d{4,5})RES([1-9]\d{0,5})(K?)MN(\d{1,8})E(\d{1,8})", re.IGNORECASE)
_SHORT_ID = re.compile(r"()([1-9]\d{0,5})(K?)MN(\d{1,8})E(\d{1,8})", re.IGNORECASE)
_OFF_GRID = 0.05


class _Cells(NamedTuple):
    """Lower-left corners."""

    x: Floats
    y: Floats
    size: float
    wkt: str
    notes: list[str]


def read(text: str, options: ImportOptions) -> Source:
    table = Table.find(text, lambda header: len(header) > 1 and bool(_placing_columns(header)))
    if table is None:
        raise InputError("", "No header row names columns x and y, lon and lat, or a cell id such as GRD_ID")
    placing = _placing_columns(table.header)
    if len(placing) == 2 and (ids := _inspire_column(table)) is not None:
        placing = [ids]
    others = [index for index, name in enumerate(table.header) if name and index not in placing]
    if len(others) == 1 and options.field is None:
        [value_column] = others
    else:
        value_column = choose("field", options.field, table.header)
    lines, (*places, cells) = table.columns([*placing, value_column])
    values = table.numbers(cells, lines, options.decimal_mark)
    notes = [f"The values are those of column “{table.header[value_column]}”."]
    if withheld := int(np.isnan(values).sum()):
        notes.append(f"Cells listed without a value are unknown ground: there are {withheld:,}.")
    unlisted = 0 if options.nodata == "empty" else np.nan
    values[values == options.nodata_value] = unlisted
    check_values(values, lambda index: f"Line {lines[index]}")
    if len(places) == 1:
        placed = _from_ids(places[0], lines, options)
    else:
        x, y = (table.numbers(column, lines, options.decimal_mark) for column in places)
        placed = _from_coordinates(x, y, lines, table.header[placing[0]], options)
    grid, columns, rows = _lay_out(placed, lines)

    def read_window(window: Window) -> Floats:
        row, column = rows - window.row_off, columns - window.col_off
        inside = (row >= 0) & (row < window.height) & (column >= 0) & (column < window.width)
        block = np.full((window.height, window.width), unlisted, dtype=float)
        block[row[inside], column[inside]] = values[inside]
        return block

    return Source("csv", grid, options.values, read_window, notes + placed.notes)


def _placing_columns(header: list[str]) -> list[int]:
    x, y, ids = ([i for i, name in enumerate(header) if names.fullmatch(name)][:1] for names in (_X, _Y, _ID))
    return x + y if x and y else ids


def _inspire_column(table: Table) -> int | None:
    """Cell ids say more than x and y do: the size of a cell, and its coordinate system."""
    ids = [index for index, name in enumerate(table.header) if _ID.fullmatch(name)]
    row = table.first_row()
    return next((index for index in ids if index < len(row) and _match_id(row[index].strip())), None)


def _match_id(text: str) -> re.Match[str] | None:
    return _LONG_ID.fullmatch(text) or _SHORT_ID.fullmatch(text)


def _from_ids(ids: list[str], lines: list[int], options: ImportOptions) -> _Cells:
    corners = np.empty((len(ids), 2))
    grids = set()
    for index, (text, line) in enumerate(zip(ids, lines, strict=True)):
        match = _match_id(text)
        if match is None:
            raise InputError(
                f"Line {line}",
                f"“{label(text, 60)}” is not a cell id like CRS3035RES1000mN2684000E4334000 or 1kmN2684E4334",
            )
        code, size, kilo, north, east = match.groups()
        size += "000" if kilo else ""
        # A short id drops as many zeros from its coordinates as its cell size ends in.
        scale = 1 if code else 10 ** (len(size) - len(size.rstrip("0")))
        corners[index] = int(east) * scale, int(north) * scale
        grids.add((code, size))
        if len(grids) > 1:
            raise InputError(f"Line {line}", "This cell differs from the first in size or coordinate system")
    [(code, size)] = grids
    notes = [] if code or options.crs else ["Short cell ids name no coordinate system: EPSG:3035 was used."]
    return _Cells(corners[:, 0], corners[:, 1], float(size), options.wkt(f"EPSG:{code or 3035}"), notes)


def _from_coordinates(x: Floats, y: Floats, lines: list[int], x_name: str, options: ImportOptions) -> _Cells:
    unplaced = ~(np.abs(x) + np.abs(y) < 1e9)
    if unplaced.any():
        raise InputError(f"Line {lines[np.argmax(unplaced)]}", "The row has no usable x and y")
    wkt = options.wkt("EPSG:4326" if x_name.lower().startswith(("lon", "lng")) else None)
    size = options.cell_size or _spacing(x, y)
    offsets = np.array([x.min(), y.min()]) / size
    if options.anchor:
        is_centre = options.anchor == "centre"
    elif _is_whole(offsets - 0.5).all():
        is_centre = True
    elif _is_whole(offsets).all() and size >= 1:  # Grids in degrees often centre cells on round numbers.
        is_centre = False
    else:
        raise InputError("anchor", "Say whether x and y give a cell's lower-left corner or its centre")
    note = f"x and y were read as the {'centres' if is_centre else 'lower-left corners'} of cells {size:,.6g} wide."
    shift = size / 2 if is_centre else 0
    return _Cells(x - shift, y - shift, size, wkt, [note])


def _spacing(x: Floats, y: Floats) -> float:
    gaps = [np.diff(np.unique(axis)) for axis in (x, y)]
    # The mean evens out coordinates that were rounded.
    least = [float(axis[axis < 1.1 * axis.min()].mean()) for axis in gaps if len(axis)]
    if not least or max(least) > 1.1 * min(least):
        raise InputError("cell_size", "The rows' spacing does not show the size of a square cell. Give it")
    return float(np.mean(least))


def _is_whole(values: Floats) -> NDArray[np.bool_]:
    whole: NDArray[np.bool_] = np.abs(values - np.round(values)) <= _OFF_GRID
    return whole


def _lay_out(cells: _Cells, lines: list[int]) -> tuple[Grid, NDArray[np.int64], NDArray[np.int64]]:
    """The grid that holds the cells, and the column and row of each."""
    places = np.column_stack([cells.x - cells.x.min(), cells.y.max() - cells.y]) / cells.size
    astray = ~(_is_whole(places) & (places < 1e9)).all(axis=1)
    if astray.any():
        raise InputError(f"Line {lines[np.argmax(astray)]}", f"The cell is off a grid of size {cells.size:g}")
    columns, rows = np.round(places).astype(np.int64).T
    width, height = int(columns.max()) + 1, int(rows.max()) + 1
    repeated = np.ones(len(lines), dtype=bool)
    repeated[np.unique(rows * width + columns, return_index=True)[1]] = False
    if repeated.any():
        raise InputError(f"Line {lines[np.argmax(repeated)]}", "An earlier row is for the same cell")
    transform = Affine(cells.size, 0, cells.x.min(), 0, -cells.size, cells.y.max() + cells.size)
    return Grid(cells.wkt, transform, width, height), columns, rows
