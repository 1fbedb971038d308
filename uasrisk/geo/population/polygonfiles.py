"""Polygons with a value each, from a GeoPackage, a GeoJSON file or a zipped Shapefile.

GDAL follows references that such files can hold. So it never sees GeoJSON, sees a GeoPackage only when that
holds plain tables, and sees a Shapefile only under names of our own.
"""

import json
import re
import shutil
import sqlite3
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import pyogrio
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError
from shapely.errors import ShapelyError

from uasrisk.archive import open_archive
from uasrisk.geo.earth import Floats
from uasrisk.geo.population.fields import Totals, choose_field
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import MAX_VALUE, NO_VALUE, Format, choose, has_code
from uasrisk.inputs import InputError
from uasrisk.text import label, naming, number

GEOPACKAGE_MAGIC = b"SQLite format 3\0"
MAX_POLYGONS = 1_000_000
MAX_UNPACKED_BYTES = 1_000_000_000

_PAGE = 50_000
_SPATIAL_INDEX = re.compile(r"""CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w ,]+\)""", re.IGNORECASE)


class Features(NamedTuple):
    format: Format
    geometries: NDArray[np.object_]
    """`None` for a feature with no readable geometry."""
    values: Floats
    field: str
    wkt: str


def read_geopackage(path: Path, options: ImportOptions) -> Features:
    with TemporaryDirectory() as folder:
        copy = shutil.copyfile(path, Path(folder, "upload.gpkg"))
        layers = _plain_layers(copy)
        return _read_layer(
            "geopackage", f"GPKG:{copy}", layers[choose("layer", options.layer, layers)], options
        )


def read_zipped_shapefile(path: Path, options: ImportOptions) -> Features:
    with open_archive(path, MAX_UNPACKED_BYTES) as archive, TemporaryDirectory() as folder:
        stems = [member.filename[:-4] for member in archive.members(".shp")]
        if not stems:
            raise InputError("", "The archive holds no Shapefile")
        stem = stems[choose("layer", options.layer, [Path(stem).name for stem in stems])]
        shapes = archive.unpack_shapefile(stem, Path(folder))
        return _read_layer("shapefile", str(shapes), "upload", options)


def read_geojson(text: str, options: ImportOptions) -> Features:
    try:
        data = json.loads(text)
        _check_count(len(data["features"]))
        properties = [dict(feature["properties"] or {}) for feature in data["features"]]
        outlines = [json.dumps(feature["geometry"]) for feature in data["features"]]
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}", f"This is not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("", "The JSON is nested too deeply") from None
    except (KeyError, TypeError, ValueError):
        raise InputError("", "This is not a collection of features with geometry and properties") from None
    columns: dict[str, list[Any]] = defaultdict(list)
    for feature in properties:
        for name, value in feature.items():
            columns[name].append(value)
    fields = list(columns)
    field = fields[choose_field(fields, lambda: _totals(columns.items(), options), options)]
    code = re.search(r"EPSG[:/][\d.]*[:/]?\b(\d{4,7})\b", str(data.get("crs")), re.IGNORECASE)
    return Features(
        "geojson",
        shapely.from_geojson(np.array(outlines, dtype=object), on_invalid="ignore"),
        _numbers([feature.get(field) for feature in properties]),
        field,
        options.wkt(f"EPSG:{code[1] if code else 4326}"),
    )


def _plain_layers(path: Path) -> list[str]:
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            # Views and virtual tables are the ones with no pages of their own.
            computed = database.execute(
                "SELECT sql FROM sqlite_master WHERE lower(type) NOT IN ('trigger', 'index') "
                "AND (NOT coalesce(rootpage, 0) OR sql NOT LIKE 'CREATE TABLE%')"
            )
            if not all(_SPATIAL_INDEX.fullmatch(str(sql)) for [sql] in computed):
                raise InputError(
                    "", "The GeoPackage holds views or virtual tables. Export the layer by itself"
                )
            layers = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'features'")
            return [str(name) for [name] in layers]
    except sqlite3.Error:
        raise InputError("", "This database is damaged, or is not a GeoPackage") from None


def _read_layer(format_: Format, path: str, layer: str, options: ImportOptions) -> Features:
    try:
        with warnings.catch_warnings(action="ignore"):
            info = pyogrio.read_info(path, layer=layer, force_feature_count=True)
            _check_count(info["features"])
            fields, columns = list(info["fields"]), _columns(path, layer, info["features"])
            field = fields[choose_field(fields, lambda: _totals(columns, options), options)]
            _, _, outlines, [values] = pyogrio.raw.read(path, layer=layer, columns=[field], force_2d=True)
        geometries = shapely.from_wkb(outlines, on_invalid="ignore")
    except (DataSourceError, DataLayerError, ShapelyError, UnicodeError):
        raise InputError("", "The polygons cannot be read: the file is damaged or incomplete") from None
    return Features(format_, geometries, _numbers(values.tolist()), field, options.wkt(info["crs"]))


def _columns(path: str, layer: str, features: int) -> Iterator[tuple[str, list[Any]]]:
    """Each field's values, a page at a time."""
    for start in range(0, features, _PAGE):
        page = {"skip_features": start, "max_features": _PAGE, "read_geometry": False}
        meta, _, _, columns = pyogrio.raw.read(path, layer=layer, **page)
        yield from zip(meta["fields"], (column.tolist() for column in columns), strict=True)


def _totals(columns: Iterable[tuple[str, Sequence[Any]]], options: ImportOptions) -> Totals:
    totals: dict[str, float] = {}
    for name, cells in columns:
        values = np.array([_any_number(cell) for cell in cells], dtype=float)
        if not np.isnan(values).all():
            counts = (values >= 0) & (values <= MAX_VALUE) & ~has_code(values, options.codes)
            totals[name] = totals.get(name, 0) + float(values[counts].sum())
    return totals


def _any_number(cell: object) -> float:
    """For a total that only helps to choose a field. The chosen one is read strictly afterwards."""
    if isinstance(cell, int | float | str) and not isinstance(cell, bool):
        with suppress(InputError):
            return number(
                re.sub(r"[\s'’]|(?<=\d)[.,](?=\d{3}\b)", "", cell) if isinstance(cell, str) else str(cell)
            )
    return np.nan


def _check_count(features: int) -> None:
    if not 0 < features <= MAX_POLYGONS:
        raise InputError("", f"A layer must have from 1 to {MAX_POLYGONS:,} polygons, not {features:,}")


def _numbers(values: list[Any]) -> Floats:
    numbers = np.full(len(values), np.nan)
    for index, value in enumerate(values):
        if isinstance(value, float):
            numbers[index] = value
        elif value is not None and not NO_VALUE.fullmatch(text := label(value)):
            with naming(f"Feature {index + 1}"):
                if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
                    raise InputError("", f"“{text}” could be thousands or a fraction. Store it as a number")
                numbers[index] = number(text)
    return numbers
