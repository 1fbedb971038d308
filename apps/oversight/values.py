"""Any event's `before` and `after` in words, whatever its verb: labels, units, dates, choices and lists."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import Field
from django.utils.dateformat import format as format_date
from django.utils.text import capfirst

from apps.core.templatetags.skycase import name_and_unit
from uasrisk.display import show, stated

LONGEST_LIST = 12

LABELS = {
    "cs": "Containment Score",
    "dis": "Design and Integrity Score",
    "fingerprint": "Certificate (SHA-256)",
    "fingerprints": "Certificates (SHA-256)",
    "note": "Explanation",
    "roles": "Roles",
    "sha256": "SHA-256",
    "size": "Size in bytes",
}
"""By dotted path, where neither a model's field nor the name itself says it well. A higher app may add its own."""

_CODE = re.compile(r"[a-z]+(_[a-z0-9]+)+")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_TIME = re.compile(r"\d\d:\d\d:00")
_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+(Z|[-+]\d\d:\d\d)")
_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_ID_AFTER_A_NAME = re.compile(f", {_ID.pattern}$")
_TYPED = {"conditions", "name", "note", "pages", "passage_text", "reason", "response", "text", "title"}
"""Somebody's own words, which stay as they were typed even if they look like a code or a date."""


@dataclass(frozen=True)
class Term:
    """How one value is called, and how it is written."""

    label: str
    write: Callable[[Any], str]

    def change(self, before: Any, after: Any) -> str:
        if is_blank(before):
            return f"{self.label}: {self.write(after)}"
        if is_blank(after):
            return f"{self.label} was: {self.write(before)}"
        old, new = (f"“{text}”" if _is_prose(text) else text for text in map(self.write, (before, after)))
        return f"{self.label} changed from {old} to {new}"


def is_blank(value: Any) -> bool:
    return value is None or value in ("", [], {})


def changes(before: Mapping[str, Any], after: Mapping[str, Any], model: str = "") -> list[str]:
    """A line for each value that differs. `model` names the kind of record whose fields give labels and choices."""
    old, new = dict(_leaves(before)), dict(_leaves(after))
    return [
        term(path, model).change(old.get(path), new.get(path))
        for path in new | old
        if old.get(path) != new.get(path) and not all(map(_says_nothing, (old.get(path), new.get(path))))
    ]


def term(path: str, model: str = "") -> Term:
    *outer, name = path.split(".") if " " not in path else [path]
    field = None if outer else _fields(model).get(name)
    label, unit = name_and_unit(_counted(name))
    if field and field.verbose_name != name.replace("_", " "):
        label = str(field.verbose_name)
        unit = "" if "(" in label else unit
    label = ", ".join([*(name_and_unit(_counted(each))[0] for each in outer), label])
    choices = dict(field.flatchoices) if field else {}

    def write(value: Any) -> str:
        if isinstance(value, str | int) and value in choices:
            return str(choices[value]) if name == "nation" else _lower_first(str(choices[value]))
        if isinstance(value, str) and name in _TYPED:
            return value
        if isinstance(value, int) and not isinstance(value, bool) and name in ("year", "seed"):
            return str(value)
        return written(value, unit)

    return Term(LABELS.get(path) or capfirst(label), write)


def written(value: Any, unit: str = "") -> str:
    match value:
        case None | "" | []:
            return "none"
        case bool():
            return show(value)
        case int() | float():
            return f"{stated(value)}{unit}"
        case {"type": str(kind)} if _is_shape(value):
            return f"a shape on the map ({re.sub('(?<=.)(?=[A-Z])', ' ', kind).lower()})"
        case dict():
            named = [(term(key), each) for key, each in value.items() if not _says_nothing(each)]
            return ", ".join(f"{_lower_first(how.label)} {how.write(each)}" for how, each in named) or "none"
        case list():
            items = [written(each, unit) for each in value[:LONGEST_LIST]]
            if len(value) > LONGEST_LIST:
                items.append(f"and {len(value) - LONGEST_LIST:,} more")
            return ("; " if any(", " in each for each in items) else ", ").join(items)
    return _text(str(value))


def _text(value: str) -> str:
    with suppress(ValueError):  # Text that only looks like a date.
        if _DAY.fullmatch(value):
            return format_date(date.fromisoformat(value), "j F Y")
        if _MOMENT.fullmatch(value):
            return f"{format_date(datetime.fromisoformat(value).astimezone(UTC), 'j F Y, H:i')} UTC"
    if _TIME.fullmatch(value):
        return value[:5]
    return value.replace("_", " ") if _CODE.fullmatch(value) else _ID_AFTER_A_NAME.sub("", value)


def _leaves(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """By dotted path. A list is one value, unless it is a table of numbers whose cells have labels."""
    for name, value in values.items():
        path = f"{prefix}{name}"
        if isinstance(value, list) and (f"{path}.0" in LABELS or f"{path}.0.0" in LABELS):
            yield from _leaves({str(place): each for place, each in enumerate(value)}, f"{path}.")
        elif isinstance(value, dict) and not _is_shape(value):
            yield from _leaves(value, f"{path}.")
        else:
            yield path, value


def _says_nothing(value: Any) -> bool:
    """A record's id means nothing to a reader, and stays in the stored event."""
    return is_blank(value) or (isinstance(value, str) and bool(_ID.fullmatch(value)))


def _is_shape(value: Mapping[str, Any]) -> bool:
    return "type" in value and bool(value.keys() & {"coordinates", "features", "geometry", "geometries"})


def _is_prose(text: str) -> bool:
    return text.count(" ") > 3 or text.endswith(".")


def _counted(name: str) -> str:
    return f"item {int(name) + 1}" if name.isdecimal() else name


def _lower_first(text: str) -> str:
    return text[:1].lower() + text[1:] if text[1:2].islower() or text[1:2] == " " else text


@cache
def _fields(model: str) -> dict[str, "Field[Any, Any]"]:
    found = (each for each in apps.get_models() if each._meta.model_name == model)
    return {field.name: field for each in found for field in each._meta.fields}
