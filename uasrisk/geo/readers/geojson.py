"""GeoJSON (RFC 7946): a geometry, a feature or a collection of either."""

import re
from collections.abc import Iterator
from typing import Any

from uasrisk.geo.geometry import Kind, Position
from uasrisk.geo.readers import drawing
from uasrisk.geo.readers.drawing import Feature
from uasrisk.geo.readers.figures import Figure, Vertex
from uasrisk.geo.readers.findings import Findings
from uasrisk.inputs import InputError
from uasrisk.text import label, naming, number

_KINDS: dict[str, Kind] = {"point": "point", "linestring": "route", "polygon": "area"}
_WGS84 = re.compile(r"CRS:?84|EPSG[:/][\d.]*[:/]?(4326|4979|4258)\b", re.IGNORECASE)


def read(data: dict[str, Any], found: Findings) -> None:
    drawing.add(_features(data, found), found)


def simple_geometries(geometry: Any) -> Iterator[tuple[Kind, list[list[Vertex]]]]:
    """The single points, lines and polygons within a geometry, each as its path or outline and then its holes."""
    _check_system(geometry)
    type_ = _type(geometry)
    if type_ == "geometrycollection":
        for member in _list(geometry, "geometries"):
            yield from simple_geometries(member)
    elif kind := _KINDS.get(type_.removeprefix("multi")):
        coordinates = _list(geometry, "coordinates")
        for part in coordinates if type_.startswith("multi") else [coordinates]:
            if part not in ([], [[]]):
                lines = {"point": [[part]], "route": [part], "area": part}[kind]
                yield kind, [list(map(_vertex, _nested(line))) for line in _nested(lines)]
    elif geometry is not None:
        raise InputError("", "This is not a GeoJSON geometry")


def _features(data: dict[str, Any], found: Findings) -> Iterator[Feature]:
    for index, member in enumerate(_members(data), start=1):
        properties = _properties(member)
        name = drawing.name_in(properties) or f"Feature {index}"
        found.spend(1)
        with found.leaving_out(name), naming(name):
            _check_system(member)
            figures = []
            for kind, lines in simple_geometries(
                member.get("geometry") if _type(member) == "feature" else member
            ):
                found.spend(sum(map(len, lines)))
                figures.append(Figure.of(kind, lines, "ellipsoid", in_degrees=True))  # RFC 7946, 3.1.1
            if not figures:
                found.note(f"“{name}” has no coordinates and was left out.")
            yield Feature(name, figures, properties)


def _members(data: Any) -> Iterator[Any]:
    if _type(data) == "featurecollection":
        _check_system(data)
        for member in _list(data, "features"):
            yield from _members(member)
    else:
        yield data


def _check_system(member: object) -> None:
    if isinstance(member, dict) and member.get("crs") and not _WGS84.search(str(member["crs"])):
        raise InputError(
            "crs", "The positions must be WGS 84 longitude and latitude. Export them as EPSG:4326"
        )


def _type(member: object) -> str:
    return str(member.get("type")).strip().lower() if isinstance(member, dict) else ""


def _properties(member: object) -> dict[str, Any]:
    properties = member.get("properties") if isinstance(member, dict) else None
    return {key.lower(): value for key, value in properties.items()} if isinstance(properties, dict) else {}


def _list(member: dict[str, Any], key: str) -> list[Any]:
    value = member.get(key)
    if not isinstance(value, list):
        raise InputError(key, f"A {label(member['type'], 30)} must have a list here")
    return value


def _nested(members: object) -> list[Any]:
    if not isinstance(members, list) or not members:
        raise InputError("", "The coordinates are empty, or not nested as this type of geometry needs")
    return members


def _vertex(position: object) -> Vertex:
    numbers = _nested(position)
    if len(numbers) < 2 or any(type(angle) not in (int, float) for angle in numbers[:2]):
        raise InputError("", "A position must be two numbers: longitude, then latitude")
    altitude = numbers[2] if len(numbers) > 2 else None
    return Vertex(Position.checked(*numbers[:2]), None if altitude is None else number(str(altitude)))
