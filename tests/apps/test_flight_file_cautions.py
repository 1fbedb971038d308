"""What a flight file, typed positions or a dataset say against a mission reaches its planner or its signer."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from apps.maps import reading
from apps.maps.models import Dataset
from apps.missions.services import planning
from tests.apps.test_mapped_missions import SPEED, assess, change  # noqa: F401
from tests.uasrisk.geo.readers.test_climbs_and_speeds import LEG, change_speed, plan
from uasrisk.inputs import InputError

AREA = (
    b'{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"maxAGL": 300}, "geometry": '
    b'{"type": "LineString", "coordinates": [[4.09, 50.1], [4.1, 50.1]]}}, {"type": "Feature", "geometry": 7}]}'
)


@pytest.fixture
def upload(change):  # noqa: F811
    def uploaded(content):
        read = reading.from_file(ContentFile(content, "flight"))
        return change(shapes=[shape.model_dump() for shape in read.shapes], shape_notes=read.notes)

    return uploaded


@pytest.fixture
def cautions(assess):  # noqa: F811
    return lambda mission: " ".join(assess(mission).terms["cautions"])


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (plan(LEG), ["climbs to 300 m above its take-off point"]),
        (plan(LEG, home_m=None), ["820 m above mean sea level, and does not say how high the ground is"]),
        (AREA, ["“maxagl”, 300, which was not read", "MISSING: “Feature 2”"]),
    ],
    ids=["climb", "no elevation", "unread"],
)
def test_signer_is_told_what_the_file_says(upload, cautions, content, told):
    found = cautions(upload(content))

    assert [text for text in told if text not in found] == []


def test_file_within_the_height_and_speed_raises_nothing(upload, cautions):
    assert "flight file" not in cautions(upload(plan([change_speed(1, SPEED), *LEG], home_m=740)))


def test_file_that_commands_a_higher_speed_is_not_assessed(upload, cast):
    mission = upload(plan([change_speed(1, SPEED + 4), *LEG]))

    with pytest.raises(ValidationError, match="The flight file itself commands 28 m/s"):
        planning.request_assessment(actor=cast["planner"], mission=mission)


def test_signer_is_told_of_the_doubts_about_a_dataset(world, change, cautions):  # noqa: F811
    summary = world.unit_dataset.summary | {"edition": 3, "doubts": ["It counts households."]}
    Dataset.objects.filter(pk=world.unit_dataset.pk).update(summary=summary)

    assert "The population data may be wrong. It counts households." in cautions(change())


@pytest.mark.parametrize(
    ("typed", "slip"),
    [
        ("50.85, 4.35\n50.86, -4.36", "minus sign, or the wrong hemisphere, in a longitude"),
        ("51.50, 0.20\n51.51, 0.21 W\n51.52, 0.22", "in a longitude"),
        ("0.5, 32.5\n-0.51, 32.51", "in a latitude"),
        ("45.1, 44.2\n44.21, 45.11", "swapped"),
        ("50.85, 4.35\n50.851, 4.351\n50.852, 4.852", "a wrong digit"),
    ],
)
def test_typed_slip_is_pointed_out(typed, slip):
    read = reading.from_text(typed, "route")

    assert slip in read.alarm
    assert slip in read.notes[0]


def test_typed_slip_is_named_when_the_shape_is_refused():
    with pytest.raises(InputError, match="minus sign"):
        reading.from_text("50.85, 4.35\n-50.86, 4.36", "route")


@pytest.mark.parametrize("typed", ["51.5, -0.01\n51.5, 0.01", "50.5, 4.0\n50.7, 4.3\n50.9, 4.1"])
def test_ordinary_route_is_not_doubted(typed):
    assert reading.from_text(typed, "route").alarm == ""
