"""DJI WPML: a KML dialect in which each folder of numbered points is a route."""

from uasrisk.geo.geometry import Position
from uasrisk.geo.readers import kml
from uasrisk.geo.readers.findings import Findings, Height, make_shape, path
from uasrisk.geo.readers.xml import Element, text_of
from uasrisk.geo.shapes import HeightReference
from uasrisk.geo.text import naming, number
from uasrisk.inputs import InputError

_REFERENCES: dict[str, HeightReference] = {
    "relativetostartpoint": "take_off",
    "wgs84": "ellipsoid",
    "egm96": "sea_level",
    "abovegroundlevel": "ground",
    "realtimefollowsurface": "ground",
}


def is_mission(root: Element) -> bool:
    return root.find(".//missionconfig") is not None


def is_executable(root: Element) -> bool:
    """Waylines are what the aircraft flies. A template is what they were made from."""
    return root.find(".//waylineid") is not None


def read_home(root: Element, found: Findings) -> None:
    if text := text_of(root, ".//takeoffrefpoint"):
        with naming("takeOffRefPoint"):
            fields = text.split(",")
            if len(fields) not in (2, 3):
                raise InputError("", "This must be latitude,longitude,height")
            home = Position.checked(lat=number(fields[0]), lon=number(fields[1]))
        found.home = home if any(home) else None


def read(root: Element, found: Findings) -> None:
    read_home(root, found)
    routes = []
    for index, folder in enumerate(root.iterfind(".//placemark/.."), start=1):
        name = f"Wayline {index}"
        waypoints = []
        for placemark in folder.findall("placemark"):
            if placemark.find("point") is None:
                kml.read_placemark(placemark, f"Mapping outline {index}", found)
                found.note("A mapping outline comes without its flight lines, which can run outside it.")
            else:
                waypoints.append(placemark)
        if waypoints:
            with naming(name):
                positions, heights = _route(folder, waypoints)
            found.add(make_shape(name, path(positions), heights))
            routes.append(positions)
    if len(routes) > 1:
        found.note(
            "The file does not say how the aircraft gets from one wayline to the next. Add those legs."
        )
    if any(mode.text and "WithContinuity" in mode.text for mode in root.iter("waypointturnmode")):
        found.note("The aircraft flies curves through some waypoints. Allow for them in the route's width.")
    if routes:
        _add_home_legs(root, routes[0][0], routes[-1][-1], found)


def _route(folder: Element, waypoints: list[Element]) -> tuple[list[Position], list[Height]]:
    mode = text_of(folder, "executeheightmode") or text_of(folder, ".//heightmode")
    reference = _REFERENCES.get(mode.lower(), "unknown")
    common_height = text_of(folder, "globalheight")
    positions, heights = [], []
    for waypoint in sorted(waypoints, key=lambda point: number(text_of(point, "index") or "0")):
        vertices = kml.vertices(waypoint)
        if len(vertices) != 1:
            raise InputError("", f"Waypoint {text_of(waypoint, 'index')[:10]} must have exactly one position")
        positions.append(vertices[0].position)
        own_height = text_of(waypoint, "executeheight") or text_of(waypoint, "height")
        if height := common_height if text_of(waypoint, "useglobalheight") == "1" else own_height:
            heights.append(Height(reference, number(height)))
    return positions, heights


def _add_home_legs(root: Element, first: Position, last: Position, found: Findings) -> None:
    if text_of(root, ".//finishaction").lower() == "gotofirstwaypoint" and first != last:
        found.add(make_shape("Back to the first waypoint", path([last, first])))
        last = first
    if found.home is None:
        found.note("The file has no take-off point. Add the legs to and from it.")
        return
    with naming("globalRTHHeight"):
        return_height = text_of(root, ".//globalrthheight")
        heights = [Height("take_off", number(return_height))] if return_height else []
    found.add_home_leg(make_shape("From home", path([found.home, first])))
    found.add_home_leg(make_shape("To home", path([last, found.home]), heights))
