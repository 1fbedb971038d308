"""How far an aircraft that flies curves strays from the straight legs between its waypoints."""

import math
from collections.abc import Collection

import numpy as np
import shapely

from uasrisk.geo.earth import WGS84
from uasrisk.geo.geometry import Position
from uasrisk.inputs import InputError

_ARC_ERROR_M = 0.25
_MAX_ARC_STEPS = 2000
_SHARP_M = 1


def arc(start: Position, end: Position, angle_deg: float) -> list[Position]:
    """The positions between the ends of a circular arc. A positive angle turns clockwise."""
    if abs(angle_deg) >= 360:
        raise InputError("", "An arc must turn through less than 360°")
    azimuth, _, chord_m = WGS84.inv(*start, *end)
    if not (half := math.radians(angle_deg) / 2):
        return []
    diameter_m = chord_m / math.sin(half)
    # A chord of angle a strays d a² / 16 from a circle of diameter d.
    steps = abs(half) * math.sqrt(abs(diameter_m) / _ARC_ERROR_M) / 2
    if not steps <= _MAX_ARC_STEPS:
        raise InputError("", "The arc is larger than any flight")
    turned = np.linspace(0, half, math.ceil(steps) + 1)[1:-1]
    # Seen from the start, each position lies off the first heading by half of the angle turned.
    origin = np.broadcast_to(start, (len(turned), 2))
    bearings, distances_m = azimuth + np.degrees(turned - half), diameter_m * np.sin(turned)
    lon, lat, _ = WGS84.fwd(origin[:, 0], origin[:, 1], bearings, distances_m)
    return list(map(Position, lon.tolist(), lat.tolist()))


def spline_margin_m(
    before: Collection[Position], start: Position, end: Position, after: Collection[Position]
) -> float:
    """A bound on ArduCopter's spline from `start` to `end`, given every position that can come before and after.

    It is a Hermite curve whose velocity at each end is the neighbouring leg, or that leg and its own together.
    As a Bézier curve, its inner control points lie a third of those velocities from its ends, and together
    never weigh more than 3/4.
    """
    points = np.array([end, *before, *after])
    azimuth, _, distance = WGS84.inv(*np.broadcast_to(start, points.shape).T, *points.T)
    plane = distance[:, None] * np.column_stack([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    leg, earlier, later = plane[0], plane[1 : 1 + len(before)], plane[1 + len(before) :]
    controls = np.vstack([-earlier / 3, (leg - earlier) / 3, leg - later / 3, leg - (later - leg) / 3])
    return 0.75 * float(
        shapely.distance(shapely.points(controls), shapely.LineString([(0, 0), leg])).max(initial=0)
    )


def corner_margin_m(turn_distance_m: float) -> float:
    """A turn that starts this far before a waypoint, and ends as far after it, stays within half of that."""
    return turn_distance_m / 2 if turn_distance_m >= _SHARP_M else 0
