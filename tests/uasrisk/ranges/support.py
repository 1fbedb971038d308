"""A square range whose distances are laid out with pyproj, apart from the code under test."""

import math

import pytest
import shapely
from pyproj import Geod

from uasrisk.inputs import InputError
from uasrisk.ranges.examples import example_sortie

GEOD = Geod(ellps="WGS84")
CENTRE = (5.0, 52.0)


def at(east_m, north_m, centre=CENTRE):
    azimuth = math.degrees(math.atan2(east_m, north_m))
    return list(GEOD.fwd(*centre, azimuth, math.hypot(east_m, north_m))[:2])


def square(half_m, east_m=0, centre=CENTRE):
    corners = [at(east_m + x * half_m, y * half_m, centre) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
    return {"type": "Polygon", "coordinates": [corners]}


def line(*points):
    return {"type": "LineString", "coordinates": [at(*point) for point in points]}


def distances_m(geometry, centre=CENTRE):
    return [GEOD.inv(*centre, *position)[2] for position in shapely.get_coordinates(geometry.to_shapely())]


def covers(geometry, east_m, north_m):
    return geometry.to_shapely().covers(shapely.Point(at(east_m, north_m)))


def sortie(half_m=5000, centre=CENTRE, **changes):
    """The example aircraft over the middle of the range. A dictionary without a `type` is merged in."""
    data = example_sortie()
    site = {"name": "Heath strip", "longitude_deg": centre[0], "latitude_deg": centre[1]}
    data["range"] |= {"boundary": square(half_m, centre=centre), "sites": [site]}
    data["flight"] = {"type": "Point", "coordinates": list(centre)}
    for key, value in changes.items():
        merged = isinstance(value, dict) and "type" not in value
        data[key] = data.get(key, {}) | value if merged else value
    return data


def refusal(function, *args, **kwargs):
    """The reasons for which a call is refused, by field."""
    with pytest.raises(InputError) as caught:
        function(*args, **kwargs)
    return dict(caught.value.problems)
