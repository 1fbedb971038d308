from typing import get_args

import pytest

from tests.uasrisk.ranges.support import at, refusal, sortie, square
from uasrisk.ranges.layout import Range
from uasrisk.ranges.logs import LogEntry
from uasrisk.ranges.overflight import OverflightInputs
from uasrisk.ranges.probabilistic import Simulation
from uasrisk.ranges.reliability import ReliabilityInputs


def site(east_m, name="Pad"):
    lon, lat = at(east_m, 0)
    return {"name": name, "longitude_deg": lon, "latitude_deg": lat}


@pytest.mark.parametrize("centre", [(5.0, 52.0), (179.99, -17.0), (20.0, 80.0)])
def test_area_is_in_true_metres_anywhere(centre):
    assert Range.parse(sortie(centre=centre)["range"]).area_m2 == pytest.approx(1e8, rel=1e-5)


def test_a_site_outside_the_range_is_named():
    data = sortie(range={"sites": [site(4990), site(5010, "Far pad")]})["range"]

    assert refusal(Range.parse, data) == {"sites.1": "The site “Far pad” is outside the range"}


def test_a_hole_is_not_part_of_the_range():
    rings = square(5000)["coordinates"] + square(100)["coordinates"]
    data = sortie(range={"boundary": {"type": "Polygon", "coordinates": rings}})["range"]

    assert refusal(Range.parse, data).keys() == {"sites.0"}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"buffer_m": 5001}, "buffer_m"),
        ({"sites": [site(0), site(10)]}, "sites.1.name"),
        ({"people": {"service_personnel": 1, "range_staff": 1}}, "people.public"),
    ],
)
def test_an_unusable_range_is_refused(change, field):
    assert refusal(Range.parse, sortie(range=change)["range"]).keys() == {field}


def models_within(annotation):
    if isinstance(annotation, type) and annotation.__module__.startswith("uasrisk.ranges"):
        yield annotation
        for field in annotation.model_fields.values():
            yield from models_within(field.annotation)
    for member in get_args(annotation):
        yield from models_within(member)


def test_every_input_has_a_label_and_help_for_its_form():
    models = set(models_within(Simulation | OverflightInputs | ReliabilityInputs | LogEntry))
    fields = {f"{model.__name__}.{name}": f for model in models for name, f in model.model_fields.items()}

    assert "Parachute.sink_rate_mps" in fields
    assert [name for name, field in fields.items() if not (field.title and field.description)] == []
