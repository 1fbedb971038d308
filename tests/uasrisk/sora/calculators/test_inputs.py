"""What holds for all six calculators."""

import math
import subprocess
import sys
from itertools import product

import pytest

from uasrisk.calculators import CALCULATORS

KINDS = ["critical-area", "igrc", "ballistic", "obstacles", "sora", "buffers"]
FALL = {"mass_kg": 90, "frontal_area_m2": 0.36, "altitude_m": 100, "horizontal_speed_mps": 28}
SUBURB = {
    "width_m": 3,
    "length_m": 67,
    "obstacles_per_km2": 850,
    "obstacle_width_m": 17,
    "obstacle_length_m": 8,
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_is_explained_and_every_number_is_bounded(kind):
    schema = CALCULATORS[kind].inputs.model_json_schema()
    for model in [schema, *schema.get("$defs", {}).values()]:
        for name, field in model["properties"].items():
            assert field["description"].endswith("."), name
            for option in field.get("anyOf", [field]):
                if option.get("type") in ("number", "integer"):
                    assert "maximum" in option, name
                    assert option.keys() & {"minimum", "exclusiveMinimum"}, name


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["numerical", "closed_form"])
def test_a_descent_at_the_ends_of_every_range_is_never_quicker_than_in_a_vacuum(model):
    for corner in product([0.001, 100_000], [1e-4, 50_000], [0.1, 30_000], [0, 1000]):
        result = CALCULATORS["ballistic"](dict(zip(FALL, corner, strict=True)) | {"model": model})

        assert result["time_s"] >= math.sqrt(2 * corner[2] / 9.81) * (1 - 1e-9), corner


def test_an_uncertain_descent_is_repeatable_and_centred_on_the_certain_one():
    inputs = FALL | {
        "model": "closed_form",
        "uncertainty": {"drag_coefficient_sd": 0.1, "horizontal_speed_sd_mps": 2},
    }
    result = CALCULATORS["ballistic"](inputs)
    distance = result["spread"]["distance_m"]

    assert result == CALCULATORS["ballistic"](inputs)
    assert distance["p05"] < 110 < 120 < distance["p95"]
    assert distance["p50"] == pytest.approx(115.7, abs=1)


def test_empty_ground_has_no_raw_class_and_a_warning():
    result = CALCULATORS["igrc"]({"density_per_km2": 0, "critical_area_m2": 50})

    assert (result["igrc"], result["raw_igrc"], len(result["notes"])) == (1, None, 1)


def test_the_igrc_calculator_compares_routes_for_an_aircraft():
    aircraft = {"type": "fixed_wing", "dimension_m": 2.2, "mtom_kg": 5, "max_speed_mps": 45}
    result = CALCULATORS["igrc"]({"density_per_km2": 3000, "critical_area_m2": 84.2, "aircraft": aircraft})
    classes = {route["name"]: route["igrc"] for route in result["routes"]}

    assert (classes["table"], classes["model"], result["best_route"]) == (7, 7, "table")


def test_a_simulation_in_rows_leaves_less_area_than_the_model():
    result = CALCULATORS["obstacles"](SUBURB | {"simulation": {"layout": "rows"}})

    assert result["probability_unobstructed"] == pytest.approx(0.29, abs=0.01)  # Annex F B.4.3
    assert result["simulation"]["mean_area_m2"] < result["mean_area_m2"]


@pytest.mark.parametrize(
    ("kind", "inputs", "field"),
    [
        ("igrc", {"density_per_km2": -1, "critical_area_m2": 5}, "density_per_km2"),
        ("ballistic", FALL | {"model": "closed_form", "climb_rate_mps": 1}, "climb_rate_mps"),
        (
            "ballistic",
            FALL | {"model": "closed_form", "uncertainty": {"climb_rate_sd_mps": 1}},
            "uncertainty.climb_rate_sd_mps",
        ),
        ("obstacles", SUBURB | {"within_m": 68}, "within_m"),
        ("obstacles", SUBURB | {"obstacles_per_km2": 8000}, "obstacles_per_km2"),
        ("obstacles", SUBURB | {"length_m": 5000, "simulation": {}}, "simulation.crashes"),
    ],
)
def test_bad_input_is_refused_by_name(kind, inputs, field, refused):
    assert refused(CALCULATORS[kind], inputs) == field


def test_importing_the_calculators_loads_nothing_heavy():
    code = "import sys, uasrisk.sora.calculators; print({'scipy', 'matplotlib', 'django'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
