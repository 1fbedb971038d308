"""MUSRA's checklists, loaded from the YAML beside this file and checked as they load."""

from importlib.resources import files
from typing import Any

import yaml

from uasrisk.checklist import Checklist


def load(name: str) -> dict[str, Any]:
    text = (files("uasrisk.musra") / "data" / f"{name}.yaml").read_text(encoding="utf-8")
    data: dict[str, Any] = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))  # noqa: S506
    data.pop("anchors", None)
    return data


DIAC = Checklist(**load("diac"))
DECLARATIONS = Checklist(**load("declarations"))
CAC = Checklist(**load("cac"))
DAA = Checklist(**load("daa"))
OPERATIONAL = Checklist(**load("operational"))
ARMS = Checklist(**load("arms"))
MDAR = Checklist(**load("mdar"))
COLLISIONS = Checklist(**load("collisions"))

DESIGN_CHECKLISTS = (DIAC, DECLARATIONS, CAC, DAA)
