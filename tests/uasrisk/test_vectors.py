"""Published figures, and figures from a separate implementation of the method: one file for each calculator."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from uasrisk.calculators import CALCULATORS

VECTORS = [
    pytest.param(path.stem, case, id=f"{path.stem}: {case['name']}")
    for path in sorted((Path(__file__).parents[1] / "vectors").glob("*.json"))
    for case in json.loads(path.read_text())
]


@pytest.mark.parametrize(("kind", "case"), VECTORS)
def test_calculator_gives_the_expected_result(kind, case):
    result = CALCULATORS[kind](case["input"])

    for field, expected in case["expect"].items():
        found = reduce(getitem, field.split("."), result)
        if isinstance(expected, list):
            assert sorted(found) == sorted(expected), field
        elif isinstance(expected, int | float) and not isinstance(expected, bool):
            close = pytest.approx(expected, rel=case.get("rel", 0), abs=case.get("abs", 1e-12))
            assert found == close, field
        else:
            assert found == expected, field
    assert result["trace"]
