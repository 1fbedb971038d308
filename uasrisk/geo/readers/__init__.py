"""Reads a planner's flight file. The format is told by the content, never by the file's name."""

from io import BytesIO

from uasrisk import archive
from uasrisk.geo.readers import fpl, geojson, gpx, kml, litchi, plan, poly, shapefile, waypoints, wpml, xml
from uasrisk.geo.readers.findings import Findings
from uasrisk.geo.shapes import FlightFile, Format
from uasrisk.inputs import InputError
from uasrisk.jsonfile import read_json
from uasrisk.text import decode_keeping_strays, has_strays, label, mend, naming

__all__ = ["ACCEPTED", "MAX_BYTES", "read_flight_file"]

MAX_BYTES = 10_000_000
"""The limit on a file, and on what is unpacked from an archive."""

ACCEPTED = (
    "KML or KMZ (DJI missions too), GeoJSON, GPX, a zipped Shapefile, a QGroundControl plan, an ArduPilot waypoint "
    "list, fence or .poly file, a Litchi CSV file or a Garmin flight plan"
)

_UNKNOWN = f"This is not a KML or other flight file. Give {ACCEPTED}"


def read_flight_file(content: bytes) -> FlightFile:
    """Every shape in the file, with a note on whatever was left out. Raises `InputError`."""
    if len(content) > MAX_BYTES:
        raise InputError("", f"The file is larger than the limit of {MAX_BYTES / 1e6:g} MB")
    found = Findings()
    read = _read_archive if content.startswith(archive.MAGIC) else _read_text
    return found.as_file(read(content, found))


def _decode(content: bytes, found: Findings) -> str:
    if has_strays(text := decode_keeping_strays(content)):
        found.note(
            "Some of the file's text is not Unicode, so letters in its names may be wrong. Save it as UTF-8."
        )
    return mend(text)


def _read_text(content: bytes, found: Findings) -> Format:
    if content.startswith(archive.SHAPEFILE_MAGIC):
        raise InputError("", "A Shapefile is several files. Zip its .shp, .shx, .dbf and .prj files together")
    text = _decode(content, found)
    start = text.lstrip()[:1]
    if not start:
        raise InputError("", "The file is empty")
    if start == "<":
        return _read_xml(xml.parse(text), found)
    if waypoints.HEADER.search(text[:1000]):
        waypoints.read(text, found)
        return "qgc_wpl"
    data = read_json(text.encode()) if start == "{" else None
    if isinstance(data, dict) and "mission" in data and ("fileType" in data or "type" not in data):
        plan.read(data, found)
        return "qgc_plan"
    if isinstance(data, dict) and "type" in data:
        geojson.read(data, found)
        return "geojson"
    if data is None and litchi.HEADER.search(text[:5000]):
        litchi.read(content, found)
        return "litchi"
    if data is None and poly.is_outline(text):
        poly.read(text, found)
        return "poly"
    raise InputError("", _UNKNOWN)


def _read_xml(root: xml.Element, found: Findings) -> Format:
    if root.tag == "gpx":
        gpx.read(root, found)
        return "gpx"
    if root.tag == "flight-plan":
        fpl.read(root, found)
        return "garmin_fpl"
    if wpml.is_mission(root):
        wpml.read(root, found)
        return "wpml"
    if root.tag in ("kml", "document", "folder", "placemark"):
        kml.read(root, found)
        return "kml"
    raise InputError("", _UNKNOWN)


def _read_archive(content: bytes, found: Findings) -> Format:
    documents = []
    with archive.open_archive(BytesIO(content), MAX_BYTES) as package:
        if not (package.members(".kml", ".wpml") or package.members(".shp")):
            raise InputError(
                "", "The archive holds no KML, WPML or Shapefile. Upload other formats without zipping"
            )
        for member in package.members(".kml", ".wpml"):
            with naming(name := label(member.filename)):
                package.copy(member, unpacked := BytesIO())
                documents.append((name, xml.parse(_decode(unpacked.getvalue(), found))))
        for member in package.members(".kmz", ".zip", ".gpx", ".geojson", ".plan", ".waypoints"):
            with found.leaving_out(name := label(member.filename)):
                raise InputError(
                    name, "This kind of file is not read from inside an archive. Upload it by itself"
                )
        shapefile.read(package, found)
    return _read_documents(documents, found) if documents else "shapefile"


def _read_documents(documents: list[tuple[str, xml.Element]], found: Findings) -> Format:
    missions = [root for _, root in documents if wpml.is_mission(root)]
    templates = [root for root in missions if not wpml.is_executable(root)]
    has_waylines = len(templates) < len(missions)
    # Templates come first, because only they hold the take-off point.
    for name, root in sorted(documents, key=lambda document: wpml.is_executable(document[1])):
        with naming(name):
            if wpml.is_executable(root):
                wpml.read(root, found, templates)
            elif has_waylines and wpml.is_mission(root):
                wpml.read_home(root, found)
                found.note(
                    "The route is that of the waylines, which the aircraft flies, not of the template."
                )
            else:
                _read_xml(root, found)
    return "wpml" if missions else "kmz"
