import json
import math
import uuid
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Self

import pgtrigger
from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.core.forms import NumberField


class Record(models.Model):
    """Its id reveals nothing about how many others there are."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def locked(self) -> Self:
        """A fresh copy, whose row is ours until the transaction ends."""
        return type(self)._default_manager.select_for_update(no_key=True).get(pk=self.pk)

    def assign(self, values: Mapping[str, Any], allowed: Collection[str]) -> None:
        if unknown := values.keys() - set(allowed):
            raise ValidationError(f"These fields are not known: {', '.join(sorted(unknown))}.")
        for field, value in values.items():
            setattr(self, field, value)

    def snapshot(self, fields: Iterable[str]) -> dict[str, Any]:
        """Values for the audit trail. Related records appear by the name that they have now."""
        values = {field: getattr(self, field) for field in fields}
        return {field: str(v) if isinstance(v, models.Model) else v for field, v in values.items()}


def append_only(only: list[str] | None = None) -> list[pgtrigger.Trigger]:
    """Triggers by which the database itself refuses to remove a table's rows, or to change them (in `only`)."""
    refused = pgtrigger.Delete if only else pgtrigger.Update | pgtrigger.Delete
    return [
        pgtrigger.Protect(name="append_only", operation=refused),
        *([pgtrigger.ReadOnly(name="read_only", fields=only)] if only else []),
        pgtrigger.Trigger(
            name="no_truncate",
            when=pgtrigger.Before,
            operation=pgtrigger.Truncate,
            level=pgtrigger.Statement,
            func="RAISE EXCEPTION 'Cannot truncate the table %', TG_TABLE_NAME;",
        ),
    ]


def validate_finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError("Enter a number.")


class QuantityField(models.FloatField[Any, Any]):
    """A finite number that may be typed with a decimal comma."""

    default_validators = [validate_finite]

    def formfield(self, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": NumberField, **kwargs})


def quantity(label: str, lowest: float, highest: float, **options: Any) -> Any:
    return QuantityField(label, validators=[MinValueValidator(lowest), MaxValueValidator(highest)], **options)


class VerbatimJSONField(models.Field[Any, Any]):
    """JSON kept as text. `jsonb` reorders keys and rewrites numbers, which would spoil hashes and traces."""

    def get_internal_type(self) -> str:
        return "TextField"

    def get_prep_value(self, value: Any) -> str:
        return json.dumps(value, cls=DjangoJSONEncoder, allow_nan=False)

    def from_db_value(self, value: str | None, *args: object) -> Any:
        return None if value is None else json.loads(value)
