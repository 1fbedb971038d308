from collections.abc import Mapping
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import Http404
from django.utils.datastructures import MultiValueDict
from drf_spectacular.types import OpenApiTypes
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from apps.core import text
from apps.core.errors import ConflictError, StaleEditError, as_validation_error
from apps.core.limits import LONG_TEXT
from uasrisk.inputs import InputError

UUID_PATTERN = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
FILE = {(200, "*/*"): OpenApiTypes.BINARY}
"""The schema of a download."""


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Give the services' refusals their status codes."""
    if isinstance(error, InputError):
        error = as_validation_error(error)
    if isinstance(error, ValidationError):
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        names: dict[str, str] = {NON_FIELD_ERRORS: "non_field_errors"}
        return Response({names.get(field, field): texts for field, texts in by_field.items()}, status=400)
    if isinstance(error, StaleEditError):
        return Response({"detail": str(error), "current_version": error.current_version}, status=409)
    if isinstance(error, ConflictError):
        return Response({"detail": str(error)}, status=409)
    if isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(str(error))
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    return views.exception_handler(error, context)


class Input(serializers.Serializer[Any]):
    """A request's body. A field that it does not know is refused, so that a typing error cannot pass.

    Its text is cleaned as that of a page is.
    """

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            writable = {name for name, field in self.fields.items() if not field.read_only}
            if unknown := data.keys() - writable:
                raise serializers.ValidationError({name: ["This field is not known."] for name in unknown})
        return super().to_internal_value(_with_plain_text(data))


def _with_plain_text(data: Any) -> Any:
    if isinstance(data, MultiValueDict):
        return MultiValueDict({name: _with_plain_text(values) for name, values in data.lists()})
    if isinstance(data, Mapping):
        return {name: _with_plain_text(value) for name, value in data.items()}
    if isinstance(data, list):
        return [_with_plain_text(value) for value in data]
    return text.clean(data) if isinstance(data, str) else data


class ModelInput(Input, serializers.ModelSerializer[Any]):
    pass


class VersionedPatch(ModelInput):
    """Any of the fields, and always the version that the client read."""

    version = serializers.IntegerField(help_text="Required: the version that you read.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "version" not in attrs:
            raise serializers.ValidationError({"version": "This field is required."})
        return attrs


class ReasonInput(Input):
    reason = serializers.CharField(max_length=LONG_TEXT)


def long_text(*, required: bool = True) -> serializers.CharField:
    if required:
        return serializers.CharField(max_length=LONG_TEXT)
    return serializers.CharField(max_length=LONG_TEXT, allow_blank=True, default="")
