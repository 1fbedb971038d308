"""Heights, edges and three-dimensional volumes in drawings, and the parts of them that cannot be read."""

import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.uasrisk.geo.readers.support import distance_m, positions, told
from tests.uasrisk.geo.readers.test_drawings import CELL_KM2, geojson, kml, line, polygon, ring
from tests.uasrisk.geo.support import GEOD, zipped
from uasrisk.geo.readers import read_flight_file
from uasrisk.inputs import InputError

GROUND = "<altitudeMode>relativeToGround</altitudeMode>"
CORNERS = [(0, 0), (0.01, 0), (0.01, 0.01), (0, 0.01), (0, 0)]
BOW_TIE = "<LinearRing><coordinates>0,0 1,1 1,0 0,1</coordinates></LinearRing>"


def face(corners, outside=GROUND, inside=""):
    text = " ".join(",".join(map(str, corner)) for corner in corners)
    boundary = f"<LinearRing>{inside}<coordinates>{text}</coordinates></LinearRing>"
    return f"<Polygon>{outside}<outerBoundaryIs>{boundary}</outerBoundaryIs></Polygon>"


def level(height_m, **options):
    return face([(*corner, height_m) for corner in CORNERS], **options)


def walls(corners=CORNERS, top_m=120):
    return [face([(*a, 0), (*b, 0), (*b, top_m), (*a, top_m), (*a, 0)]) for a, b in pairwise(corners)]


def together(*geometries):
    return f"<MultiGeometry>{''.join(geometries)}</MultiGeometry>"


def tracks(settings):
    first, second = (
        "".join(f"<gx:coord>{lon} 0 {lon}0</gx:coord><gx:coord> </gx:coord>" for lon in lons)
        for lons in ((1, 2), (3, 4))
    )
    return (
        f"<gx:MultiTrack>{settings}<gx:Track>{first}</gx:Track><gx:Track>{second}</gx:Track></gx:MultiTrack>"
    )


@pytest.mark.parametrize(
    ("geometry", "heights"),
    [
        (level(10, inside="<gx:altitudeOffset>400</gx:altitudeOffset>"), {"ground": 410}),
        (face(CORNERS, inside="<altitudeOffset>400</altitudeOffset>"), {"ground": 400}),
        (level(90, outside="", inside=GROUND), {"ground": 90}),
        (level(90, outside=f"<altitudeMode>clampToGround</altitudeMode>{GROUND}"), {"ground": 90}),
        (
            level(90, outside="<seaFloorAltitudeMode>relativeToSeaFloor</seaFloorAltitudeMode>"),
            {"unknown": 90},
        ),
        (together(GROUND, level(90, outside="")), {"ground": 90}),
        (tracks(f"{GROUND}<gx:interpolate>1</gx:interpolate>"), {"ground": 40}),
    ],
)
def test_a_kml_height_counts_wherever_its_mode_and_offset_stand(geometry, heights):
    assert [shape.heights_m for shape in kml(geometry).shapes] == [heights]


def test_altitudes_that_kml_ignores_are_named():
    assert "up to 90 m, but is clamped" in told(kml(level(90, outside="")))


def test_tracks_are_joined_only_when_the_file_says_so():
    apart, joined = kml(tracks(GROUND)), kml(tracks("<gx:interpolate>true</gx:interpolate>"))

    assert [shape.heights_m["ground"] for shape in apart.shapes] == [20, 40]
    assert "not joined" in told(apart)
    assert [positions(shape) for shape in joined.shapes] == [[(1, 0), (2, 0), (3, 0), (4, 0)]]


RIBBON = face([*((*corner, 120) for corner in CORNERS), *((*corner, 0) for corner in reversed(CORNERS))])
FLOOR = face([(*corner, 0) for corner in reversed(CORNERS)], outside="")


@pytest.mark.parametrize(
    "placemarks",
    [
        [together(*walls(), FLOOR, level(120))],
        [together(FLOOR, *walls())],
        [together(*walls())],
        [RIBBON],
        [*walls(), level(120)],
    ],
)
def test_a_volume_is_one_area_as_high_as_its_top(placemarks):
    flight = kml(*placemarks)

    assert [(shape.area_km2, shape.heights_m) for shape in flight.shapes] == [
        (pytest.approx(CELL_KM2, rel=1e-4), {"ground": 120})
    ]
    assert flight.notes == []


def test_a_curtain_under_a_route_is_that_route():
    [shape] = kml(together(*walls(CORNERS[:3]))).shapes

    assert (shape.geometry.kind, set(positions(shape)), shape.heights_m) == (
        "route",
        set(CORNERS[:3]),
        {"ground": 120},
    )


@pytest.mark.parametrize("bad", [BOW_TIE, line("0,0 1;1"), line("0,0 0,95"), face([(0, 0), (1, 0), (0, 0)])])
def test_one_bad_placemark_is_named_first_and_the_rest_are_kept(bad):
    flight = kml(*["<name>Blank</name>"] * 3, f"<name>East field</name>{bad}", polygon(ring(0, 0.01)))

    assert (len(flight.shapes), flight.left_out) == (1, ["East field"])
    assert flight.notes[0].startswith("MISSING: “East field” could not be read, and is not on the map.")


def test_other_drawings_keep_the_rest_too():
    good = '<rte><rtept lat="0" lon="1"/><rtept lat="0" lon="2"/></rte>'
    point = {"type": "Point", "coordinates": [1, 2]}
    packed = zipped({"doc.kml": f"<Placemark>{line('0,0 1,0')}</Placemark>", "more.kmz": b""})

    assert read_flight_file(f'<gpx>{good}<rte><rtept lon="1"/></rte></gpx>'.encode()).left_out == ["Route 2"]
    assert geojson(point, {"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}).left_out == ["Feature 2"]
    assert geojson(point, point | {"crs": "EPSG:3857"}).left_out == ["Feature 2"]
    assert read_flight_file(packed).left_out == ["more.kmz"]


def test_a_bad_hole_loses_no_ground():
    flight = kml(polygon(ring(0, 0.01), ring(0.005, 0.005)))

    assert flight.shapes[0].area_km2 == pytest.approx(CELL_KM2, rel=1e-4)
    assert "hole that cannot be read" in told(flight)


def test_a_route_is_kept_from_among_too_many_waypoint_marks():
    flight = kml(*["<Point><coordinates>0,0</coordinates></Point>"] * 600, line("0,0 1,0"))

    assert len(flight.shapes) == 1
    assert "600 single points" in flight.notes[0]


def test_nothing_is_lost_for_standing_in_an_odd_place():
    point = '<trkpt lat="0" lon="1"/>'

    assert len(kml(together(f"<Lines>{line('0,0 1,0')}</Lines>", line("2,0 3,0"))).shapes) == 2
    assert (
        len(read_flight_file(f"<gpx><trk>{point}<trkseg>{point}</trkseg></trk></gpx>".encode()).shapes) == 2
    )


def test_a_network_link_is_warned_of():
    link = "<NetworkLink><Link><href>legs.kml</href></Link></NetworkLink>"

    assert "“legs.kml” was not followed" in kml(link + line("0,0 1,0")).notes[0]


def test_no_number_of_notes_hides_a_missing_part():
    flight = kml(*[""] * 200, *[BOW_TIE] * 30, line("0,0 1,0"))

    assert len(flight.left_out) == 30
    assert flight.notes[25] == "MISSING: 5 more parts could not be read."


def test_a_file_of_endless_bad_shapes_is_refused():
    with pytest.raises(InputError, match="not a number"):
        kml(line("0,0 1,0"), *[line("x,y")] * 501)


def test_a_placemark_under_a_tag_of_its_own_is_read_and_an_update_is_not():
    body = f"<Leg><name>Old</name>{line('0,0 1,0')}</Leg><Update><Placemark>{line('2,0 3,0')}</Placemark></Update>"

    flight = read_flight_file(f"<kml><Document>{body}</Document></kml>".encode())

    assert ([shape.name for shape in flight.shapes], flight.notes) == (
        ["Old"],
        ["Updates in the file were not read."],
    )


@given(st.floats(-179, 170), st.floats(-75, 72), st.floats(0.01, 3), st.floats(0, 3))
def test_a_geojson_edge_is_straight_in_longitude_and_latitude(lon, lat, east, north):
    [shape] = geojson({"type": "LineString", "coordinates": [[lon, lat], [lon + east, lat + north]]}).shapes

    middles = np.array([GEOD.npts(*start, *end, 1)[0] for start, end in pairwise(positions(shape))])
    metres = np.column_stack([111_700 * np.cos(np.radians(middles[:, 1])), np.full(len(middles), 111_700)])
    (x, y), (dx, dy) = ((middles - (lon, lat)) * metres).T, ((east, north) * metres).T
    assert (np.abs(x * dy - y * dx) / np.hypot(dx, dy)).max() < 0.5


def test_a_kml_polygon_on_the_ground_follows_its_parallel_and_a_line_does_not():
    area, route = kml(face([(0, 60), (2, 60), (1, 61)], outside=""), line("0,60 2,60")).shapes

    assert len([lon for lon, lat in positions(area) if lat == 60]) > 20
    assert route.length_m == pytest.approx(distance_m((0, 60), (2, 60)), abs=0.01)


def test_a_geojson_edge_across_180_degrees_goes_the_short_way_and_says_so():
    flight = geojson({"type": "LineString", "coordinates": [[179.9, 60], [-179.9, 60]]})

    assert flight.shapes[0].length_m == pytest.approx(0.2 * 55_800, rel=1e-3)
    assert "180°" in told(flight)


def test_a_height_among_a_features_properties_is_named():
    feature = {
        "type": "Feature",
        "properties": {"max_alt": 400},
        "geometry": {"type": "Point", "coordinates": [1, 2]},
    }

    assert "“max_alt”, 400, which was not read" in told(read_flight_file(json.dumps(feature).encode()))


def test_a_garmin_routes_shaping_points_are_part_of_it():
    shaped = '<rtept lat="0" lon="1"><extensions><g:Way><g:rpt lat="1" lon="1"/></g:Way></extensions></rtept>'

    [route] = read_flight_file(f'<gpx><rte>{shaped}<rtept lat="0" lon="2"/></rte></gpx>'.encode()).shapes

    assert positions(route) == [(1, 0), (1, 1), (2, 0)]
