"""What holds for every formula: it broadcasts over each argument, and refuses a bad one by name."""

import inspect
from functools import partial

import numpy as np
import pytest

from uasrisk.sora import (
    comparison,
    containment,
    descent,
    fuel,
    ground_risk,
    high_impact_angle,
    jarus,
    obstacles,
    scenarios,
    volumes,
)
from uasrisk.sora.glossary import RANGES, Numbers, checked, formula

MODULES = [
    comparison,
    containment,
    descent,
    fuel,
    ground_risk,
    high_impact_angle,
    jarus,
    obstacles,
    scenarios,
    volumes,
]
FIXED = {"fuel": "diesel", "igrc": 4}


def numeric_arguments(function):
    parameters = inspect.signature(function).parameters
    return [
        name for name, parameter in parameters.items() if parameter.annotation in (Numbers, Numbers | None)
    ]


FORMULAS = [
    pytest.param(function, id=f"{module.__name__}.{name}")
    for module in MODULES
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_") and numeric_arguments(function)
]


def usual(function, name):
    if name == "climb_rate_mps" and function is descent.closed_form:
        return 0.0
    return 0.4 if RANGES[name].high <= 1 else 3.0


def with_usual_arguments(function):
    fixed = {name: value for name, value in FIXED.items() if name in inspect.signature(function).parameters}
    return partial(function, **fixed, **{name: usual(function, name) for name in numeric_arguments(function)})


def parts(result):
    if isinstance(result, jarus.Crash):
        return [result.critical_area_m2]
    return list(result) if isinstance(result, tuple) else [result]


@pytest.mark.parametrize("function", FORMULAS)
def test_an_array_in_any_argument_gives_what_its_elements_give(function):
    call = with_usual_arguments(function)
    for name in numeric_arguments(function):
        values = usual(function, name) * np.array([[1.0], [1.2]])
        one_by_one = np.array([parts(call(**{name: value})) for value in values.flat]).T

        assert np.array(parts(call(**{name: values}))) == pytest.approx(one_by_one[..., None]), name


@pytest.mark.parametrize("function", FORMULAS)
def test_numbers_in_give_numbers_out(function):
    assert all(isinstance(part, float) for part in parts(with_usual_arguments(function)()))


@pytest.mark.parametrize("function", FORMULAS)
@pytest.mark.parametrize("bad", [np.nan, [0.4, np.nan, 0.4], np.inf, "3"], ids=str)
def test_what_is_not_a_finite_number_is_refused_by_name(function, bad, refused):
    for name in numeric_arguments(function):
        assert refused(with_usual_arguments(function), **{name: bad}) == name


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("mass_kg", 0),
        ("mass_kg", True),
        ("mass_kg", None),
        ("speed_mps", [3, -1]),
        ("angle_deg", 90.1),
        ("lethality", 0.51),
        ("density_per_km2", np.ma.array([1.0, 0.0], mask=[False, True])),
    ],
)
def test_an_impossible_or_missing_value_is_refused(name, value, refused):
    assert refused(checked, name, value) == name


def test_positional_arguments_are_checked_too(refused):
    assert refused(jarus.crash, 3, -50, 35) == "mass_kg"


def test_a_formula_cannot_invent_an_argument():
    def weight(mass_lb: Numbers):
        return mass_lb

    with pytest.raises(LookupError, match="mass_lb"):
        formula(weight)
