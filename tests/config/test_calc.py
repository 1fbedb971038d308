import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from config.cli import main

DIS = {"mtom_kg": 2, "propulsion": "electric", "scores": {}}


def calc(data):
    return CliRunner().invoke(
        main, ["calc", "dis", "-"], input=data if isinstance(data, str) else json.dumps(data)
    )


def test_result_has_the_form_of_the_input():
    assert json.loads(calc(DIS).stdout)["dis"] == 0
    assert [result["p_cat"] for result in json.loads(calc([DIS, DIS]).stdout)] == [0.1, 0.1]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (DIS | {"colour": "red"}, "colour: This field is not known"),
        ([DIS, DIS | {"mtom_kg": float("nan")}], "1.mtom_kg: Input should be a finite number"),
        ([DIS] * 1001, "at most 1000"),
        ("", "Not JSON at line 1"),
    ],
    ids=["unknown", "nan", "long", "empty"],
)
def test_refusal_goes_to_standard_error_with_status_2(data, message):
    run = calc(data)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_calculating_needs_no_django():
    script = "import sys; from config.cli import main; main(['calc', 'dis', '-'], standalone_mode=False); "
    run = subprocess.run(
        [sys.executable, "-c", f"{script}sys.exit('django' in sys.modules)"], input=json.dumps(DIS).encode()
    )
    assert run.returncode == 0
