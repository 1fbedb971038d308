"""The launch hazards of ARSP-02 Vol. IV 3.2 and the checks of its chapter 7."""

from functools import cache
from importlib.resources import files

import yaml

from uasrisk.checklist import Answers, Checklist
from uasrisk.inputs import InputError, Problem
from uasrisk.ranges.sortie import StandOffs


def _load(name: str) -> Checklist:
    return Checklist(**yaml.safe_load((files("uasrisk.ranges") / "data" / f"{name}.yaml").read_bytes()))


LAUNCH = _load("launch")
CLEARANCE = _load("clearance")


@cache
def clearance_checks(*, has_termination: bool) -> Checklist:
    """`CLEARANCE`, in which 7.1.2 cannot be "not applicable" to an aircraft with a termination system."""
    checks = CLEARANCE.model_dump(exclude_defaults=True)
    for section in checks["sections"]:
        for item in (item for question in section["questions"] for item in question["items"]):
            item["skippable"] = item.get("skippable", False) and not has_termination
    return Checklist(**checks)


def unmet(checklist: Checklist, answers: Answers) -> list[str]:
    """The numbers of the questions that are unanswered or do not hold. Raises `InputError`."""
    return [number for number, mark in checklist.mark(answers, {}).items() if not mark.holds]


def stand_offs(answers: Answers) -> StandOffs:
    """The distances in the answers to `LAUNCH`. Raises `InputError` unless every question holds."""
    if numbers := unmet(LAUNCH, answers):
        raise InputError.of(Problem(n, "This hazard is not yet assessed and controlled") for n in numbers)
    marks = LAUNCH.mark(answers, {}).values()
    return StandOffs.parse(
        {key: value for mark in marks for key, value in mark.values.items() if key in StandOffs.model_fields}
    )
