"""Places of failure, spread evenly over a flight."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from uasrisk.geo import earth
from uasrisk.geo.earth import Floats

PLACES = 2**14


def places(flight: BaseGeometry, rng: np.random.Generator) -> Floats:
    """Three rows of `PLACES` values: metres east, metres north, and the heading in radians from north."""
    if areas := earth.polygons(flight):
        return _over(shapely.union_all(areas), rng)
    if flight.length:
        return _along(flight)
    return np.repeat([*shapely.get_coordinates(flight).T, [0]], PLACES, axis=1)


def _along(routes: BaseGeometry) -> Floats:
    lines = [shapely.get_coordinates(line) for line in earth.parts(routes)]
    starts = np.vstack([line[:-1] for line in lines])
    legs = np.vstack([np.diff(line, axis=0) for line in lines])
    leg, share = _evenly(np.hypot(*legs.T))
    return np.vstack([(starts[leg] + share[:, None] * legs[leg]).T, np.arctan2(*legs[leg].T)])


def _over(area: BaseGeometry, rng: np.random.Generator) -> Floats:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(area))
    triangle, share = _evenly(shapely.area(triangles))
    apex, left, right, _ = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[triangle].swapaxes(0, 1)
    base = left + rng.random((PLACES, 1)) * (right - left)
    return np.vstack([(apex + np.sqrt(share[:, None]) * (base - apex)).T, np.zeros(PLACES)])


def _evenly(sizes: Floats) -> tuple[NDArray[np.intp], Floats]:
    """For evenly spaced marks over pieces laid end to end: each one's piece, and how far into it it lies."""
    ends = sizes.cumsum()
    marks = (np.arange(PLACES) + 0.5) / PLACES * ends[-1]
    piece = np.searchsorted(ends, marks)
    return piece, np.clip(1 - (ends[piece] - marks) / sizes[piece], 0, 1)
