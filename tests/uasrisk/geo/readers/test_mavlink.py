"""Every MAVLink command that moves the aircraft is followed or refused."""

import json
import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.uasrisk.geo.readers.support import INPUTS, distance_m, flown, positions, told, top_m
from tests.uasrisk.geo.readers.test_missions import SQUARE, plan, simple
from tests.uasrisk.geo.support import EQUATOR_DEGREE_M
from uasrisk.geo.readers import read_flight_file
from uasrisk.inputs import InputError

HOME, A, B, C, D = (1, 0), (1.01, 0), (1.02, 0), (1.02, 0.01), (1.03, 0.02)
TAKE_OFF, LAND, RETURN, JUMP = 22, 21, 20, 177


def row(command, *own, at=(0, 0), alt=0, frame=3):
    return [frame, command, *(*own, 0, 0, 0, 0)[:4], at[1], at[0], alt]


def to(position, alt=50):
    return row(16, at=position, alt=alt)


def text(*rows, version=110):
    rows = [row(16, at=HOME, alt=400, frame=0), *rows]
    lines = ("\t".join(map(str, [index, 0, *each, 1])) for index, each in enumerate(rows))
    return "\n".join([f"QGC WPL {version}", *lines])


def mission(*rows):
    return read_flight_file(text(*rows).encode())


def legs(flight):
    return {leg for shape in flown(flight) for leg in pairwise(positions(shape)) if leg[0] != leg[1]}


def chain(*places):
    return set(pairwise(places))


@pytest.mark.parametrize(
    ("item", "reference"),
    [
        (row(30, 1, alt=300), "take_off"),
        (row(113, 2, alt=300, frame=10), "ground"),
        (row(186, 300, 0, frame=2), "sea_level"),
        (row(186, 300, 10, frame=2), "ground"),
        (row(191, 300, frame=2), "take_off"),
        (row(43001, alt=300), "take_off"),
        (row(31, 0, 60, alt=300), "take_off"),
        (row(LAND, 300, at=B, frame=0), "take_off"),
        (row(85, 0, 0, 300, at=B), "take_off"),
    ],
)
def test_every_climb_counts(item, reference):
    assert top_m(mission(to(A), item, to(C)), reference) == 300


def test_a_climb_on_course_says_that_its_reach_is_unknown():
    assert "Line 4 holds its course until it reaches 300 m" in told(
        mission(to(A), row(30, 1, alt=300), to(B))
    )


@pytest.mark.parametrize(
    ("command", "own", "radius_m"),
    [
        (16, (0, 0, -120), 120),
        (16, (9, 70), 70),
        (17, (0, 0, 90), 90),
        (18, (500, 0, -90), 90),
        (19, (500, 0, 90), 90),
        (31, (1, -90), 90),
        (34, (-90, 200), 90),
        (35, (-800, 300), 800),
        (35, ("nan", 300), 750),
        (35, (100, 300), 600),
        (192, (200, 0, 90), 90),
    ],
)
def test_every_radius_widens_the_route_and_the_legs_that_meet_it(command, own, radius_m):
    flight = mission(to(A), row(command, *own, at=B, alt=50))

    assert [shape.margin_m for shape in flown(flight)] == [radius_m, 0, radius_m]


@pytest.mark.parametrize(("angle", "side"), [(180, 1), (-180, -1), (90, 1), (-270, -1)])
def test_an_arc_is_flown_round_its_circle(angle, side):
    [route] = mission(to(A), row(36, angle, at=B, alt=50)).shapes

    half = math.radians(abs(angle)) / 2
    radius_m = 0.01 * EQUATOR_DEGREE_M / 2 / math.sin(half)
    assert route.length_m == pytest.approx(2 * half * radius_m, rel=1e-3)
    bulge_m = (
        max(side * lat for _, lat in positions(route)) * 110_574
    )  # Eastbound, clockwise is to the north.
    assert bulge_m == pytest.approx(radius_m * (1 - math.cos(half)), abs=0.5)


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=3, max_size=6, unique=True))
def test_a_routes_margin_holds_its_splines(steps):
    places = [(1 + east / 1000, north / 1000) for east, north in steps]
    [route] = mission(to(places[0]), *(row(82, at=place, alt=50) for place in places[1:])).shapes

    points = (np.array([HOME, *places, HOME]) - HOME) * [EQUATOR_DEGREE_M, 110_574]
    t = np.linspace(0, 1, 21)[:, None]
    for before, start, end, after in zip(points, points[1:], points[2:], points[3:], strict=False):
        curve = (
            (2 * t**3 - 3 * t**2 + 1) * start
            + (t**3 - 2 * t**2 + t) * (end - before)
            + (3 * t**2 - 2 * t**3) * end
            + (t**3 - t**2) * (after - start)
        )
        assert (
            shapely.distance(shapely.points(curve), shapely.LineString([start, end])).max()
            <= route.margin_m + 0.01
        )


@pytest.mark.parametrize(
    "command", [23, 24, 25, 32, 81, 83, 92, 176, 190, 213, 252, 30001, 31000, 42702, 42703, 26]
)
def test_a_command_with_no_bounded_path_is_refused(command):
    with pytest.raises(InputError, match=f"Line 4: Command {command} .* cannot be worked out"):
        mission(to(A), row(command, 1), to(B))


def test_an_unknown_command_is_refused_with_a_position_and_named_without():
    assert "Command 50123 is not known" in told(mission(to(A), row(50123), to(B)))
    with pytest.raises(InputError, match="Command 50123 is not known"):
        mission(to(A), row(50123, at=C), to(B))


def test_items_after_a_landing_are_shown_but_not_flown():
    flight = read_flight_file((INPUTS / "items_after_landing.waypoints").read_bytes())

    assert legs(flight) == chain((5, 52), (5, 52.01), (5.01, 52.01), (5, 52))
    assert [(positions(shape), shape.margin_m) for shape in flight.shapes if not shape.role] == [
        ([(4.97, 52.012), (5, 52.01)], 80),
        ([(5.04, 52.012), (5.01, 52.01)], 80),
    ]
    assert "Line 7 is never reached" in told(flight)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([to(A), row(LAND, at=B)], chain(HOME, A, B)),
        ([to(A), row(LAND), to(B)], chain(HOME, A)),
        ([to(A), row(RETURN), to(B)], chain(HOME, A, HOME)),
        ([to(A), row(LAND, at=B), row(93, 30), row(TAKE_OFF, alt=20), to(C)], chain(HOME, A, B, C, HOME)),
        ([to(A), row(LAND, at=B), row(30, 1, alt=90), to(C)], chain(HOME, A, B, C, HOME)),
        ([to(A), row(RETURN), row(TAKE_OFF, alt=20), to(B)], chain(HOME, A, HOME, B, HOME)),
        ([to(A), row(JUMP, 4, -1), to(B), to(C)], chain(HOME, A, C, HOME)),
        ([to(A), row(224, 4), to(B), to(C)], chain(HOME, A, C, HOME)),
        ([to(A), to(B), row(JUMP, 1, -1), row(LAND, at=C)], chain(HOME, A, B, C) | chain(B, A)),
        (
            [row(600, 7), to(A), row(600, 7), to(B), to(C), row(601, 7, 2)],
            chain(HOME, A, B, C, HOME) | chain(C, A),
        ),
        ([row(TAKE_OFF, at=C, alt=20), to(B)], chain(HOME, C, B, HOME) | chain(HOME, B)),
        ([to(A), row(179, 1), to(B), row(RETURN)], chain(HOME, A, B, A)),
        ([to(A), row(179, at=D), to(B)], chain(HOME, A, B, D)),
        ([to(A), row(LAND, at=B), row(189), to(C), row(LAND, at=D)], chain(HOME, A, B) | chain(C, D)),
        ([to(A), row(RETURN), row(189), to(C), row(LAND, at=D)], chain(HOME, A, HOME, C, D) | chain(A, C)),
    ],
)
def test_only_the_legs_that_an_autopilot_can_fly_are_flown(rows, expected):
    assert legs(mission(*rows)) == expected


def test_px4_takes_off_again_after_a_landing_and_flies_to_its_take_off_position():
    data = json.loads(plan(simple(0, 1, TAKE_OFF), simple(0, 2, LAND), simple(0, 3), simple(0, 4, LAND)))
    data["mission"]["firmwareType"] = 12

    assert legs(read_flight_file(json.dumps(data).encode())) == chain(
        (0.9, 0), (1, 0), (2, 0), (3, 0), (4, 0)
    )


def test_heights_after_a_moved_home_count_from_there():
    assert top_m(mission(to(A, 80), row(179, 1), to(B, 70)), "take_off") == 150
    assert top_m(mission(to(A), row(179, at=D, alt=900, frame=0), to(B, 70)), "sea_level") == 970
    with pytest.raises(InputError, match="Home moves again"):
        mission(to(A), row(179, 1), to(B), row(JUMP, 1, 3))


def test_a_mission_that_only_circles_home_is_a_point():
    [point] = mission(row(TAKE_OFF, alt=30), row(18, 3, 0, 80, alt=120), row(LAND)).shapes

    assert (positions(point), point.margin_m, point.heights_m) == ([HOME], 80, {"take_off": 120})


def test_a_home_on_another_continent_loses_only_its_legs():
    flight = mission(to((149, -35)), to((149.01, -35)))

    assert (len(flight.shapes), flight.left_out) == (1, ["From home", "To home"])


def test_version_120_has_no_home_row():
    flight = read_flight_file(text(to(A), version=120).encode())

    assert (flight.home, top_m(flight, "sea_level")) == (None, 400)


def test_a_jump_among_rows_that_are_misnumbered_is_refused():
    with pytest.raises(InputError, match="Line 4: The rows are not numbered in order"):
        read_flight_file(text(to(A), to(B), to(C), row(JUMP, 3, 1)).replace("\n2\t", "\n3\t").encode())


def test_a_tangle_of_jumps_is_refused():
    waits = [row(93, 1)] * 2000
    loops = [each for index in range(200) for each in (to((1 + index / 1e4, 0.01)), row(JUMP, 1, 1))]

    with pytest.raises(InputError, match="too many jumps"):
        mission(*waits, *loops)


def test_fences_are_grouped_by_their_counts_and_a_short_one_is_named():
    def ring(command, count, *corners):
        return [row(command, count, at=corner, frame=0) for corner in corners]

    flight = mission(
        *ring(5001, 3, HOME, B, C, A, B, D),
        *ring(5002, 4, A, B, C),
        row(5004, 30, at=C),
        row(5100, at=D, alt=60),
    )

    assert [(shape.name, shape.geometry.kind, shape.margin_m) for shape in flight.shapes] == [
        ("Inclusion fence 1", "area", 0),
        ("Inclusion fence 2", "area", 0),
        ("Exclusion fence 4", "point", 30),
        ("Rally point 1", "point", 0),
    ]
    assert (flown(flight), flight.left_out) == ([], ["Exclusion fence 3"])


@pytest.mark.parametrize(
    ("fields", "heights"),
    [
        ({"Altitude": 70, "StructureHeight": 80, "Layers": 4}, {"take_off": 140}),
        ({"Altitude": 470, "Layers": 4, "altitudeRelative": False}, {"sea_level": 540}),
        ({"Altitude": 70, "StructureHeight": 80}, {"take_off": 150}),
        ({"ScanBottomAlt": 10, "StructureHeight": 55, "Layers": 3, "StartFromTop": False}, {"take_off": 60}),
        ({"ScanBottomAlt": 10, "StructureHeight": 55, "Layers": 3, "StartFromTop": True}, {"take_off": 55}),
        ({"EntranceAltitude": 90, "StructureHeight": 55, "Layers": 3}, {"take_off": 90}),
    ],
)
def test_a_structure_scan_is_as_high_as_its_top_layer(fields, heights):
    camera = {"DistanceToSurface": 15, "AdjustedFootprintFrontal": 20}
    scan = {"complexItemType": "StructureScan", "polygon": SQUARE, "CameraCalc": camera, **fields}

    assert read_flight_file(plan(scan)).shapes[0].heights_m == heights


def test_a_height_that_was_planned_above_terrain_is_kept():
    item = {**simple(0, 1), "frame": 0}
    transects = {"Items": [item], "CameraCalc": {"DistanceToSurface": 35, "DistanceMode": 3}}

    survey = read_flight_file(plan({"complexItemType": "survey", "TransectStyleComplexItem": transects}))
    single = read_flight_file(plan({**item, "AltitudeMode": 3, "Altitude": 35}))

    assert survey.shapes[0].heights_m == single.shapes[0].heights_m == {"sea_level": 50, "ground": 35}


def test_the_fence_of_an_old_plan_is_read():
    flight = read_flight_file(plan(simple(0, 1), geoFence={"polygon": SQUARE, "breachReturn": [0, 1.0005]}))

    assert [shape.name for shape in flight.shapes[1:]] == ["Inclusion fence 1", "Fence return point"]


@st.composite
def missions(draw):
    count = draw(st.integers(2, 12))
    rows = [to(A)]
    for index in range(2, count + 1):
        place, alt = (1 + index / 100, draw(st.integers(1, 9)) / 100), draw(st.integers(1, 500))
        jump = row(JUMP, draw(st.integers(1, count)), draw(st.sampled_from([-1, 1, 2])))
        choices = [
            to(place, alt),
            jump,
            row(LAND, at=place),
            row(TAKE_OFF, alt=alt),
            row(113, alt=alt),
            row(RETURN),
        ]
        rows.append(choices[draw(st.sampled_from([0, 0, 0, 1, 1, 2, 3, 4, 5]))])
    return rows


@given(missions())
def test_whatever_a_simulated_autopilot_flies_is_flight_geography(rows):
    track, highest_m, jumps, index, landed = [HOME], 0, {}, 0, False
    for _ in range(200):
        if index == len(rows):
            break
        _, command, target, repeats, _, _, lat, lon, alt = rows[index]
        if landed and command in (16, LAND, RETURN):
            break
        jumps[index] = jumps.get(index, 0) + 1
        index = target - 1 if command == JUMP and (repeats < 0 or jumps[index] <= repeats) else index + 1
        track += [HOME] if command == RETURN else [(lon, lat)] if lon else []
        landed = command in (LAND, RETURN) or (landed and command != TAKE_OFF)
        highest_m = max(highest_m, alt)

    flight = mission(*rows)

    assert {leg for leg in pairwise(track) if distance_m(*leg)} <= legs(flight)
    assert top_m(flight, "take_off") >= highest_m
