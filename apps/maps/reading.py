"""Turns what a person uploads, types or draws into shapes, and says in words what each one is."""

from typing import Any, NamedTuple

from django.core.files import File
from django.template.defaultfilters import pluralize

from uasrisk.display import show
from uasrisk.geo.coordinates import doubtful_legs, parse_positions
from uasrisk.geo.geometry import Kind, Position
from uasrisk.geo.readers import MAX_BYTES, read_flight_file
from uasrisk.geo.shapes import HEIGHT_REFERENCES, MAX_SHAPES, FlightFile, Format, Shape
from uasrisk.inputs import InputError, Problem
from uasrisk.jsonfile import read_json
from uasrisk.text import label

FORMATS: dict[Format, str] = {
    "kml": "a KML file",
    "kmz": "a KMZ file",
    "wpml": "a DJI mission",
    "geojson": "a GeoJSON file",
    "gpx": "a GPX file",
    "qgc_plan": "a QGroundControl plan",
    "qgc_wpl": "a waypoint list",
    "shapefile": "a zipped Shapefile",
    "poly": "a list of corners",
    "litchi": "a Litchi mission",
    "garmin_fpl": "a Garmin flight plan",
}
_MAX_DOUBTS = 4


class Reading(NamedTuple):
    shapes: list[Shape]
    notes: list[str]
    message: str
    alarm: str = ""
    """Names the parts of a file that could not be read, or a likely slip in typing. The editor shows it as an error."""


def flight_in(file: "File[Any]") -> FlightFile:
    return read_flight_file(file.read(MAX_BYTES + 1))


def from_file(file: "File[Any]", *, home_legs: bool = True) -> Reading:
    """The legs to and from home are flown too, so they are added unless the planner says otherwise."""
    flight, name = flight_in(file), label(file.name, 80)
    shapes, notes = flight.shapes + flight.home_legs * home_legs, list(flight.notes)
    if flight.home_legs:
        notes.append(f"The legs to and from home were {'added to the shapes' if home_legs else 'left out'}.")
    return Reading(
        shapes,
        [f"{name}: {note}" for note in notes],
        f"Read {len(shapes)} shape{pluralize(len(shapes))} from {name}, {FORMATS[flight.format]}.",
        _alarm(flight.left_out, name),
    )


def from_text(text: str, kind: Kind) -> Reading:
    """One area or route through all the positions, or a point at each."""
    typed = parse_positions(text)
    positions = [list(position) for position in typed]
    if not positions:
        raise InputError("", "Type at least one position")
    if kind == "point" and len(positions) > MAX_SHAPES:
        raise InputError("", f"At most {MAX_SHAPES} points can be added")
    geometries: dict[Kind, list[dict[str, Any]]] = {
        "area": [{"type": "Polygon", "coordinates": [positions]}],
        "route": [{"type": "LineString", "coordinates": positions}],
        "point": [{"type": "Point", "coordinates": position} for position in positions],
    }
    doubts = doubtful_legs(typed, closed=kind == "area")[:_MAX_DOUBTS]
    try:
        shapes = [_shape({"geometry": geometry}) for geometry in geometries[kind]]
    except InputError as error:
        raise InputError.of([*error.problems, *(Problem("", doubt) for doubt in doubts)]) from None
    return Reading(shapes, doubts, f"Added {len(shapes)} {kind}{pluralize(len(shapes))}.", " ".join(doubts))


def from_drawing(text: str) -> Reading:
    shape = _shape(read_json(text.encode()))
    return Reading([shape], [], f"Added the {shape.geometry.kind}.")


def summary(shape: Shape) -> str:
    match shape.geometry.kind:
        case "area":
            facts = [f"Area of {show(shape.area_km2)} km²"]
        case "route":
            facts = [f"Route of {show(shape.length_m / 1000)} km"]
        case "point":
            facts = [f"Point at {Position(*shape.geometry.coordinates)}"]
    if shape.margin_m:
        facts.append(f"flown up to {show(shape.margin_m, 'up')} m outside it")
    facts += [
        f"up to {show(height_m, 'up')} m above {HEIGHT_REFERENCES[level]}"
        for level, height_m in shape.heights_m.items()
    ]
    if shape.home_elevations_m:
        facts.append(f"so {show(shape.climb_m, 'up')} m above the take-off point at most")
    if shape.speed_mps:
        facts.append(f"at up to {show(shape.speed_mps, 'up')} m/s")
    return ", ".join(facts)


def row(shape: Shape) -> dict[str, Any]:
    """A shape as the editor lists it."""
    return {"shape": shape.model_dump(), "summary": summary(shape)}


def reasons(error: InputError) -> str:
    return " ".join(f"{str(problem).removesuffix('.')}." for problem in error.problems[:3])


def _alarm(left_out: list[str], file_name: str) -> str:
    if not left_out:
        return ""
    names = ", ".join(f"“{name}”" for name in left_out[:5]) + (" and more" if len(left_out) > 5 else "")
    return (
        f"{len(left_out)} part{pluralize(len(left_out))} of {file_name} could not be read, and "
        f"{pluralize(len(left_out), 'is,are')} missing from the map: {names}. The notes under the map say why."
    )


def _shape(data: object) -> Shape:
    try:
        return Shape.parse(data)
    except InputError as error:
        raise InputError("", error.problems[0].reason) from None
