"""Small made-up files in the layouts of real publishers, with separately derived results."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError

FILES = Path(__file__).with_name("files")


@pytest.mark.parametrize(
    "case", json.loads((FILES / "vectors.json").read_text()), ids=lambda case: case["name"]
)
def test_calculator_gives_the_expected_result(case):
    given = case["input"] | {"file": str(FILES / case["input"]["file"])}
    if "or_refused" in case:
        with pytest.raises(InputError, match=r"^field: .*“bef” 240; “p” 1\."):
            CALCULATORS["population"](given)
        given["field"] = "bef"

    result = CALCULATORS["population"](given)

    for path, expected in case["expect"].items():
        assert reduce(getitem, path.split("."), result) == (
            expected and pytest.approx(expected, rel=case["rel"])
        )
