"""GeoJSON (RFC 7946): a geometry, a feature or a collection of either."""

import re
from collections.abc import Iterator
from typing import Any

from uasrisk.geo.readers.findings import Findings, Height, make_shape, marked_role
from uasrisk.geo.text import label
from uasrisk.inputs import InputError

_TYPES = {name.lower(): name for name in ("Point", "LineString", "Polygon")}
_WGS84 = re.compile(r"CRS:?84|EPSG[:/][\d.]*[:/]?(4326|4979|4258)\b", re.IGNORECASE)


def read(data: dict[str, Any], found: Findings) -> None:
    if data.get("crs") and not _WGS84.search(str(data["crs"])):
        raise InputError(
            "crs", "The positions must be WGS 84 longitude and latitude. Export them as EPSG:4326"
        )
    members = _list(data, "features") if _type(data) == "featurecollection" else [data]
    for index, member in enumerate(members, start=1):
        properties = _properties(member)
        name = label(properties.get("name") or "", 180) or f"Feature {index}"
        geometries = list(_simple(member.get("geometry") if _type(member) == "feature" else member, name))
        if not geometries:
            found.note(f"“{name}” has no coordinates and was left out.")
        for part, geometry in enumerate(geometries, start=1):
            title = name if len(geometries) == 1 else f"{name} ({part})"
            _add(title, geometry, properties, found)


def _add(name: str, geometry: dict[str, Any], properties: dict[str, Any], found: Findings) -> None:
    heights = [Height("ellipsoid", height) for height in _heights(geometry["coordinates"])]
    role = None if geometry["type"] == "Point" else marked_role(properties.get("role"))
    found.add(make_shape(name, geometry, heights, role))
    if "radius" in properties:
        found.note(f"“{name}” has a radius, which is not part of GeoJSON and was not read.")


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


def _simple(geometry: Any, name: str) -> Iterator[dict[str, Any]]:
    """The single points, lines and polygons within a geometry."""
    kind = _type(geometry)
    if kind == "geometrycollection":
        for member in _list(geometry, "geometries"):
            yield from _simple(member, name)
    elif single := _TYPES.get(kind.removeprefix("multi")):
        coordinates = _list(geometry, "coordinates")
        for part in coordinates if kind.startswith("multi") else [coordinates]:
            if part not in ([], [[]]):
                yield {"type": single, "coordinates": part}
    elif geometry is not None:
        raise InputError(name, "This is not a GeoJSON geometry")


def _heights(coordinates: object) -> Iterator[float]:
    match coordinates:
        case [int() | float(), int() | float(), int() | float() as height, *_]:
            yield height
        case list():
            for member in coordinates:
                yield from _heights(member)
