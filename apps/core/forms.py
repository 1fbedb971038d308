"""How every form looks, and the fields that forms share."""

import json
import re
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import QueryDict

from apps.core.errors import StaleEditError
from apps.core.limits import LONG_TEXT

_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class BootstrapField(forms.BoundField):
    @property
    def is_optional(self) -> bool:
        return not (self.field.required or getattr(self.field, "is_needed", False))

    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        widget = widget or self.field.widget
        attrs = super().build_widget_attrs(attrs, widget)
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            return attrs
        if isinstance(widget, forms.Textarea):
            attrs["rows"] = "3"
        style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        return attrs | {
            "class": f"{style} {widget.attrs.get('class', '')}{' is-invalid' * bool(self.errors)}"
        }


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = BootstrapField


class NumberField(forms.FloatField):
    """Takes a decimal point or comma, and refuses a figure such as 1,200 that reads both ways."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "number"})

    def to_python(self, value: Any) -> Any:
        text = (
            "" if value is None else re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", str(value).strip()).replace("−", "-")
        )
        if _THOUSANDS_OR_DECIMAL.fullmatch(text):
            whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".") + "0"
            raise ValidationError(f"{text} can be read in two ways. Write {whole} or {decimal}.")
        return super().to_python(text.replace(",", "."))

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        text = repr(value).removesuffix(".0")
        return f"{text}0" if _THOUSANDS_OR_DECIMAL.fullmatch(text) else text


class YesNoField(forms.TypedChoiceField):
    """Two radio buttons, so that "no" is an answer and never a default."""

    widget = forms.RadioSelect

    def __init__(self, **kwargs: Any) -> None:
        choices = [(True, "Yes"), (False, "No")]
        kwargs |= {"widget": forms.RadioSelect, "empty_value": None}
        super().__init__(choices=choices, coerce=lambda value: value == "True", **kwargs)


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class VersionedForm(forms.Form):
    """Carries the version of the record that the editor loaded."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def offer_to_replace(self, error: StaleEditError, advice: str) -> None:
        """Say that somebody else saved first. Sent again, this form replaces their version."""
        self.data = cast(QueryDict, self.data).copy()
        self.data[self.add_prefix("version")] = str(error.current_version)
        self.add_error(None, f"{error} {advice}")


def needed(field: forms.Field) -> forms.Field:
    """For a field that is required only in some cases, by a check elsewhere: do not label it optional."""
    field.is_needed = True  # type: ignore[attr-defined]
    return field


def asked_when(field: forms.Field, other: str, *values: object) -> forms.Field:
    """Show a field only while an earlier one has one of these values."""
    field.when = json.dumps({other: [str(value) for value in values]})  # type: ignore[attr-defined]
    return field


def text_area(label: str, *, required: bool = True, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, required=required, help_text=help_text, max_length=LONG_TEXT, widget=forms.Textarea
    )


class ReasonForm(forms.Form):
    reason = text_area("Reason")
