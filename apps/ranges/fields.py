"""Model fields for shapes, which the library checks."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from apps.core.fields import asked_like, bounds, count_like, like, question
from uasrisk.geo.geometry import Drawn, DrawnArea
from uasrisk.inputs import InputError, Inputs

__all__ = [
    "asked_like",
    "bounds",
    "count_like",
    "like",
    "question",
    "shape",
    "validate_area",
    "validate_shape",
]


class _AnyShape(Inputs):
    geometry: Drawn


class _Area(Inputs):
    geometry: DrawnArea


def validate_shape(value: object) -> None:
    _check(_AnyShape, value)


def validate_area(value: object) -> None:
    _check(_Area, value)


def _check(kind: type[Inputs], geometry: object) -> None:
    try:
        kind.parse({"geometry": geometry})
    except InputError as error:
        raise ValidationError([f"{problem.reason}." for problem in error.problems]) from None


def shape(label: str, help_text: str, *, area: bool = False) -> Any:
    validator = validate_area if area else validate_shape
    return models.JSONField(label, null=True, blank=True, help_text=help_text, validators=[validator])
