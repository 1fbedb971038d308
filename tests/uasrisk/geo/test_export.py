import json
from xml.etree import ElementTree

import pytest
from shapely.geometry import shape

from tests.uasrisk.geo.support import rectangle, volumes
from uasrisk.geo.export import to_geojson, to_kml
from uasrisk.geo.readers import read_flight_file

SQUARE = volumes(rectangle(0, 0, 1000, 1000))


def test_kml_is_green_yellow_and_red():
    colours = {
        placemark.findtext("{*}name"): placemark.findtext(".//{*}LineStyle/{*}color")
        for placemark in ElementTree.fromstring(to_kml(SQUARE, "Survey")).iterfind(".//{*}Placemark")
    }

    assert colours == {  # KML's order is alpha, blue, green, red.
        "Flight geography": "ff00ff00",
        "Contingency volume": "ff00ffff",
        "Ground risk buffer": "ff0000ff",
        "Adjacent area": "ffff0000",
    }


def test_a_name_stays_text_in_kml():
    root = ElementTree.fromstring(to_kml(SQUARE, "A & B\x00</name><img src=x>"))

    assert root.findtext("{*}Document/{*}name") == "A & B ‹/name›‹img src=x›"


def test_geojson_rings_follow_the_right_hand_rule():
    adjacent = shape(json.loads(to_geojson(SQUARE, "Survey"))["features"][0]["geometry"])

    assert adjacent.exterior.is_ccw
    assert not adjacent.interiors[0].is_ccw


@pytest.mark.parametrize("export", [to_kml, to_geojson])
def test_an_export_reads_back_with_its_roles(export):
    shapes = read_flight_file(export(SQUARE, "Survey")).shapes

    assert [each.role for each in shapes] == [
        None,
        "ground_risk_buffer",
        "contingency_volume",
        "flight_geography",
    ]
    assert shapes[-1].area_km2 == pytest.approx(1, rel=1e-4)
    assert volumes(*shapes).notes == []
