import json
import math

import numpy as np
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.uasrisk.geo.support import GEOD, at, line, lonlat_box, rectangle, volumes
from uasrisk.geo.earth import area_km2, widen
from uasrisk.geo.geometry import Geometry
from uasrisk.geo.shapes import Shape
from uasrisk.geo.volumes import Volumes
from uasrisk.inputs import InputError


def km2(geometry):
    return area_km2(geometry.to_shapely())


@settings(max_examples=20)
@given(st.floats(-180, 180), st.floats(-90, 90), st.floats(0, 360))
@example(179.99, 10, 90)
@example(-180, -70, 0)
@example(30, 89.99, 0)
@example(0, -90, 45)
@example(100, 89.96, 90)
def test_a_route_is_widened_in_true_metres_anywhere(lon, lat, azimuth):
    end = GEOD.fwd(lon, lat, azimuth, 3000)[:2]

    result = volumes(
        line([lon, lat], end), route_half_width_m=100, contingency_m=200, buffer_m=700, adjacent_m=5000
    )

    def stadium_km2(radius_km):
        return 2 * radius_km * 3 + math.pi * radius_km**2

    assert km2(result.footprint) == pytest.approx(stadium_km2(1), rel=0.003)
    assert km2(result.adjacent_area) == pytest.approx(stadium_km2(5.3) - stadium_km2(1), rel=0.003)
    footprint = result.footprint.to_shapely()
    assert footprint.is_valid
    assert result.adjacent_area.to_shapely().is_valid
    for turn in range(90, 271, 7):
        assert footprint.intersects(shapely.Point(GEOD.fwd(lon, lat, azimuth + turn, 999.9)[:2]))
        assert not footprint.intersects(shapely.Point(GEOD.fwd(lon, lat, azimuth + turn, 1003)[:2]))


@given(
    st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 2000)), min_size=2, max_size=40),
    st.floats(1, 500),
    st.floats(1, 35_000),
)
def test_widening_twice_never_falls_short_of_the_two_widths(corners, first_m, second_m):
    route = shapely.LineString(corners)

    assert widen(widen(route, first_m), second_m).boundary.distance(route) >= first_m + second_m


def test_a_long_leg_follows_the_geodesic_and_keeps_its_width():
    middle = GEOD.npts(0, 70, 30, 70, 9)[0]
    azimuth = GEOD.inv(*middle, 30, 70)[0]

    footprint = volumes(line([0, 70], [30, 70])).footprint.to_shapely()

    for side in (-90, 90):
        assert footprint.contains(shapely.Point(GEOD.fwd(*middle, azimuth + side, 99.8)[:2]))
    assert not footprint.contains(shapely.Point(15, 70))


@pytest.mark.parametrize("east", [-179.99, 180.01])
def test_an_area_across_180_degrees_is_cut_there(east):
    result = volumes(lonlat_box(179.99, 0, east, 0.01))

    assert result.flight_geography.type == "MultiPolygon"
    assert km2(result.flight_geography) == pytest.approx(2.22639 * 1.10574, rel=1e-4)


def test_a_hole_shrinks_by_each_width():
    rings = rectangle(0, 0, 1000, 1000).coordinates + rectangle(300, 300, 700, 700).coordinates

    [hole] = volumes(Geometry(type="Polygon", coordinates=rings)).footprint.to_shapely().interiors

    assert area_km2(shapely.Polygon(hole)) == pytest.approx(0.22**2, rel=0.005)


def test_a_shapes_own_margin_is_added():
    point = Shape(geometry=Geometry(type="Point", coordinates=[5, 5]), margin_m=90)

    assert km2(volumes(point).flight_geography) == pytest.approx(math.pi * 0.1**2, rel=0.003)


def test_a_drawn_volume_that_is_wide_enough_is_kept():
    drawn = Shape(geometry=rectangle(-500, -500, 1500, 1500), role="ground_risk_buffer")

    result = volumes(rectangle(0, 0, 1000, 1000), drawn)

    assert km2(result.footprint) == pytest.approx(4, rel=1e-4)
    assert result.notes == []


def test_a_drawn_volume_that_is_too_narrow_is_widened():
    drawn = Shape(geometry=rectangle(-5, -5, 1005, 1005), role="contingency_volume")

    result = volumes(rectangle(0, 0, 1000, 1000), drawn)

    assert km2(result.operational_volume) == pytest.approx(1 + 4 * 0.04 + math.pi * 0.04**2, rel=1e-3)
    assert "too narrow" in result.notes[0]


def test_a_shape_with_no_role_is_left_out():
    fence = Shape(geometry=lonlat_box(100, 0, 101, 1), role=None)

    assert km2(volumes(rectangle(0, 0, 1000, 1000), fence).flight_geography) == pytest.approx(1, rel=1e-4)


def test_a_buffer_beyond_the_adjacent_extent_still_leaves_an_adjacent_area():
    result = volumes(Geometry(type="Point", coordinates=[5, 5]), buffer_m=2950)

    assert km2(result.adjacent_area) == pytest.approx(math.pi * (4**2 - 3**2), rel=0.003)
    assert "covers the whole adjacent area" in result.notes[0]


def test_a_route_of_many_waypoints_is_widened_whole():
    result = volumes(line(*(at(east, 0) for east in range(0, 5001, 20))))

    assert km2(result.footprint) == pytest.approx(5 * 0.2 + math.pi * 0.1**2, rel=0.003)


def test_routes_too_tangled_to_outline_are_refused(monkeypatch):
    monkeypatch.setattr("uasrisk.geo.earth._MAX_CORNERS", 1000)
    scribble = np.random.default_rng(0).uniform(0, 0.1, (100, 2)).tolist()

    with pytest.raises(InputError, match="shapes: The routes cross too often"):
        volumes(line(*scribble))


def test_volumes_survive_json():
    result = volumes(line(at(0, 0), at(500, 0)))

    assert Volumes.model_validate(json.loads(result.model_dump_json())) == result
    assert result.corridor.half_width_m == 100


@pytest.mark.parametrize(
    ("shapes", "widths", "cause"),
    [
        ([Shape(geometry=rectangle(0, 0, 9, 9), role=None)], {}, "at least one shape as flight geography"),
        ([line([0, 0], [0, 1])], {"route_half_width_m": 0}, "route_half_width_m"),
        ([line([0, 0], [0, 1]), line([40, 0], [40, 1])], {}, "shapes: .* more than 1,000 km"),
    ],
)
def test_a_flight_that_makes_no_sense_is_refused(shapes, widths, cause):
    with pytest.raises(ValueError, match=cause):
        volumes(*shapes, **widths)


@pytest.mark.parametrize(
    ("kind", "coordinates", "cause"),
    [
        (
            "Polygon",
            [[[0, 0], [2, 2], [2, 0], [0, 2]]],
            r"crosses or touches itself near 1\.0\d+° N, 1\.0+° E",
        ),
        ("Polygon", [[[0, 0], [1, 0], [0, 1]], [[3, 3], [4, 3], [3, 4]]], "Hole lies outside"),
        ("Polygon", [[[0, 0], [1, 1], [0, 0]]], "three different positions"),
        ("Polygon", [[0, 0], [1, 1], [1, 0]], "not nested"),
        ("LineString", [[0, 0], [0, 91]], "Latitude 91"),
        ("LineString", [[0, 0], [0, math.nan]], "Latitude nan"),
        ("LineString", [[0, 0], [0, True]], "two numbers"),
        ("LineString", [[0, 0], [180, 0]], "1,000 km"),
        ("LineString", [[0, 0], [0, 1e-3]] * 25_001, "at most 50,000"),
        ("LineString", [[0, 0], [0, 9]] * 5000, "more than any flight"),
    ],
)
def test_an_unsound_shape_is_refused(kind, coordinates, cause):
    with pytest.raises(InputError, match=f"geometry.*{cause}"):
        Shape.parse({"geometry": {"type": kind, "coordinates": coordinates}})


def test_only_an_area_can_be_a_buffer():
    with pytest.raises(InputError, match="role: Only an area"):
        Shape.parse({"geometry": line([0, 0], [0, 1]), "role": "ground_risk_buffer"})
