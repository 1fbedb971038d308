"""Reads a planner's flight file. The format is told by the content, never by the file's name."""

from io import BytesIO

from uasrisk.geo import archive
from uasrisk.geo.readers import geojson, gpx, kml, plan, waypoints, wpml, xml
from uasrisk.geo.readers.findings import Findings
from uasrisk.geo.shapes import FlightFile, Format
from uasrisk.geo.text import decode, label, naming
from uasrisk.inputs import InputError
from uasrisk.jsonfile import read_json

__all__ = ["MAX_BYTES", "read_flight_file"]

MAX_BYTES = 10_000_000
"""The limit on a file, and on what is unpacked from a KMZ."""

_UNKNOWN = "This is not a KML, KMZ, GeoJSON, GPX, QGroundControl plan or QGC WPL waypoint file"


def read_flight_file(content: bytes) -> FlightFile:
    """Every shape in the file, with a note on whatever was left out. Raises `InputError`."""
    if len(content) > MAX_BYTES:
        raise InputError("", f"The file is larger than the limit of {MAX_BYTES / 1e6:g} MB")
    found = Findings()
    read = _read_kmz if content.startswith(archive.MAGIC) else _read_text
    return found.as_file(read(content, found))


def _read_text(content: bytes, found: Findings) -> Format:
    text = decode(content)
    start = text.lstrip()[:1]
    if not start:
        raise InputError("", "The file is empty")
    if start == "<":
        return _read_xml(xml.parse(text), found)
    if waypoints.HEADER.search(text[:1000]):
        waypoints.read(text, found)
        return "qgc_wpl"
    data = read_json(text.encode()) if start == "{" else None
    if isinstance(data, dict) and "mission" in data:
        plan.read(data, found)
        return "qgc_plan"
    if isinstance(data, dict) and "type" in data:
        geojson.read(data, found)
        return "geojson"
    raise InputError("", _UNKNOWN)


def _read_xml(root: xml.Element, found: Findings) -> Format:
    if root.tag == "gpx":
        gpx.read(root, found)
        return "gpx"
    if wpml.is_mission(root):
        wpml.read(root, found)
        return "wpml"
    if root.tag in ("kml", "document", "folder", "placemark"):
        kml.read(root, found)
        return "kml"
    raise InputError("", _UNKNOWN)


def _read_kmz(content: bytes, found: Findings) -> Format:
    documents = []
    with archive.open_archive(BytesIO(content), MAX_BYTES) as kmz:
        for member in kmz.members(".kml", ".wpml"):
            with naming(name := label(member.filename)):
                kmz.copy(member, unpacked := BytesIO())
                documents.append((name, xml.parse(decode(unpacked.getvalue()))))
    if not documents:
        raise InputError("", "The archive holds no KML or WPML file")
    has_waylines = any(wpml.is_executable(root) for _, root in documents)
    formats = set()
    # Templates come first, because only they hold the take-off point.
    for name, root in sorted(documents, key=lambda document: wpml.is_executable(document[1])):
        with naming(name):
            if has_waylines and wpml.is_mission(root) and not wpml.is_executable(root):
                wpml.read_home(root, found)
                found.note(
                    "The route is that of the waylines, which the aircraft flies, not of the template."
                )
            else:
                formats.add(_read_xml(root, found))
    return "wpml" if "wpml" in formats else "kmz"
