"""Every Shapefile in a zip archive, in the coordinate system that its `.prj` file names."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from uasrisk.archive import Archive
from uasrisk.geo.earth import Floats, parts
from uasrisk.geo.geometry import MAX_POSITIONS, Kind, Position
from uasrisk.geo.readers import drawing
from uasrisk.geo.readers.drawing import Feature
from uasrisk.geo.readers.figures import Figure, Vertex
from uasrisk.geo.readers.findings import Findings, LimitError
from uasrisk.geo.shapes import MAX_SHAPES, HeightReference
from uasrisk.inputs import InputError
from uasrisk.text import decode, label, naming

_KINDS: dict[str, Kind] = {"Point": "point", "LineString": "route", "Polygon": "area"}
_EDGE_M = 2000
"""Over this length, a line that is straight on a map is within 0.25 m of the geodesic up to 70° of latitude."""
_AREA_OF_USE_SLACK_DEG = 3


def read(archive: Archive, found: Findings) -> None:
    features: list[Feature] = []
    for member in archive.members(".shp"):
        layer = label(PurePosixPath(member.filename).stem, 160)
        with found.leaving_out(layer), naming(label(member.filename)), TemporaryDirectory() as folder:
            features += list(
                _features(archive.unpack_shapefile(member.filename[:-4], Path(folder)), layer, found)
            )
    drawing.add(features, found)


def _features(file: Path, layer: str, found: Findings) -> Iterator[Feature]:
    system, outlines, table = _contents(file)
    to_wgs84 = _transformer(system, found)
    for index, outline in enumerate(outlines):
        properties = {key.lower(): column[index] for key, column in table.items()}
        name = drawing.name_in(properties) or (layer if len(outlines) == 1 else f"{layer} {index + 1}")
        found.spend(shapely.count_coordinates(outline))
        with found.leaving_out(name), naming(name):
            if outline is None:
                raise InputError("", "Its outline is empty or damaged")
            figures = [_figure(part, system, to_wgs84, found) for part in parts(outline)]
            yield Feature(name, figures, properties, groups=[layer])


def _contents(file: Path) -> tuple[CRS, list[BaseGeometry | None], dict[str, list[Any]]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            system, outlines, table = _read_layer(file)
            geometries = list(shapely.from_wkb(outlines, on_invalid="fix"))
        crs = CRS(system) if system else None
    except (RuntimeError, ShapelyError, ValueError, LookupError, TypeError):  # GDAL and PROJ raise the first.
        raise InputError("", "The Shapefile is damaged or incomplete") from None
    if crs is None:
        raise InputError("", "Nothing names the coordinate system. Zip the Shapefile with its .prj file")
    if len(geometries) > MAX_SHAPES:
        raise LimitError("", f"A file may hold at most {MAX_SHAPES} shapes")
    return crs, geometries, table


def _read_layer(file: Path) -> tuple[str | None, Any, dict[str, list[Any]]]:
    import pyogrio  # Slow to import, and most files are of other kinds.

    def read_as(encoding: str | None) -> tuple[str | None, Any, dict[str, list[Any]]]:
        meta, _, outlines, columns = pyogrio.raw.read(file, encoding=encoding, max_features=MAX_SHAPES + 1)
        return (
            meta["crs"],
            outlines,
            {name: c.tolist() for name, c in zip(meta["fields"], columns, strict=True)},
        )

    if file.with_suffix(".cpg").exists():
        with suppress(UnicodeError, LookupError):
            return read_as(None)
    # Latin-1 keeps every byte, so that the text can be decoded as that of any other file is.
    system, outlines, table = read_as("ISO-8859-1")
    return system, outlines, {name: list(map(_decoded, column)) for name, column in table.items()}


def _decoded(cell: object) -> object:
    return decode(cell.encode("latin-1")) if isinstance(cell, str) else cell


def _transformer(system: CRS, found: Findings) -> Transformer:
    try:
        # Without a known shift between the datums, positions could be hundreds of metres out.
        transformer = Transformer.from_crs(system.to_2d(), 4326, always_xy=True, allow_ballpark=False)
    except ProjError:
        raise InputError(
            "", f"“{label(system.name, 60)}” cannot be converted to WGS 84 accurately. Export it as EPSG:4326"
        ) from None
    if system.to_epsg() != 4326:
        found.note(f"The positions were converted from “{label(system.name, 60)}”. Check them on the map.")
    return transformer


def _figure(part: BaseGeometry, system: CRS, to_wgs84: Transformer, found: Findings) -> Figure:
    if not np.isfinite(shapely.get_coordinates(part)).all():
        raise InputError("", "Its outline is empty or damaged")
    lines = [part.exterior, *part.interiors] if isinstance(part, shapely.Polygon) else [part]
    if system.is_projected:
        step = _EDGE_M / system.axis_info[0].unit_conversion_factor
        found.spend(int(min(part.length / step, 3 * MAX_POSITIONS)))
        lines = [line.segmentize(step) if line.length > step else line for line in lines]
    vertices = [_vertices(shapely.get_coordinates(line, include_z=True), to_wgs84) for line in lines]
    _check_within(system, vertices[0][0].position)
    has_heights = any(vertex.altitude_m for line in vertices for vertex in line)
    reference: HeightReference | None = "unknown" if has_heights else None
    return Figure.of(_KINDS[part.geom_type], vertices, reference, in_degrees=system.is_geographic)


def _vertices(points: Floats, to_wgs84: Transformer) -> list[Vertex]:
    lon, lat = to_wgs84.transform(points[:, 0].tolist(), points[:, 1].tolist())
    altitudes = [z if np.isfinite(z) else None for z in points[:, 2].tolist()]
    return [Vertex(Position.checked(x, y), z) for x, y, z in zip(lon, lat, altitudes, strict=True)]


def _check_within(system: CRS, position: Position) -> None:
    if area := system.area_of_use:
        slack, width = _AREA_OF_USE_SLACK_DEG, (area.east - area.west) % 360 or 360
        across = (position.lon - area.west + slack) % 360 <= width + 2 * slack
        if not (across and area.south - slack <= position.lat <= area.north + slack):
            raise InputError(
                "",
                f"It lies at {position}, far outside the area of “{label(system.name, 60)}”. Check the .prj file",
            )
