"""`ShapesField` lets a person draw shapes on a map, type their coordinates or upload a flight file.

    boundary = ShapesField(
        label="Range boundary", roles={"flight_geography": "Boundary"}, kinds=["area"], max_shapes=1
    )

It cleans to a list of `uasrisk.geo.shapes.Shape`, whose `notes` attribute holds what the file readers said.
Its initial value is such a list, or the same as JSON (`shape.model_dump()`). The widget lists every shape that
was read, and the person gives each one of the offered roles or none. A file's legs to and from home are added.

- `roles`: the `Shape.role` values on offer, each with the words that the page uses for it. New shapes get the
  first. Only an area can have a role other than `flight_geography`, so use a field for each thing that you ask.
- `kinds`: any of `area`, `route` and `point`. Shapes of other kinds are listed, but cannot be chosen.
- `max_shapes`: the most that may be chosen. A required field needs at least one.
- `keep_unused`: also return the shapes that were not chosen, with `role=None`.

In a form's `__init__`, `field.widget.layers` and `field.widget.dataset` put layers and population behind the
shapes. The widget brings its own scripts and styles, and a form may have several. A test posts the field as
`json.dumps([{"geometry": {...}}])`; the API takes the same list through `apps.maps.shapes.parse_shapes`.
"""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.maps import display, reading
from apps.maps.models import Dataset
from apps.maps.shapes import Shapes, parse_shapes
from uasrisk.geo.export import Layer
from uasrisk.geo.geometry import Kind
from uasrisk.geo.readers import ACCEPTED, MAX_BYTES
from uasrisk.geo.shapes import MAX_SHAPES, Role, Shape
from uasrisk.inputs import InputError
from uasrisk.jsonfile import read_json

KINDS: dict[Kind, str] = {"area": "an area", "route": "a route", "point": "a point"}
ROLES: dict[Role, str] = {
    "flight_geography": "Flight geography",
    "contingency_volume": "Contingency volume",
    "ground_risk_buffer": "Ground risk buffer",
}
ROLE_COLOURS: dict[Role, str] = {
    "flight_geography": "#00ff00",
    "contingency_volume": "#ffff00",
    "ground_risk_buffer": "#ff0000",
}


def _parse(text: str | None) -> Shapes:
    try:
        return parse_shapes(read_json(text.encode())) if text else Shapes()
    except InputError as error:
        raise ValidationError(reading.reasons(error)) from None


class ShapesWidget(forms.Widget):
    template_name = "maps/shapes_widget.html"
    use_fieldset = True
    needs_multipart_form = True  # Percent-encoding would double the size of a long route.

    layers: Sequence[Layer] = ()
    dataset: Dataset | None = None
    limit_per_km2: float | None = None
    dataset_field = ""
    datasets: Iterable[Dataset] = ()
    """The population follows the form's `dataset_field`, which chooses among these."""

    def __init__(self, roles: Mapping[Role, str], kinds: Collection[Kind]) -> None:
        super().__init__()
        self.roles, self.kinds = roles, kinds

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value or "[]", attrs)
        shapes = Shapes()
        with suppress(ValidationError):  # The editor never sends such a value, and the field reports it.
            shapes = _parse(value)
        options = display.map_data(self.layers, self.dataset, self.limit_per_km2) | {
            "value": {"rows": [reading.row(shape) for shape in shapes], "notes": shapes.notes},
            "roles": [self._offer(role, title) for role, title in self.roles.items()],
            "dataset_field": self.dataset_field,
            "populations": {
                str(each.pk): display.population_data(each, self.limit_per_km2) for each in self.datasets
            },
            "read_url": reverse("maps:read"),
            "max_bytes": MAX_BYTES,
            "too_large": f"The file is larger than the limit of {MAX_BYTES / 1e6:g} MB.",
        }
        kinds = [(kind, KINDS[kind]) for kind in self.kinds]
        return context | {
            "options": options,
            "kinds": kinds,
            "accepted": ACCEPTED,
            "population_keys": display.population_keys(self.limit_per_km2),
        }

    def _offer(self, role: Role, title: str) -> dict[str, Any]:
        return {
            "value": role,
            "title": title,
            "kinds": [kind for kind in self.kinds if kind == "area" or role == "flight_geography"],
            "colour": ROLE_COLOURS[role],
            "edge": display.edge_of(ROLE_COLOURS[role]),
        }


class ShapesField(forms.Field):
    def __init__(
        self,
        *,
        roles: Mapping[Role, str] = ROLES,
        kinds: Collection[Kind] = tuple(KINDS),
        max_shapes: int = MAX_SHAPES,
        keep_unused: bool = False,
        **kwargs: Any,
    ) -> None:
        self.roles, self.kinds, self.max_shapes, self.keep_unused = roles, kinds, max_shapes, keep_unused
        super().__init__(widget=ShapesWidget(roles, kinds), **kwargs)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list | tuple):
            return value
        shapes = [shape.model_dump() if isinstance(shape, Shape) else shape for shape in value]
        return json.dumps({"shapes": shapes, "notes": getattr(value, "notes", [])})

    def to_python(self, value: Any) -> Shapes:
        shapes = _parse(value)
        return shapes if self.keep_unused else Shapes((s for s in shapes if s.role), shapes.notes)

    def validate(self, value: Shapes) -> None:
        chosen = [shape for shape in value if shape.role]
        if self.required and not chosen:
            raise ValidationError("Draw, type or upload a shape, and choose what to use it as.")
        if len(chosen) > self.max_shapes:
            raise ValidationError(
                f"{len(chosen)} shapes are in use, and the most is {self.max_shapes}. Mark the others as not used."
            )
        for shape in chosen:
            if shape.geometry.kind not in self.kinds or shape.role not in self.roles:
                raise ValidationError(f"{shape.name or 'A shape'} cannot be used in this way here.")
