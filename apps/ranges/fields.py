"""Model fields that take their bounds and help from the library's inputs, so that the two cannot differ."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

from apps.core.models import quantity
from uasrisk.geo.geometry import Drawn, DrawnArea
from uasrisk.inputs import InputError, Inputs

_JUST_ABOVE = 1e-15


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


def bounds(source: type[Inputs], name: str) -> tuple[float, float]:
    schema = source.model_json_schema()["properties"][name]
    schema = schema.get("anyOf", [schema])[0]
    lowest = schema["exclusiveMinimum"] + _JUST_ABOVE if "exclusiveMinimum" in schema else schema["minimum"]
    return lowest, schema["maximum"]


def like(source: type[Inputs], name: str, label: str, **options: Any) -> Any:
    options.setdefault("help_text", source.model_fields[name].description)
    return quantity(label, *bounds(source, name), **options)


def asked_like(source: type[Inputs], name: str, label: str, **options: Any) -> Any:
    """Empty until its topic is described."""
    return like(source, name, label, null=True, blank=True, **options)


def question(label: str, help_text: str = "") -> Any:
    return models.BooleanField(label, null=True, blank=True, help_text=help_text)


def shape(label: str, help_text: str, *, area: bool = False) -> Any:
    validator = validate_area if area else validate_shape
    return models.JSONField(label, null=True, blank=True, help_text=help_text, validators=[validator])


def count_like(source: type[Inputs], name: str, label: str) -> Any:
    return models.PositiveIntegerField(
        label,
        help_text=source.model_fields[name].description or "",
        validators=[MaxValueValidator(bounds(source, name)[1])],
    )
