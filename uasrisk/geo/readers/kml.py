"""KML 2.2 and 2.3 with Google's `gx` extensions: polygons, lines, tracks and points, at any nesting."""

from collections.abc import Iterator
from dataclasses import replace

from uasrisk.geo.geometry import MAX_POSITIONS, Kind, Position
from uasrisk.geo.readers import drawing
from uasrisk.geo.readers.drawing import Feature
from uasrisk.geo.readers.figures import Figure, Vertex
from uasrisk.geo.readers.findings import Findings, LimitError
from uasrisk.geo.readers.xml import Element, flag, text_of
from uasrisk.geo.shapes import HeightReference
from uasrisk.inputs import InputError
from uasrisk.text import label, naming, number

_KINDS: dict[str, Kind] = {
    "polygon": "area",
    "linearring": "area",
    "linestring": "route",
    "track": "route",
    "multitrack": "route",
    "point": "point",
}
_NOT_READ = {
    "groundoverlay": "Image overlays",
    "model": "3D models",
    "tour": "Tours",
    "update": "Updates",
}
_REFERENCES: dict[str, HeightReference] = {"relativetoground": "ground", "absolute": "sea_level"}


def read(root: Element, found: Findings) -> None:
    drawing.add(_features(root, found), found)


def _features(root: Element, found: Findings) -> Iterator[Feature]:
    for link in root.iter("networklink"):
        found.warn(
            f"The network link to “{label(text_of(link, './/href'), 100)}” was not followed. "
            "If it leads outside this file to a part of the flight, upload that too."
        )
    for tag, things in _NOT_READ.items():
        if root.find(f".//{tag}") is not None:
            found.note(f"{things} in the file were not read.")
    for index, (placemark, folder) in enumerate(_placemarks(root, Feature("")), start=1):
        properties = {
            data.get("name", "").lower(): text_of(data, "value") or (data.text or "").strip()
            for data in placemark.iterfind("extendeddata//*[@name]")
        }
        name = label(text_of(placemark, "name"), 180) or drawing.name_in(properties) or f"Placemark {index}"
        yield replace(
            folder, name=name, figures=list(_figures(placemark, name, found)), properties=properties
        )


def vertices(element: Element) -> list[Vertex]:
    """Tuples are set apart by white space, which people also leave around their commas."""
    text = " ".join(part.text or "" for part in element.iter("coordinates"))
    tuples = " ".join(text.split()).replace(" ,", ",").replace(", ", ",").split(maxsplit=MAX_POSITIONS)
    if len(tuples) > MAX_POSITIONS:
        raise LimitError("", f"A shape may have at most {MAX_POSITIONS:,} positions")
    return [_vertex(entry.rstrip(",").split(",")) for entry in tuples]


def _placemarks(element: Element, around: Feature) -> Iterator[tuple[Element, Feature]]:
    """Each placemark, with what its folders say of it. KML 2.0 lets a file give placemarks a tag of its own."""
    if flag(element, "visibility") is False:
        around = replace(around, hidden=True)
    if element.tag == "placemark" or any(_is_geometry(child) for child in element):
        yield element, around
    if element.tag == "folder":
        around = replace(around, groups=[label(text_of(element, "name")), *around.groups])
    for child in element:
        if (
            (len(child) or child.tag == "placemark")
            and child.tag not in _NOT_READ
            and not _is_geometry(child)
        ):
            yield from _placemarks(child, around)


def _is_geometry(element: Element) -> bool:
    return element.tag in _KINDS or element.tag == "multigeometry"


def _figures(placemark: Element, name: str, found: Findings) -> Iterator[Figure]:
    geometries = list(_geometries(placemark, _mode(placemark)))
    if not geometries:
        found.spend(1)
        found.note(f"“{name}” has no geometry and was left out.")
    if any(
        len(tracks.findall("track")) > 1 and not _is_joined(tracks) for tracks in placemark.iter("multitrack")
    ):
        found.note(f"“{name}” has several tracks. The gaps between them are not joined.")
    for index, (element, mode) in enumerate(geometries, start=1):
        title = name if len(geometries) == 1 else f"{name} ({index})"
        with found.leaving_out(title), naming(title):
            lines = _lines(element)
            found.spend(sum(map(len, lines)))
            if not lines[0]:
                found.note(f"“{title}” has no coordinates and was left out.")
                continue
            figure = _figure(element, lines, mode)
            if not mode and (top_m := max(vertex.altitude_m or 0 for vertex in lines[0])) > 0:
                found.note(
                    f"“{title}” has altitudes up to {top_m:g} m, but is clamped to the ground. They were not used."
                )
            yield figure


def _geometries(parent: Element, mode: str) -> Iterator[tuple[Element, str]]:
    """Each single geometry with its altitude mode, which a collection hands down to those with none."""
    for child in parent if parent.tag == "multigeometry" else filter(_is_geometry, parent):
        own = _mode(child) or mode
        if child.tag not in _KINDS or (child.tag == "multitrack" and not _is_joined(child)):
            yield from _geometries(child, own)
        else:
            inner = {_mode(part) or own for part in child.iter() if part.tag in ("linearring", "track")} - {
                ""
            }
            yield child, "mixed" if len(inner) > 1 else next(iter(inner), own)


def _is_joined(tracks: Element) -> bool:
    return bool(flag(tracks, "interpolate"))


def _mode(element: Element) -> str:
    """Empty for a shape that is drawn on the ground, whatever its altitudes."""
    modes = [*element.findall("seaflooraltitudemode"), *element.findall("altitudemode")]
    texts = ((mode.text or "").strip().lower() for mode in modes)
    return next((text for text in texts if text and not text.startswith("clamp")), "")


def _figure(element: Element, lines: list[list[Vertex]], mode: str) -> Figure:
    kind = "route" if element.tag == "point" and len(lines[0]) > 1 else _KINDS[element.tag]
    reference = _REFERENCES.get(mode, "unknown") if mode else None
    # KML 2.2, 6.3.3: a polygon on the ground is drawn in the plate carrée plane.
    return Figure.of(kind, lines, reference, in_degrees=element.tag == "polygon" and not mode)


def _lines(element: Element) -> list[list[Vertex]]:
    """The outline or path, then any holes."""
    if element.tag in ("track", "multitrack"):
        fields = ((coord.text or "").split() for coord in element.iter("coord"))
        lines = [[_vertex(each) for each in fields if each]]
    elif element.tag == "polygon":
        outer = element.findall("outerboundaryis//coordinates")
        inner = element.findall("innerboundaryis//coordinates")
        if len(outer) > 1 or (not outer and vertices(element)):
            raise InputError("", "A polygon must have exactly one outer boundary")
        lines = [vertices(ring) for ring in (*outer, *inner)] or [[]]
    else:
        lines = [vertices(element)]
    offsets = [
        number(text) for offset in element.iter("altitudeoffset") if (text := (offset.text or "").strip())
    ]
    if not offsets:
        return lines
    return [[Vertex(v.position, (v.altitude_m or 0) + max(offsets)) for v in line] for line in lines]


def _vertex(fields: list[str]) -> Vertex:
    if len(fields) not in (2, 3):
        raise InputError(
            "",
            f"“{label(','.join(fields), 60)}” is not longitude,latitude or longitude,latitude,altitude. "
            "KML needs decimal points, and spaces between positions",
        )
    lon, lat, *altitude = map(number, fields)
    return Vertex(Position.checked(lon, lat), altitude[0] if altitude else None)
