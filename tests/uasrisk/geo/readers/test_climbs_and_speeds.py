"""What a file says of its height above home and of its speed."""

import json

import pytest

from tests.uasrisk.geo.readers.support import flown, told
from uasrisk.geo.readers import read_flight_file

LEG = [(16, 0, [0, 0, 0, 0, 50.1, 4.09, 700]), (16, 0, [0, 0, 0, 0, 50.1, 4.1, 820])]


def waypoints(items, home_m=520):
    rows = [(16, 0, [0, 0, 0, 0, 50.1, 4.085, home_m]), *items]
    lines = [
        " ".join(map(str, [n, 0, frame, code, *values, 1])) for n, (code, frame, values) in enumerate(rows)
    ]
    return "\n".join(["QGC WPL 110", *lines]).encode()


def plan(items, home_m=520):
    listed = [{"command": code, "frame": frame, "params": values} for code, frame, values in items]
    mission = {"items": listed, "plannedHomePosition": [50.1, 4.085, home_m], "cruiseSpeed": 15}
    return json.dumps({"fileType": "Plan", "mission": mission}).encode()


def dji(mode, heights, speeds=""):
    points = "".join(
        f"<Placemark><Point><coordinates>4.{n + 1},50.1</coordinates></Point><index>{n}</index>{heights}{speeds}"
        "</Placemark>"
        for n in range(2)
    )
    return (
        "<kml><missionConfig><takeOffRefPoint>50.1,4.085,565</takeOffRefPoint></missionConfig>"
        f"<Folder><heightMode>{mode}</heightMode><autoFlightSpeed>8</autoFlightSpeed>{points}</Folder></kml>"
    ).encode()


@pytest.mark.parametrize(
    "content",
    [
        waypoints(LEG),
        plan(LEG),
        plan([(22, 3, [0, 0, 0, 0, 0, 0, 30]), *LEG]),
        dji("WGS84", "<executeHeight>865</executeHeight>"),
        dji("EGM96", "<height>820</height><ellipsoidHeight>865</ellipsoidHeight>"),
    ],
    ids=["waypoints", "plan", "mixed frames", "DJI waylines", "DJI template"],
)
def test_the_climb_is_the_top_less_the_elevation_of_home(content):
    assert max(shape.climb_m for shape in flown(read_flight_file(content))) == 300


def test_no_climb_is_known_without_that_elevation():
    assert {shape.climb_m for shape in flown(read_flight_file(plan(LEG, home_m=None)))} == {None}


def change_speed(kind, speed_mps):
    return (178, 2, [kind, speed_mps, -1, 0, 0, 0, 0])


@pytest.mark.parametrize(
    ("content", "speed_mps"),
    [
        (waypoints([change_speed(1, 28), *LEG, change_speed(0, 12)]), 28),
        (plan([change_speed(0, 22), *LEG]), 22),
        (plan([change_speed(2, 5), change_speed(1, -1), *LEG]), None),
        (plan([*LEG, (192, 0, [17, 0, 0, 0, 50.1, 4.11, 700])]), 17),
        (plan([*LEG, (34, 0, [50, -9, 0, 0, 50.1, 4.11, 700])]), 9),
        (dji("WGS84", ""), 8),
        (dji("WGS84", "", "<waypointSpeed>14</waypointSpeed>"), 14),
        (b"latitude,longitude,altitude(m),speed(m/s)\n50.1,4.1,30,0\n50.1,4.11,30,12.5", 12.5),
        (b"latitude,longitude,altitude(ft),speed(mph)\n50.1,4.1,30,25\n50.1,4.11,30,0", 11.176),
    ],
    ids=range(9),
)
def test_the_highest_commanded_speed_is_kept(content, speed_mps):
    assert {shape.speed_mps for shape in flown(read_flight_file(content))} == {speed_mps}


def feature(properties):
    line = {"type": "LineString", "coordinates": [[4.09, 50.1], [4.1, 50.1]]}
    return read_flight_file(
        json.dumps({"type": "Feature", "geometry": line, "properties": properties}).encode()
    )


@pytest.mark.parametrize(
    "properties",
    [
        *(
            {key: 300}
            for key in ("maxAGL", "Hoehe", "Flughöhe", "maxAlt", "alt_ft", "z_max", "hauteur", "elev")
        ),
        {"limits": {"upper": 300}},
        {"limit": "300 ft AGL"},
        {"maxSpeed": 300},
    ],
    ids=str,
)
def test_a_property_that_may_be_a_height_is_named(properties):
    assert "300" in told(feature(properties))


def test_other_properties_are_not():
    assert told(feature({"id": 300, "altitudeMode": 1, "stroke-width": 2, "salt": 3, "stop": 4})) == ""
