"""Fences and rally points. They say where the aircraft may or must not go, so none is taken to be flown."""

from collections.abc import Iterable, Sequence

from uasrisk.geo.geometry import Position
from uasrisk.geo.readers.commands import Command
from uasrisk.geo.readers.findings import Findings, Height, make_shape, path
from uasrisk.inputs import InputError
from uasrisk.text import naming

_RETURN_POINT = 5000
_POLYGONS = {5001: True, 5002: False}
_CIRCLES = {5003: True, 5004: False, 5005: True}
"""Whether the aircraft must stay inside each."""
_CIRCLE_AROUND_HOME = 5005
_RALLY_POINT = 5100

COMMANDS = {_RETURN_POINT, *_POLYGONS, *_CIRCLES, _RALLY_POINT}


def name(inclusion: bool, number: int) -> str:
    return f"{'Inclusion' if inclusion else 'Exclusion'} fence {number}"


def add_polygon(title: str, corners: Sequence[Position], found: Findings) -> None:
    found.add(make_shape(title, {"type": "Polygon", "coordinates": [list(corners)]}, role=None))
    _note_fence(found)


def add_circle(title: str, centre: Position, radius_m: float, found: Findings) -> None:
    found.add(make_shape(title, path([centre]), role=None, margin_m=radius_m))
    _note_fence(found)


def add_refuge(title: str, position: Position, heights: Iterable[Height], found: Findings) -> None:
    found.add(make_shape(title, path([position]), heights, role=None))
    found.warn(
        "The aircraft may divert to a rally point or a fence's return point from anywhere. "
        "Those legs are not included."
    )


def read(rows: Sequence[Command], found: Findings) -> None:
    """From the rows of a waypoint list. Each corner of a polygon gives the number of its corners."""
    start = fences = rallies = 0
    while start < len(rows):
        row = rows[start]
        size = 1
        while (
            row.command in _POLYGONS
            and size < row.parameter(0)
            and _alike(row, rows[start + size : start + size + 1])
        ):
            size += 1
        if row.command == _RETURN_POINT:
            title = "Fence return point"
        elif row.command == _RALLY_POINT:
            title = f"Rally point {(rallies := rallies + 1)}"
        else:
            title = name((_POLYGONS | _CIRCLES)[row.command], fences := fences + 1)
        with found.leaving_out(title), naming(row.place):
            _add(title, rows[start : start + size], found)
        start += size


def _alike(first: Command, following: Sequence[Command]) -> bool:
    return any((row.command, row.parameter(0)) == (first.command, first.parameter(0)) for row in following)


def _add(title: str, rows: Sequence[Command], found: Findings) -> None:
    row = rows[0]
    if row.command in _POLYGONS:
        if len(rows) != row.parameter(0):
            raise InputError(
                "", f"The fence says that it has {row.parameter(0):g} corners, but has {len(rows)}"
            )
        add_polygon(title, [corner.position for corner in rows], found)
    elif row.command in _CIRCLES:
        if not (centre := found.home if row.command == _CIRCLE_AROUND_HOME else row.position):
            raise InputError("", "The fence is a circle around home, and the file has no home")
        add_circle(title, centre, row.parameter(0), found)
    else:
        add_refuge(title, row.position, row.heights(), found)


def _note_fence(found: Findings) -> None:
    found.note("Fences are shown but are no part of the flight until they are given a role.")
