"""Form fields made from the fields of a pydantic input model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from django import forms
from pydantic.fields import FieldInfo

from apps.calculators.wording import choice_label, unit_symbol
from apps.core.forms import BootstrapField, NumberField, YesNoField
from uasrisk.inputs import Inputs
from uasrisk.sora.mitigations import MITIGATIONS


@dataclass(frozen=True)
class Entry:
    """One field of an input model, or of a model inside it."""

    path: str
    """Dotted, as the engine names it in a refusal: `aircraft.mtom_kg`."""
    info: FieldInfo
    types: tuple[Any, ...]
    switch: str | None
    """The path of the enclosing group, if that group may be left out."""

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def group(self) -> type[Inputs] | None:
        first = self.types[0]
        return first if isinstance(first, type) and issubclass(first, Inputs) else None

    @property
    def is_switch(self) -> bool:
        """A group that may be left out is asked as a yes or a no."""
        return self.group is not None and self.info.default is None

    @property
    def default(self) -> Any:
        if self.is_switch:
            return False
        return None if self.info.is_required() else self.info.default

    @property
    def options(self) -> list[str]:
        return [value for each in self.types if get_origin(each) is Literal for value in get_args(each)]


def entries(
    model: type[Inputs], left_out: tuple[str, ...] = (), prefix: str = "", switch: str | None = None
) -> Iterator[Entry]:
    """Every field, with each group just before its members."""
    for name, info in model.model_fields.items():
        entry = Entry(prefix + name, info, tuple(_types(info.annotation)), switch)
        if entry.path in left_out:
            continue
        yield entry
        if entry.group:
            yield from entries(
                entry.group, left_out, f"{entry.path}.", entry.path if entry.is_switch else switch
            )


def _types(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        yield from _types(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from _types(member)
    elif annotation is not NoneType:
        yield annotation


class BoundQuantity(BootstrapField):
    @property
    def symbol(self) -> str:
        return unit_symbol(self.name)


class QuantityField(NumberField):
    """A number with its unit beside it, even one that converts to no other, and its default in grey."""

    bound_field_class = BoundQuantity

    def __init__(self, *, default: float | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.template_name = "calculators/quantity.html"
        if default is not None:
            self.widget.attrs["placeholder"] = self.prepare_value(default)


def form_field(entry: Entry, wording: Mapping[str, tuple[str, str]]) -> forms.Field:
    """Never required: the engine says what is missing, because that depends on the other answers."""
    label, hint = wording.get(entry.path) or (entry.info.title, entry.info.description or "")
    shared: dict[str, Any] = {"label": label, "help_text": hint, "required": False}
    if entry.is_switch or entry.types == (bool,):
        return YesNoField(**shared)
    if entry.options:
        choices = [(value, choice_label(value)) for value in entry.options]
        if entry.default is None:
            choices.insert(0, ("", _no_choice(entry)))
        return forms.ChoiceField(choices=choices, **shared)
    if entry.types in ((int,), (float,)):
        return QuantityField(whole=entry.types == (int,), default=entry.default, **shared)
    raise TypeError(f"No form field can take {entry.path}")


def _no_choice(entry: Entry) -> str:
    if entry.info.is_required():
        return "Choose"
    return "Not claimed" if entry.name in MITIGATIONS else "Not given"
