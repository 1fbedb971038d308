"""A GeoTIFF of counts or densities, in any coordinate system."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.dataset import cell_km2, check_grid
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.meaning import settle
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import Source, check_values, has_code
from uasrisk.inputs import InputError

MAGIC = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
MAX_BLOCK_CELLS = 100_000_000

CONFIDENTIAL = -8888
"""Eurostat's code for a withheld count."""
_DAMAGED = "The GeoTIFF is damaged or incomplete"


@contextmanager
def open_source(path: Path, options: ImportOptions) -> Iterator[Source]:
    # One driver, no files beside this one, and no overviews, which a TIFF can say are kept elsewhere.
    with rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED=False):
        try:
            with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning):
                raster = rasterio.open(path, driver="GTiff", GEOREF_SOURCES="INTERNAL", OVERVIEW_LEVEL="NONE")
        except (RasterioError, CRSError, UnicodeError):
            raise InputError("", _DAMAGED) from None
        with raster:
            _check(raster, options)
            wkt = options.wkt(raster.crs.to_wkt() if raster.crs else None)
            grid = Grid(wkt, raster.transform, raster.width, raster.height)
            withheld = _withheld_codes(raster, options)
            read = partial(_read, raster, options, withheld)
            check_grid(grid)
            meant = settle(_band_name(path, options), options, cell_km2=cell_km2(grid))
            yield Source("geotiff", grid, options.values, read, _notes(withheld, options)).meaning(meant)


def _band_name(path: Path, options: ImportOptions) -> str:
    """A raster that is opened with no overviews hides its bands' names. No cell is read here."""
    band = (options.band or 1) - 1
    try:
        with rasterio.open(path, driver="GTiff", GEOREF_SOURCES="INTERNAL") as raster:
            return " ".join(filter(None, (raster.descriptions[band], raster.units[band])))
    except UnicodeError:
        raise InputError("", _DAMAGED) from None


def _withheld_codes(raster: Any, options: ImportOptions) -> list[float]:
    """A raster has one value for ground with no data: its own, or else the loader's only code."""
    own = raster.nodatavals[(options.band or 1) - 1]
    if own is None and len(options.codes) == 1:
        [own] = options.codes
    is_own = has_code(np.array(options.codes, dtype=float), [] if own in (None, CONFIDENTIAL) else [own])
    return [code for code, plain in zip(options.codes, is_own, strict=True) if not plain]


def _notes(withheld: list[float], options: ImportOptions) -> list[str]:
    most = options.withheld_at_most
    meaning = "unknown ground" if most is None else f"the most that the loader says they can hold, {most:g}"
    return [
        f"Cells with the code {code:g} count as {meaning if code in withheld else 'ground with no value'}."
        for code in options.codes
    ]


def _check(raster: Any, options: ImportOptions) -> None:
    if raster.transform.is_identity or raster.transform.is_degenerate:
        raise InputError("", "The TIFF does not say where on Earth it lies. Export it as a GeoTIFF")
    if (options.band is None and raster.count > 1) or (options.band or 1) > raster.count:
        raise InputError("band", f"Say which band holds the population, from 1 to {raster.count}")
    if "complex" in raster.dtypes[0]:
        raise InputError("", "The raster holds complex numbers, not a population")
    rows, columns = raster.block_shapes[0]
    if rows * columns * raster.count > MAX_BLOCK_CELLS:
        raise InputError("", "The raster is stored in blocks too large to read. Save it with tiles")


def _read(raster: Any, options: ImportOptions, withheld: list[float], window: Window) -> Floats:
    band = options.band or 1
    try:
        stored = raster.read(band, window=window, masked=True)
    except RasterioError:
        raise InputError("", _DAMAGED) from None
    values: Floats = stored.data.astype(float) * raster.scales[band - 1] + raster.offsets[band - 1]
    codes = stored.data.astype(float)
    missing = np.ma.getmaskarray(stored) | np.isnan(values) | has_code(codes, options.codes)
    values[missing] = 0 if options.nodata == "empty" else np.nan
    values[has_code(codes, withheld)] = options.withheld

    def place(index: int) -> str:
        row, column = divmod(index, window.width)
        return f"Row {window.row_off + row + 1}, column {window.col_off + column + 1}"

    check_values(values, place)
    return values
