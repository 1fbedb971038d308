"""Model fields that take their bounds and help from the engine's inputs, so that the two cannot differ."""

from functools import cache
from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models

from apps.core.models import quantity
from uasrisk.inputs import Inputs

_JUST_ABOVE = 1e-15


def bounds(source: type[Inputs], name: str) -> tuple[float, float]:
    schema = _properties(source)[name]
    schema = schema.get("anyOf", [schema])[0]
    lowest = schema["exclusiveMinimum"] + _JUST_ABOVE if "exclusiveMinimum" in schema else schema["minimum"]
    return lowest, schema["maximum"]


def like(source: type[Inputs], name: str, label: str, **options: Any) -> Any:
    options.setdefault("help_text", source.model_fields[name].description or "")
    return quantity(label, *bounds(source, name), **options)


def asked_like(source: type[Inputs], name: str, label: str, **options: Any) -> Any:
    """Empty until somebody gives it."""
    return like(source, name, label, null=True, blank=True, **options)


def count_like(source: type[Inputs], name: str, label: str) -> Any:
    return models.PositiveIntegerField(
        label,
        help_text=source.model_fields[name].description or "",
        validators=[MaxValueValidator(bounds(source, name)[1])],
    )


def question(label: str, help_text: str = "") -> Any:
    """Yes, no, or not answered."""
    return models.BooleanField(label, null=True, blank=True, help_text=help_text)


@cache
def _properties(source: type[Inputs]) -> dict[str, Any]:
    return dict(source.model_json_schema()["properties"])
