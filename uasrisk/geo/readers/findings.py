"""Gathers what a reader finds, within the limits that hold for every format."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, get_args

import shapely

from uasrisk.geo.geometry import MAX_POSITIONS, Geometry, Position
from uasrisk.geo.shapes import HEIGHT_REFERENCES, MAX_SHAPES, FlightFile, Format, HeightReference, Role, Shape
from uasrisk.geo.text import label
from uasrisk.inputs import InputError, Problem

MAX_NOTES = 50


class Height(NamedTuple):
    reference: HeightReference
    metres: float


def make_shape(
    name: str,
    geometry: dict[str, Any],
    heights: Iterable[Height] = (),
    role: Role | None = "flight_geography",
    margin_m: float = 0,
) -> Shape:
    highest = dict(sorted(heights))  # Of each reference the last, and so the greatest, stays.
    fields = {"name": label(name), "geometry": geometry, "role": role, "margin_m": margin_m}
    try:
        return Shape.parse({**fields, "heights_m": highest})
    except InputError as error:
        raise InputError.of(Problem(label(name), reason) for _, reason in error.problems) from None


def path(positions: Sequence[Position]) -> dict[str, Any]:
    """A line through the positions, or a point when they are all the same."""
    if len(set(positions)) == 1:
        return {"type": "Point", "coordinates": list(positions[0])}
    return {"type": "LineString", "coordinates": list(positions)}


def marked_role(mark: object) -> Role | None:
    """The role that Skycase's own exports give a shape. Any other shape is taken to be flown."""
    roles: tuple[Role, ...] = get_args(Role)
    return None if mark == "adjacent_area" else next((r for r in roles if r == mark), "flight_geography")


class Findings:
    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self.home: Position | None = None
        self.home_legs: list[Shape] = []
        self._notes: dict[str, None] = {}
        self._positions = 0

    def add(self, shape: Shape) -> None:
        self.shapes.append(self._counted(shape))
        if shape.geometry.kind == "point" and shape.role is None:
            self.note(
                "Single points are shown but not joined into a route. Give a point a role to fly there."
            )

    def add_home_leg(self, shape: Shape) -> None:
        self.home_legs.append(self._counted(shape))

    def note(self, text: str) -> None:
        self._notes[text] = None

    def as_file(self, format_: Format) -> FlightFile:
        notes = list(self._notes)
        if len(notes) > MAX_NOTES:
            notes[MAX_NOTES:] = [f"There are {len(notes) - MAX_NOTES:,} more notes like these."]
        if not self.shapes:
            raise InputError("", " ".join(["The file holds no area, route or point.", *notes[:3]]))
        references = {reference for shape in self.shapes for reference in shape.heights_m}
        notes += [
            f"Some heights are measured from {level}. They are not heights above ground."
            for reference, level in HEIGHT_REFERENCES.items()
            if reference in references - {"ground"}
        ]
        home = Geometry.parse(path([self.home])) if self.home else None
        return FlightFile(
            format=format_, shapes=self.shapes, home=home, home_legs=self.home_legs, notes=notes
        )

    def _counted(self, shape: Shape) -> Shape:
        self._positions += shapely.count_coordinates(shape.geometry.to_shapely())
        if len(self.shapes) + len(self.home_legs) >= MAX_SHAPES or self._positions > MAX_POSITIONS:
            raise InputError(
                "", f"A file may hold at most {MAX_SHAPES} shapes and {MAX_POSITIONS:,} positions"
            )
        return shape
