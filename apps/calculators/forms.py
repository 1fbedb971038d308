"""A calculator's form. It is sent by GET, so that a calculation is its own address."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, cast
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict

from apps.calculators.catalogue import Page
from apps.calculators.fields import Entry, QuantityField, entries, form_field
from apps.calculators.wording import choice_label, unit_symbol
from apps.core.forms import BootstrapField, NumberField, asked_when, needed
from uasrisk.inputs import InputError, Inputs

_ENGINE_NAME = re.compile(r"\b[a-z0-9]+(?:_[a-z0-9]+)+\b")
_BOUND = re.compile(r"^Input should be (less|greater) than (or equal to )?(\S+)$")
_BOUND_WORDS = {"less": ("less than", "at most"), "greater": ("more than", "at least")}


class Section(NamedTuple):
    title: str
    fields: list[forms.BoundField]
    folded: bool
    in_use: bool
    """Whether it holds an error, or a value other than the default: neither may be folded out of sight."""


def query_for(data: Mapping[str, Any]) -> str:
    """The query string that opens a calculator's page on this input."""
    return urlencode(dict(_flattened(data, "")))


def _flattened(data: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, object]]:
    for name, value in data.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, NumberField().prepare_value(value)


class CalculatorForm(forms.Form):
    inputs: Inputs
    """Set once the form is valid."""

    def __init__(self, page: Page, query: QueryDict) -> None:
        self.page, self.query = page, query
        self.entries = list(entries(page.calculator.inputs, page.left_out))
        self.asked = {entry.path: entry for entry in self.entries if entry.is_switch or not entry.group}
        self.given: dict[str, Any] = {}
        """The input as the engine takes it: nested, metric and without the defaults."""
        super().__init__(self._with_defaults(query.dict()))
        for entry in self.asked.values():
            self._add_fields(entry)

    def _with_defaults(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Choices show their default. A group is switched on by any value for one of its members."""
        data = dict(typed)
        for path, entry in self.asked.items():
            if typed.get(path):
                continue
            if entry.is_switch:
                data[path] = str(any(text and name.startswith(f"{path}.") for name, text in typed.items()))
            elif isinstance(entry.default, bool | str):
                data[path] = str(entry.default)
        return data

    def _add_fields(self, entry: Entry) -> None:
        field = self.fields[entry.path] = form_field(entry, self.page.wording)
        if entry.path in self.page.branches:
            needed(asked_when(field, *self.page.branches[entry.path]))
        elif entry.switch:
            asked_when(field, entry.switch, True)
        if entry.info.is_required() or isinstance(entry.default, str):
            needed(field)

    def clean(self) -> None:
        # A mistyped address must not pass for the calculation that its sender meant.
        known = {name: name for name in self.fields}
        known |= {field.unit_name: field.name for field in map(self._bound, self.fields) if field.units}
        for name, values in self.query.lists():
            if name not in known:
                self.add_error(None, f"The address holds “{name[:60]}”, which this calculator does not know.")
            elif len(values) > 1:
                self.add_error(known[name], "The address gives this more than once.")
        if self.errors:
            return
        try:
            self.given = self._given()
            self.inputs = self.page.calculator.inputs.parse(self.given)
        except InputError as error:
            self.refuse(error)

    def _given(self) -> dict[str, Any]:
        groups: dict[str, dict[str, Any]] = {"": {}}
        for entry in self.entries:
            parent = groups.get(entry.path.rpartition(".")[0])
            if parent is None:
                continue
            if not entry.group:
                if self._is_set(entry):
                    parent[entry.name] = self.cleaned_data[entry.path]
            elif self._is_included(entry):
                parent[entry.name] = groups[entry.path] = {}
        return groups[""]

    def _is_included(self, group: Entry) -> bool:
        if group.is_switch:
            return bool(self.cleaned_data[group.path])
        members = (entry for path, entry in self.asked.items() if path.startswith(f"{group.path}."))
        return group.info.is_required() or any(map(self._is_set, members))

    def _is_set(self, entry: Entry) -> bool:
        if entry.switch and not self.cleaned_data.get(entry.switch):
            return False
        value = self.cleaned_data.get(entry.path)
        is_number = isinstance(self.fields[entry.path], QuantityField)
        return value not in (None, "") and (is_number or value != entry.default)

    def _bound(self, path: str) -> BootstrapField:
        return cast(BootstrapField, self[path])

    def refuse(self, error: InputError) -> None:
        """Show the engine's refusal beside the fields that it names, in the page's words."""
        for path, reason in error.problems:
            members = (name for name in self.asked if f"{name}.".startswith(f"{path}."))
            name = next(members, None)
            # Unlike `add_error`, this keeps the value, which decides whether its section is unfolded.
            kept = dict(self.cleaned_data)
            self.add_error(name, f"{self._in_words(reason, path)}.")
            self.cleaned_data = kept

    def _in_words(self, reason: str, path: str) -> str:
        if bound := _BOUND.match(reason):
            side, included, number = bound.groups()
            limit = f"{float(number):,.12g}".replace(",", "\u00a0")
            return f"This must be {_BOUND_WORDS[side][bool(included)]} {limit} {unit_symbol(path)}".strip()
        labels = {entry.name: self.fields[path].label for path, entry in self.asked.items()}
        labels |= {value: choice_label(value) for entry in self.entries for value in entry.options}
        return _ENGINE_NAME.sub(lambda name: f"“{labels[name[0]]}”" if name[0] in labels else name[0], reason)

    def short_query(self) -> str:
        """What was typed, less whatever says nothing. Only for a valid form."""
        kept = {}
        for path, entry in self.asked.items():
            if self._is_set(entry):
                kept[path] = self.data[path].strip()
                field = self._bound(path)
                if field.chosen_unit in field.units[1:]:
                    kept[field.unit_name] = field.chosen_unit
        return urlencode(kept)

    def sections(self) -> list[Section]:
        """Each field goes to the first section that names it or its group. The rest are folded away last."""
        left = list(self.asked)
        plan = [
            *((title, names, False) for title, names in self.page.sections.items()),
            *((title, names, True) for title, names in self.page.folded.items()),
            ("More options", tuple(left), True),
        ]
        sections = []
        for title, names, folded in plan:
            paths = list(dict.fromkeys(p for name in names for p in left if f"{p}.".startswith(f"{name}.")))
            left = [path for path in left if path not in paths]
            if paths:
                in_use = any(path in self.errors or self._is_set(self.asked[path]) for path in paths)
                sections.append(Section(title, [self[path] for path in paths], folded, in_use))
        return sections
