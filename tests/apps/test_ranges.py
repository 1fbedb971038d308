import json

import pytest
import shapely
from django.urls import reverse

from apps.demo.ranges import RANGE
from apps.ranges import drawing
from tests.world import fresh
from uasrisk.geo import earth
from uasrisk.geo.shapes import Shape

BOW_TIE = {"type": "Polygon", "coordinates": [[[5, 52], [5.1, 52.1], [5.1, 52], [5, 52.1]]]}
FAR_SITE = {"name": "Far pad", "latitude_deg": 53, "longitude_deg": 5}


def drawn(*geometries):
    return json.dumps([{"geometry": geometry} for geometry in geometries])


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"sites": [FAR_SITE]}, "sites", "“Far pad” is outside the range"),
        ({"sites": [RANGE["sites"][0] | {"name": "Pad\0"}]}, "sites", "printable"),
        ({"sites": {}}, "sites", "valid list"),
        ({"boundary": BOW_TIE}, "boundary", "crosses or touches itself"),
        ({"boundary": {"type": "Point", "coordinates": [5, 52]}}, "boundary", "must be a Polygon"),
        ({"buffer_m": 9000}, "buffer_m", "leaves nothing"),
        ({"public": None}, "public", "null"),
        ({"name": RANGE["name"]}, "name", "already has a range"),
    ],
)
def test_bad_range_is_refused_by_field(cast, api, change, field, cause):
    data = RANGE | {"organisation": cast.unit.pk, "name": "New"} | change

    assert cause in api(cast["planner"]).post(reverse("api:range-list"), data).json()[field][0]


def test_site_outside_the_range_is_named_beside_its_map(world, cast, pages):
    data = {"name": "Far pad", "use": "both", "sites": drawn({"type": "Point", "coordinates": [5, 53]})}

    form = (
        pages(cast["planner"]).post(reverse("ranges:add-site", args=[world.range.pk]), data).context["form"]
    )

    assert form.errors == {"sites": ["The site “Far pad” is outside the range."]}


def test_second_editor_of_a_range_is_told(world, cast, pages):
    url, data = reverse("ranges:change", args=[world.range.pk]), RANGE | {"sites": "", "version": 0}
    data["boundary"] = drawn(RANGE["boundary"])
    pages(cast["planner"]).post(url, data | {"public": 5})

    reply = pages(cast["range_safety_officer"]).post(url, data | {"public": 1})

    assert reply.status_code == 409
    assert "Lt Pavel Novak changed this" in reply.text
    assert fresh(world.range).public == 5


def test_overlapping_areas_count_once():
    west, east = (shapely.box(lon, 52, lon + 0.2, 52.1) for lon in (5, 5.1))
    shapes = [Shape.parse({"geometry": json.loads(shapely.to_geojson(box))}) for box in (west, east)]

    joined_km2 = earth.area_km2(drawing.joined(shapes).to_shapely())

    assert joined_km2 == pytest.approx(1.5 * earth.area_km2(west), rel=1e-3)


def test_loiter_circle_of_a_flight_plan_is_part_of_the_flight():
    loiter = Shape.parse({"geometry": {"type": "Point", "coordinates": [5, 52]}, "margin_m": 1000})

    assert earth.area_km2(drawing.joined([loiter]).to_shapely()) == pytest.approx(3.1416, rel=0.01)
