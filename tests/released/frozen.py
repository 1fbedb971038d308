"""What release 0.1.0 (commit 0d36d4b) wrote. `freeze.py` made it, and it must never be made again."""

import json
import tarfile
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import time_machine

from tests.bundles import members

BUNDLES = {
    "design": ["musra-design"],
    "component": ["musra-component"],
    "recognition": ["musra-design"],
    "mission": ["musra-mission", "sora-mission"],
    "referral": ["musra-mission"],
    "clearance": ["danger-area", "range-risk"],
}
"""Each bundle's calculators. The three notices suspend, reinstate and revoke the decision in `design.zip`."""


@cache
def files():
    with tarfile.open(Path(__file__).with_name("0.1.0.tar.xz")) as packed:
        return {member.name: packed.extractfile(member).read() for member in packed}


def contents():
    return json.loads(files()["contents.json"])


def assessment(bundle):
    return json.loads(members(files()[f"{bundle}.zip"])["assessment.json"])


def on_that_day():
    """The files' dates and certificates run out, so a test that acts on them turns the clock back."""
    return time_machine.travel(datetime.fromisoformat(contents()["made_at"]) + timedelta(minutes=1))
