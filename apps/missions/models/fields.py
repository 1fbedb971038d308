"""A field stays empty until its topic is described: `topics.py` says which are then required."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.core.fields import asked_like
from apps.core.limits import LONG_TEXT
from apps.core.models import VerbatimJSONField
from uasrisk.inputs import Inputs
from uasrisk.musra.scenario import Ground


def number(source: type[Inputs], name: str, label: str, help_text: str = "") -> Any:
    return asked_like(source, name, label, help_text=help_text)


def density(label: str, help_text: str = "") -> Any:
    return number(Ground, "density_per_km2", f"{label} (people per km²)", help_text)


def within(lowest: float, highest: float) -> dict[str, Any]:
    return {
        "null": True,
        "blank": True,
        "validators": [MinValueValidator(lowest), MaxValueValidator(highest)],
    }


def text(label: str, help_text: str = "") -> Any:
    return models.TextField(label, blank=True, max_length=LONG_TEXT, help_text=help_text)


def one_of(label: str, options: Any, help_text: str = "") -> Any:
    return models.CharField(label, max_length=20, choices=options, blank=True, help_text=help_text)


def listed(label: str, help_text: str = "") -> Any:
    return VerbatimJSONField(label, default=list, blank=True, help_text=help_text)
