"""KML, GPX and GeoJSON."""

import json

import pytest

from uasrisk.geo.readers import read_flight_file
from uasrisk.inputs import InputError

CELL_KM2 = 1.113195 * 1.105743
"""A hundredth of a degree each way, at the equator."""


def kml(*placemarks):
    body = "".join(f"<Folder><Folder><Placemark>{each}</Placemark></Folder></Folder>" for each in placemarks)
    return read_flight_file(f'<kml xmlns:gx="http://www.google.com/kml/ext/2.2">{body}</kml>'.encode())


def line(coordinates, mode=""):
    return f"<LineString><altitudeMode>{mode}</altitudeMode><coordinates>{coordinates}</coordinates></LineString>"


def ring(low, high):
    corners = f"{low},{low} {high},{low} {high},{high} {low},{high}"
    return f"<LinearRing><coordinates>{corners}</coordinates></LinearRing>"


def polygon(outer, holes=""):
    return f"<Polygon><outerBoundaryIs>{outer}</outerBoundaryIs><innerBoundaryIs>{holes}</innerBoundaryIs></Polygon>"


def geojson(*geometries, **members):
    features = [{"type": "Feature", "properties": None, "geometry": each} for each in geometries]
    return read_flight_file(
        json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()
    )


@pytest.mark.parametrize("text", ["\n\t1,2,0\n\t3,4,0\n", "1, 2, 0 3 ,4 , 0", "1,\n2\u00a03,4,"])
def test_white_space_in_and_around_kml_tuples_is_ignored(text):
    assert kml(line(text)).shapes[0].geometry.coordinates == [[1, 2], [3, 4]]


@pytest.mark.parametrize("text", ["1,5,2,5 1,6,2,6", "1,2, 3,4", "1 2 3 4", "1,x 2,3", "1,nan 2,3"])
def test_unclear_kml_tuples_are_refused_by_name(text):
    with pytest.raises(InputError, match=r"^Ridge: "):
        kml(f"<name>Ridge</name>{line(text)}")


def test_several_polygons_and_their_holes_are_all_read():
    holed = polygon(ring(0, 0.05), ring(0.01, 0.02) + ring(0.03, 0.04))

    flight = kml(
        f"<MultiGeometry>{holed}<MultiGeometry>{ring(0, 0.01)}</MultiGeometry></MultiGeometry>", ring(0, 0.02)
    )

    assert [shape.area_km2 / CELL_KM2 for shape in flight.shapes] == pytest.approx([23, 1, 4], rel=1e-4)


def test_whatever_is_left_out_of_kml_is_noted():
    flight = kml(f"<name>Blank</name>{line(' ')}", "<Polygon/>", "<Model/>", line("1,2 3,4"))

    assert len(flight.shapes) == 1
    assert flight.notes == [
        "3D models in the file were not read.",
        "“Blank” has no coordinates and was left out.",
        "“Placemark 2” has no coordinates and was left out.",
        "“Placemark 3” has no geometry and was left out.",
    ]


def test_a_kml_track_is_a_route():
    [shape] = kml("<gx:Track><gx:coord>1 2 3</gx:coord><gx:coord>2 3 4</gx:coord></gx:Track>").shapes

    assert shape.geometry.coordinates == [[1, 2], [2, 3]]


def test_a_closed_line_is_a_route_and_says_so():
    flight = kml(line("0,0 1,0 1,1 0,0"))

    assert flight.shapes[0].geometry.kind == "route"
    assert "closed line" in flight.notes[0]


def test_a_polygon_that_crosses_itself_is_refused():
    with pytest.raises(InputError, match="Placemark 1: The outline crosses"):
        kml("<LinearRing><coordinates>0,0 1,1 1,0 0,1</coordinates></LinearRing>")


@pytest.mark.parametrize(
    ("mode", "heights", "above_ground"),
    [
        ("relativeToGround", {"ground": 120}, 120),
        ("absolute", {"sea_level": 120}, None),
        ("relativeToSeaFloor", {"unknown": 120}, None),
        ("clampToGround", {}, None),
        ("", {}, None),
    ],
)
def test_only_a_height_above_ground_counts_as_one(mode, heights, above_ground):
    [shape] = kml(line("1,2,120 2,3,80", mode)).shapes

    assert (shape.heights_m, shape.height_above_ground_m) == (heights, above_ground)


def test_gpx_routes_tracks_and_waypoints_are_kept_apart():
    def points(tag, *lons):
        return "".join(f'<{tag} lat="0,5" lon="{lon}"><ele>{lon}</ele></{tag}>' for lon in lons)

    segments = f"<trkseg>{points('trkpt', 3, 4)}</trkseg><trkseg>{points('trkpt', 5, 6)}</trkseg>"

    flight = read_flight_file(
        f"<gpx>{points('wpt', 7)}<rte>{points('rtept', 1, 2)}</rte><rte/><trk>{segments}</trk></gpx>".encode()
    )

    assert [(shape.geometry.coordinates, shape.role) for shape in flight.shapes] == [
        ([[1, 0.5], [2, 0.5]], "flight_geography"),
        ([[3, 0.5], [4, 0.5]], "flight_geography"),
        ([[5, 0.5], [6, 0.5]], "flight_geography"),
        ([7, 0.5], None),
    ]
    assert flight.shapes[0].heights_m == {"sea_level": 2}
    for told in ("has no points", "not joined", "Single points", "not heights above ground"):
        assert told in " ".join(flight.notes)


def test_a_gpx_point_with_no_latitude_is_refused():
    with pytest.raises(InputError, match="Route 1, point 1: A point needs both"):
        read_flight_file(b'<gpx><rte><rtept lon="1"/></rte></gpx>')


def test_geojson_collections_are_taken_apart():
    members = [
        {"type": "MultiPolygon", "coordinates": [[[[0, 0], [1, 0], [0, 1]]], [[[2, 0], [3, 0], [2, 1]]]]},
        {"type": "linestring", "coordinates": [[0, 0, 30], [1, 1, 70]]},
        {"type": "MultiPoint", "coordinates": [[0, 0]]},
    ]

    flight = geojson({"type": "GeometryCollection", "geometries": members}, None)

    assert [shape.geometry.kind for shape in flight.shapes] == ["area", "area", "route", "point"]
    assert flight.shapes[2].heights_m == {"ellipsoid": 70}
    assert "“Feature 2” has no coordinates and was left out." in flight.notes


def test_geojson_in_another_coordinate_system_is_refused():
    point = {"type": "Point", "coordinates": [1, 2]}

    assert geojson(point, crs={"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}).shapes
    with pytest.raises(InputError, match=r"^crs: "):
        geojson(point, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})
