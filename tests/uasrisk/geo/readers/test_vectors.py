"""Small files of kinds that are easily misread, with results that were derived apart."""

import json

import pytest

from tests.uasrisk.geo.readers.support import INPUTS
from uasrisk.calculators import CALCULATORS


def value(result, path):
    """Follows a dotted path, in which `*` stands for the greatest of all members."""
    found = [result]
    for key in path.split("."):
        members = (
            dict(enumerate(x)) if isinstance(x, list) else x for x in found if isinstance(x, list | dict)
        )
        found = [each for member in members for name, each in member.items() if key in ("*", str(name))]
    return max(found) if "*" in path else found[0]


@pytest.mark.parametrize(
    "case", json.loads((INPUTS / "vectors.json").read_bytes()), ids=lambda case: case["file"]
)
def test_file_gives_the_expected_result(case):
    result = CALCULATORS["geometry"]({"file": str(INPUTS / case["file"])})

    for path, expected in case["expect"].items():
        is_number = isinstance(expected, int | float)
        assert value(result, path) == (pytest.approx(expected, rel=case["rel"]) if is_number else expected), (
            path
        )
