"""GPX: routes, each segment of each track, and single waypoints."""

from uasrisk.geo.geometry import Position
from uasrisk.geo.readers.findings import Findings, Height, make_shape, path
from uasrisk.geo.readers.xml import Element, text_of
from uasrisk.geo.text import label, naming, number
from uasrisk.inputs import InputError


def read(root: Element, found: Findings) -> None:
    for index, route in enumerate(root.findall("rte"), start=1):
        _add_line(_name(route, f"Route {index}"), route.findall("rtept"), found)
    for index, track in enumerate(root.findall("trk"), start=1):
        name = _name(track, f"Track {index}")
        segments = track.findall("trkseg") or [track]
        for part, segment in enumerate(segments, start=1):
            _add_line(name if len(segments) == 1 else f"{name} ({part})", segment.findall("trkpt"), found)
        if len(segments) > 1:
            found.note(f"“{name}” has {len(segments)} segments. The gaps between them are not joined.")
    for index, waypoint in enumerate(root.findall("wpt"), start=1):
        name = _name(waypoint, f"Waypoint {index}")
        positions, heights = _points(name, [waypoint])
        found.add(make_shape(name, path(positions), heights, role=None))


def _name(element: Element, default: str) -> str:
    return label(text_of(element, "name"), 180) or default


def _add_line(name: str, points: list[Element], found: Findings) -> None:
    if points:
        positions, heights = _points(name, points)
        found.add(make_shape(name, path(positions), heights))
    else:
        found.note(f"“{name}” has no points and was left out.")


def _points(name: str, points: list[Element]) -> tuple[list[Position], list[Height]]:
    positions, heights = [], []
    for index, point in enumerate(points, start=1):
        with naming(f"{name}, point {index}"):
            if not {"lat", "lon"} <= point.attrib.keys():
                raise InputError("", "A point needs both lat and lon")
            positions.append(Position.checked(number(point.attrib["lon"]), number(point.attrib["lat"])))
            if elevation := text_of(point, "ele"):
                heights.append(Height("sea_level", number(elevation)))
    return positions, heights
