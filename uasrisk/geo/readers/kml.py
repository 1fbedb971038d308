"""KML: polygons, lines, tracks and points, in folders and collections of any nesting."""

from typing import NamedTuple

from uasrisk.geo.geometry import MAX_POSITIONS, Position
from uasrisk.geo.readers.findings import Findings, Height, make_shape, marked_role, path
from uasrisk.geo.readers.xml import Element, text_of
from uasrisk.geo.shapes import HeightReference
from uasrisk.geo.text import label, naming, number
from uasrisk.inputs import InputError

_GEOMETRIES = ("polygon", "linearring", "linestring", "track", "point")
_NOT_READ = {"networklink": "Network links", "groundoverlay": "Image overlays", "model": "3D models"}
_REFERENCES: dict[str, HeightReference] = {"relativetoground": "ground", "absolute": "sea_level"}


class Vertex(NamedTuple):
    position: Position
    altitude_m: float | None


def read(root: Element, found: Findings) -> None:
    for tag, things in _NOT_READ.items():
        if root.find(f".//{tag}") is not None:
            found.note(f"{things} in the file were not read.")
    for index, placemark in enumerate(root.iter("placemark"), start=1):
        read_placemark(placemark, f"Placemark {index}", found)


def read_placemark(placemark: Element, default_name: str, found: Findings) -> None:
    name = label(text_of(placemark, "name"), 180) or default_name
    role = marked_role(text_of(placemark, "extendeddata/data[@name='role']/value"))
    elements = _geometries(placemark)
    if not elements:
        found.note(f"“{name}” has no geometry and was left out.")
    for index, element in enumerate(elements, start=1):
        title = name if len(elements) == 1 else f"{name} ({index})"
        with naming(title):
            outline, *holes = _lines(element)
        if not outline:
            found.note(f"“{title}” has no coordinates and was left out.")
            continue
        heights = _heights(element, outline)
        lines = [[vertex.position for vertex in line] for line in (outline, *holes) if line]
        if element.tag == "point" and len(outline) == 1:
            found.add(make_shape(title, path(lines[0]), heights, role=None))
        elif element.tag in ("polygon", "linearring"):
            found.add(make_shape(title, {"type": "Polygon", "coordinates": lines}, heights, role))
        else:
            found.add(make_shape(title, path(lines[0]), heights))
            if len(outline) > 3 and outline[0].position == outline[-1].position:
                found.note(
                    f"“{title}” is a closed line. It is read as a route, without the ground inside it."
                )


def vertices(element: Element) -> list[Vertex]:
    """Tuples are set apart by white space, which people also leave around their commas."""
    text = " ".join(part.text or "" for part in element.iter("coordinates"))
    tuples = " ".join(text.split()).replace(" ,", ",").replace(", ", ",").split(maxsplit=MAX_POSITIONS)
    if len(tuples) > MAX_POSITIONS:
        raise InputError("", f"A shape may have at most {MAX_POSITIONS:,} positions")
    return [_vertex(entry.rstrip(",").split(",")) for entry in tuples]


def _geometries(parent: Element) -> list[Element]:
    return [
        element
        for child in parent
        for element in ([child] if child.tag in _GEOMETRIES else _geometries(child))
        if child.tag != "placemark"
    ]


def _lines(element: Element) -> list[list[Vertex]]:
    """The outline or path, then any holes."""
    if element.tag == "track":
        return [[_vertex((coord.text or "").split()) for coord in element.iter("coord") if coord.text]]
    if element.tag != "polygon":
        return [vertices(element)]
    outer = element.findall("outerboundaryis//coordinates")
    inner = element.findall("innerboundaryis//coordinates")
    if len(outer) > 1 or (not outer and vertices(element)):
        raise InputError("", "A polygon must have exactly one outer boundary")
    return [vertices(ring) for ring in (*outer, *inner)] or [[]]


def _vertex(fields: list[str]) -> Vertex:
    if len(fields) not in (2, 3):
        raise InputError(
            "",
            f"“{label(','.join(fields), 60)}” is not longitude,latitude or longitude,latitude,altitude. "
            "KML needs decimal points, and spaces between positions",
        )
    lon, lat, *altitude = map(number, fields)
    return Vertex(Position.checked(lon, lat), altitude[0] if altitude else None)


def _heights(element: Element, line: list[Vertex]) -> list[Height]:
    mode = text_of(element, "altitudemode").lower()
    if not mode or mode.startswith("clamp"):  # Such a shape is drawn on the ground, whatever its altitudes.
        return []
    reference = _REFERENCES.get(mode, "unknown")
    return [Height(reference, vertex.altitude_m) for vertex in line if vertex.altitude_m is not None]
