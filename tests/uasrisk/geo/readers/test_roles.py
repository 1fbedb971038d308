"""What is flown, and what is only drawn beside the flight."""

import json

import pytest
import shapely

from tests.uasrisk.geo.readers.support import shapefile, told
from tests.uasrisk.geo.readers.test_drawings import kml, line, polygon, ring
from uasrisk.geo.readers import read_flight_file

FLOWN, CONTINGENCY, BUFFER = "flight_geography", "contingency_volume", "ground_risk_buffer"
AREA = polygon(ring(0, 0.01))
BOX = shapely.box(0, 0, 0.01, 0.01)


def in_kml(name):
    return kml(f"<name>Field</name>{AREA}", f"<name>{name}</name>{AREA}")


def in_geojson(name):
    features = [
        {"type": "Feature", "properties": {"Name": each}, "geometry": BOX.__geo_interface__}
        for each in ("Field", name)
    ]
    return read_flight_file(json.dumps({"type": "FeatureCollection", "features": features}).encode())


def in_a_shapefile(name):
    return read_flight_file(shapefile(BOX, BOX, NAME=["Field", name]))


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Ground Risk Buffer", BUFFER),
        ("GRB_1", BUFFER),
        ("groundRiskBuffer", BUFFER),
        ("Route buffer 100 m", BUFFER),
        ("Bodenrisikopuffer", BUFFER),
        ("Zone tampon", BUFFER),
        ("CONTINGENCY-AREA", CONTINGENCY),
        ("Contingency buffer", CONTINGENCY),
        ("Operational volume", CONTINGENCY),
        ("No-fly zone", None),
        ("NoFlyZone2", None),
        ("No flight area", None),
        ("NFZ buffer", None),
        ("Zone d'exclusion", None),
        ("Flugverbotszone", None),
        ("Adjacent area", None),
        ("Flight geography (without buffer)", FLOWN),
        ("Flight area next to the no-fly zone", FLOWN),
        ("Unrestricted meadow", FLOWN),
        ("No. 2 flight area", FLOWN),
        ("Adjacent field", FLOWN),
        ("Obstacle survey", FLOWN),
        ("Obstacle 3", None),
        ("Piano gorge", FLOWN),
    ],
)
def test_an_area_takes_the_role_that_its_name_gives(name, role):
    assert [shape.role for shape in in_kml(name).shapes] == [FLOWN, role]


@pytest.mark.parametrize("read", [in_kml, in_geojson, in_a_shapefile])
def test_every_format_says_when_a_name_took_a_shape_out_of_the_flight(read):
    flight = read("No-fly zone")

    assert [shape.role for shape in flight.shapes] == [FLOWN, None]
    assert flight.notes[0].startswith("“No-fly zone” is read as no part of the flight")


@pytest.mark.parametrize(("name", "role"), [("1:1 Buffer", FLOWN), ("Ground risk buffer", BUFFER)])
def test_a_lone_area_with_a_vague_name_is_flown(name, role):
    flight = kml(f"<name>{name}</name>{AREA}")

    assert flight.shapes[0].role == role
    assert f"“{name}” is read as" in told(flight)


@pytest.mark.parametrize(
    ("name", "coordinates", "kind", "role"),
    [
        ("Route around the no-fly zone", "0,0 1,0", "route", FLOWN),
        ("To the contingency site", "0,0 1,0", "route", FLOWN),
        ("No-fly line", "0,0 1,0", "route", None),
        ("Ground risk buffer", "0,0 1,0 1,1 0,0", "area", BUFFER),
    ],
)
def test_a_line_is_flown_unless_it_is_plainly_a_border(name, coordinates, kind, role):
    [shape] = kml(f"<name>{name}</name>{line(coordinates)}").shapes

    assert (shape.geometry.kind, shape.role) == (kind, role)


@pytest.mark.parametrize(
    "folder", ["<visibility>0</visibility>", "<visibility>false</visibility>", "<name>NFZ</name>"]
)
def test_a_folder_speaks_for_all_that_it_holds(folder):
    placemark = f"<Placemark><visibility>1</visibility>{AREA}</Placemark>"

    flight = read_flight_file(
        f"<kml><Folder>{folder}<Folder>{placemark}</Folder></Folder>{placemark}</kml>".encode()
    )

    assert [shape.role for shape in flight.shapes] == [None, FLOWN]
    assert "no part of the flight" in flight.notes[0]
