"""QGroundControl plans, waypoint lists and DJI waylines."""

import json
import math

import pytest
import shapely

from tests.uasrisk.geo.support import zipped
from uasrisk.geo.readers import read_flight_file
from uasrisk.inputs import InputError

SQUARE = [[0, 1], [0, 1.001], [0.001, 1.001], [0.001, 1]]


def simple(lat, lon, command=16, first=0, number=None):
    parameters = [first, 0, 0, None, lat, lon, 50]
    return {"type": "SimpleItem", "command": command, "frame": 3, "params": parameters, "doJumpId": number}


def plan(*items, **sections):
    mission = {"items": items, "plannedHomePosition": [0, 0.9, 400]}
    return json.dumps({"fileType": "Plan", "mission": mission, **sections}).encode()


def wpl(*rows, home=(0, 0.9), separator="\t"):
    rows = [(0, 16, *home, 400), *rows]
    lines = [
        [index, 0, frame, command, 0, 0, 0, 0, *place, 1]
        for index, (frame, command, *place) in enumerate(rows)
    ]
    return "\n".join(["QGC WPL 110", *(separator.join(map(str, line)) for line in lines)]).encode()


def longitudes(shapes):
    return [shapely.get_coordinates(shape.geometry.to_shapely())[:, 0].tolist() for shape in shapes]


@pytest.mark.parametrize("kind", ["survey", "CorridorScan"])
def test_a_nested_pattern_is_part_of_the_route_and_home_is_apart(kind):
    pattern = {"complexItemType": kind, "TransectStyleComplexItem": {"Items": [simple(0, 2), simple(0, 3)]}}

    flight = read_flight_file(plan(simple(0, 1), pattern, simple(0, 4)))

    assert longitudes(flight.shapes) == [[1, 2, 3, 4]]
    assert flight.home.coordinates == [0.9, 0]
    assert longitudes(flight.home_legs) == [[0.9, 1], [4, 0.9]]


def test_a_structure_scan_reaches_beyond_its_corners_and_is_not_flown_past():
    scan = {"complexItemType": "StructureScan", "polygon": SQUARE, "CameraCalc": {"DistanceToSurface": 50}}

    flight = read_flight_file(plan(simple(0.01, 0.99), scan, simple(0.01, 1.01)))

    assert flight.shapes[0].margin_m == pytest.approx(50 * math.sqrt(2), rel=1e-3)
    assert [shape.geometry.kind for shape in flight.shapes] == ["area", "point", "point", "area", "area"]
    assert flight.shapes[3].geometry.to_shapely().contains(shapely.Point(0.995, 0.0052))


def test_a_landing_pattern_keeps_its_loiter_circle():
    landing = {
        "complexItemType": "fwLandingPattern",
        "landingApproachCoordinate": [0, 2, 40],
        "landCoordinate": [0, 3, 0],
        "loiterRadius": -75,
    }

    [route] = read_flight_file(plan(simple(0, 1), landing)).shapes

    assert (longitudes([route]), route.margin_m) == ([[1, 2, 3]], 75)


def test_a_jump_adds_its_leg():
    flight = read_flight_file(
        plan(simple(0, 1, number=7), simple(0, 2), simple(1, 3), simple(0, 0, 177, first=7))
    )

    assert longitudes(flight.shapes) == [[1, 2, 3], [3, 1]]


def test_fences_and_rally_points_are_shown_with_no_role():
    fences = {"polygons": [{"polygon": SQUARE}], "circles": [{"circle": {"center": [0, 1], "radius": 9}}]}

    flight = read_flight_file(plan(simple(0, 1), geoFence=fences, rallyPoints={"points": [[0, 2, 50]]}))

    assert [shape.role for shape in flight.shapes] == ["flight_geography", None, None, None]


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ({"complexItemType": "spiral"}, "“spiral” item cannot be worked out"),
        ({"complexItemType": "survey", "TransectStyleComplexItem": {"Items": []}}, "Items"),
        ({**simple(0, 1), "params": [1]}, "seven parameters"),
        ({**simple(0, 1), "frame": 1}, "Frame 1"),
        (simple(0, 0, 177, first=9), "item 9, which does not exist"),
        (simple(None, 1), "Latitude nan"),
        (simple(0, 0, 601), "jump to a tag"),
    ],
)
def test_an_item_that_cannot_be_followed_is_refused(item, cause):
    with pytest.raises(InputError, match=f"Item 2.*{cause}"):
        read_flight_file(plan(simple(0, 1), item))


@pytest.mark.parametrize(
    ("separator", "mark"), [("\t", "."), ("\t", ","), ("  ", ","), (";", ","), (",", "."), (", ", ".")]
)
def test_a_waypoint_list_reads_the_same_with_any_separator_and_decimal_mark(separator, mark):
    content = wpl((3, 16, 0.5, 1.25, 50), (3, 16, 0.5, 2.5, 60.5), separator=separator)

    [route] = read_flight_file(b"Tuesday\n\n" + content.replace(b".", mark.encode()) + b"\n\n# end").shapes

    assert (route.geometry.coordinates, route.heights_m) == ([[1.25, 0.5], [2.5, 0.5]], {"take_off": 60.5})


def test_rows_at_zero_zero_and_camera_targets_add_no_leg():
    rows = [(3, 22, 0, 0, 90), (3, 16, 1, 1, 50), (3, 201, 5, 5, 0), (3, 16, 1, 2, 50), (3, 21, 0, 0, 0)]

    flight = read_flight_file(wpl(*rows, home=(0, 0)))

    assert longitudes(flight.shapes) == [[1, 2]]
    assert flight.shapes[0].heights_m == {"take_off": 90}
    assert (flight.home, flight.home_legs) == (None, [])
    for told in ("Line 3 has no position", "Line 5: command 201", "no home position"):
        assert told in " ".join(flight.notes)


def test_mixed_altitude_frames_are_never_merged():
    [route] = read_flight_file(wpl((0, 16, 0, 1, 480), (3, 16, 0, 2, 50), (10, 16, 0, 3, 30))).shapes

    assert route.heights_m == {"sea_level": 480, "take_off": 50, "ground": 30}
    assert route.height_above_ground_m is None


def test_a_return_home_breaks_the_route():
    flight = read_flight_file(wpl((3, 16, 0, 1, 9), (3, 16, 0, 2, 9), (3, 20, 0, 0, 0), (3, 16, 0, 3, 9)))

    assert longitudes(flight.shapes) == [[1, 2], [3]]
    assert longitudes(flight.home_legs) == [[0.9, 1], [2, 0.9], [0.9, 3], [3, 0.9]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (wpl((3, 16, 0, 1)), "Line 3: A row needs 12 columns"),
        (wpl((3, 16, "x", 1, 9)), "Line 3: “x” is not a number"),
        (wpl((3, 16, "nan", 1, 9)), "Line 3: Latitude nan"),
        (wpl((3, 16, 95, 1, 9)), "Line 3: Latitude 95"),
        (wpl().replace(b"110", b"100"), "Line 1: Only versions"),
    ],
)
def test_a_bad_row_is_refused_by_its_line(content, cause):
    with pytest.raises(InputError, match=cause):
        read_flight_file(content)


def dji(config, folder, points):
    placemarks = "".join(
        f"<Placemark><Point><coordinates>{lon},0</coordinates></Point><w:index>{index}</w:index>"
        "<w:executeHeight>70</w:executeHeight></Placemark>"
        for index, lon in points
    )
    return (
        f'<kml xmlns:w="http://www.dji.com/wpmz/1.0.6"><Document><w:missionConfig>{config}</w:missionConfig>'
        f"<Folder>{folder}{placemarks}</Folder></Document></kml>"
    )


def test_dji_waylines_are_flown_in_index_order_from_the_templates_take_off_point():
    template = dji("<w:takeOffRefPoint>0,0.9,20</w:takeOffRefPoint>", "", [(0, 5), (1, 6)])
    waylines = dji(
        "<w:globalRTHHeight>100</w:globalRTHHeight>",
        "<w:waylineId>0</w:waylineId><w:executeHeightMode>WGS84</w:executeHeightMode>",
        [(10, 3), (0, 1), (2, 2)],
    )

    flight = read_flight_file(zipped({"wpmz/waylines.wpml": waylines, "wpmz/template.kml": template}))

    assert (flight.format, longitudes(flight.shapes)) == ("wpml", [[1, 2, 3]])
    assert flight.shapes[0].heights_m == {"ellipsoid": 70}
    assert longitudes(flight.home_legs) == [[0.9, 1], [3, 0.9]]
    assert flight.home_legs[1].heights_m == {"take_off": 100, "ellipsoid": 70}


def test_a_dji_mission_that_ends_at_its_first_waypoint_has_that_leg():
    flight = read_flight_file(
        dji("<w:finishAction>gotoFirstWaypoint</w:finishAction>", "", [(0, 1), (1, 2)]).encode()
    )

    assert longitudes(flight.shapes) == [[1, 2], [2, 1]]
    assert "no take-off point" in flight.notes[0]
