"""Follows a list of MAVLink mission commands, and finds the routes and legs that they fly."""

import math
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import shapely

from uasrisk.geo.earth import LocalPlane
from uasrisk.geo.geometry import Geometry, Position
from uasrisk.geo.readers.findings import Findings, Height, make_shape, path
from uasrisk.geo.shapes import HeightReference, Shape
from uasrisk.geo.text import naming
from uasrisk.inputs import InputError

WAYPOINT = 16
LOITER_TO_ALTITUDE = 31
LAND = 21
SEA_LEVEL_FRAME = 0
TAKE_OFF_FRAME = 3

_RETURN_HOME = 20
_CURVES = {36, 82}
_JUMP = 177
_JUMP_TO_TAG = 601
_RADIUS_PARAMETER = {17: 2, 18: 2, 19: 2, LOITER_TO_ALTITUDE: 1, 34: 0}
"""The loiter and orbit commands, and which of its parameters gives each one's radius."""
_FLOWN = {WAYPOINT, LAND, 22, 84, 85, 94, 192, 23, 24, *_CURVES, *_RADIUS_PARAMETER}
"""The plain numbers: take-off, VTOL take-off and landing, payload drop, reposition, and two local forms."""
_REFERENCES: dict[int, HeightReference] = {
    SEA_LEVEL_FRAME: "sea_level",
    5: "sea_level",
    TAKE_OFF_FRAME: "take_off",
    6: "take_off",
    10: "ground",
    11: "ground",
    2: "unknown",
}


@dataclass(frozen=True)
class Command:
    place: str
    """Where the file has it, for messages."""
    number: int | None
    """What a jump calls it."""
    command: int
    frame: int
    parameters: tuple[float, ...]
    """The command's own four, then latitude, longitude and altitude. NaN where the file gives none."""

    @property
    def has_position(self) -> bool:
        return any(angle and not math.isnan(angle) for angle in self.parameters[4:6])

    @property
    def position(self) -> Position:
        return Position.checked(lat=self.parameters[4], lon=self.parameters[5])

    def parameter(self, index: int) -> float:
        return 0 if math.isnan(self.parameters[index]) else self.parameters[index]


@dataclass
class _Stop:
    """A place that the aircraft goes to: a waypoint, a scanned area or home."""

    positions: list[Position]
    heights: list[Height] = field(default_factory=list)
    margin_m: float = 0
    is_home: bool = False

    @property
    def is_waypoint(self) -> bool:
        return len(self.positions) == 1 and not self.is_home


def follow(items: list[Command | Shape], found: Findings) -> None:
    """Add a mission's shapes. An item that is a shape is an area flown in a pattern that the file omits."""
    home = _Stop([found.home] if found.home else [], is_home=True)
    stops = [home]
    next_stop: dict[int | None, int] = {}
    jumps: list[tuple[Command, _Stop]] = []
    for item in items:
        if isinstance(item, Shape):
            found.add(item)
            outline = [Position(*position) for position in item.geometry.coordinates[0]]
            stops.append(
                _Stop(outline, [Height(*height) for height in item.heights_m.items()], item.margin_m)
            )
            continue
        next_stop[item.number] = len(stops)
        if item.command == _RETURN_HOME:
            stops.append(home)
        elif item.command == _JUMP:
            jumps.append((item, stops[-1]))
        else:
            with naming(item.place):
                _visit(item, stops, found)
    stops.append(home)
    _add_routes(stops, found)
    for start, end in pairwise(stops):
        if not (start.is_waypoint and end.is_waypoint):
            _add_leg(
                "From home" if start.is_home else "To home" if end.is_home else "Scan leg", start, end, found
            )
    for jump, start in jumps:
        target = next_stop.get(round(jump.parameter(0)))
        if target is None:
            raise InputError(
                jump.place, f"The jump goes to item {jump.parameters[0]:g}, which does not exist"
            )
        _add_leg(f"Jump ({jump.place.lower()})", start, stops[target], found)
        found.note("The mission repeats a part of itself. Lengths and times count each leg once.")
    if found.home is None:
        found.note("The file has no home position. Add the legs to and from it.")


def _visit(item: Command, stops: list[_Stop], found: Findings) -> None:
    if item.command == _JUMP_TO_TAG:
        raise InputError("", "A jump to a tag cannot be followed. Jump to an item's number instead")
    if item.command not in _FLOWN:
        if item.has_position:
            found.note(
                f"{item.place}: command {item.command} is not a waypoint, so its position is left out."
            )
        return
    if item.frame not in _REFERENCES:
        raise InputError("", f"Frame {item.frame} does not give latitude and longitude")
    if item.has_position:
        stops.append(_Stop([item.position]))
    else:
        found.note(f"{item.place} has no position (0, 0), so it happens wherever the aircraft already is.")
    stop = stops[-1]
    if not math.isnan(altitude_m := item.parameters[6]):
        stop.heights.append(Height(_REFERENCES[item.frame], altitude_m))
    if item.command in _RADIUS_PARAMETER:
        radius_m = abs(item.parameter(_RADIUS_PARAMETER[item.command]))
        stop.margin_m = max(stop.margin_m, radius_m)
        if radius_m <= 1:  # ArduPilot writes ±1 to give only the direction.
            found.note(
                f"{item.place} loiters at the aircraft's own radius. Allow for it in the route's width."
            )
    elif item.command in _CURVES:
        found.note("The aircraft flies curves through some waypoints. Allow for them in the route's width.")


def _add_routes(stops: list[_Stop], found: Findings) -> None:
    runs = [list(run) for is_route, run in groupby(stops, key=lambda stop: stop.is_waypoint) if is_route]
    for index, run in enumerate(runs, start=1):
        name = "Route" if len(runs) == 1 else f"Route {index}"
        heights = [height for stop in run for height in stop.heights]
        # A take-off with no position belongs to home, but its height is part of the flight.
        heights += stops[0].heights if index == 1 else []
        line = path([stop.positions[0] for stop in run])
        found.add(make_shape(name, line, heights, margin_m=max(stop.margin_m for stop in run)))


def _add_leg(name: str, start: _Stop, end: _Stop, found: Findings) -> None:
    if start is end or not (start.positions and end.positions):
        return
    positions = start.positions + end.positions
    geometry = path(positions)
    if len(positions) > 2:
        # The aircraft may enter or leave a scan anywhere, so the leg is all the ground that it could cross.
        corners = shapely.MultiPoint(positions)
        with naming(name):
            plane = LocalPlane.around(corners)
        geometry = Geometry.of(plane.unproject(plane.project(corners).convex_hull)).model_dump()
    leg = make_shape(name, geometry, start.heights + end.heights, margin_m=max(start.margin_m, end.margin_m))
    (found.add_home_leg if start.is_home or end.is_home else found.add)(leg)
