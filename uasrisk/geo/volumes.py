"""Flight geography, contingency volume, ground risk buffer and adjacent area, as they lie on the ground."""

from typing import Annotated, Self

import shapely
from pydantic import Field, model_validator
from shapely import MultiLineString
from shapely.geometry.base import BaseGeometry

from uasrisk.geo.earth import LocalPlane, area_km2, merge, parts, widen
from uasrisk.geo.geometry import MAX_POSITIONS, Geometry
from uasrisk.geo.shapes import MAX_SHAPES, Role, Shape, Width
from uasrisk.inputs import InputError, Inputs
from uasrisk.trace import Record, Result, Trace

NARROWEST_ADJACENT_M = 1000

_DRAWING_TOLERANCE_M = 1


class VolumeInputs(Inputs):
    shapes: Annotated[list[Shape], Field(max_length=2 * MAX_SHAPES)]
    route_half_width_m: Width = 0
    """How far the flight geography reaches to each side of a route, and around a point."""
    contingency_m: Width
    buffer_m: Width
    adjacent_m: Annotated[Width, Field(ge=1)]
    """Measured from the edge of the contingency volume."""

    @model_validator(mode="after")
    def _describes_a_flight(self) -> Self:
        flown = self.with_role("flight_geography")
        if not flown:
            raise InputError("shapes", "Mark at least one shape as flight geography")
        if self.route_half_width_m < 1 and any(shape.geometry.kind != "area" for shape in flown):
            raise InputError("route_half_width_m", "A route or a point needs at least 1 m to each side")
        if sum(shapely.count_coordinates(s.geometry.to_shapely()) for s in self.shapes) > 2 * MAX_POSITIONS:
            raise InputError("shapes", f"A flight may have at most {2 * MAX_POSITIONS:,} positions")
        return self

    def with_role(self, role: Role) -> list[Shape]:
        return [shape for shape in self.shapes if shape.role == role]


class Corridor(Record):
    """A footprint that is nothing but a band along routes."""

    routes: Geometry
    half_width_m: float


class Volumes(Result):
    """Each of the first three areas holds the one before it. The adjacent area is a ring around them."""

    flight_geography: Geometry
    operational_volume: Geometry
    """Flight geography and contingency volume."""
    footprint: Geometry
    """Operational volume and ground risk buffer."""
    adjacent_area: Geometry
    corridor: Corridor | None = None


def build_volumes(inputs: VolumeInputs) -> Volumes:
    """Widen the flight geography step by step. A volume that was drawn can add ground, but never save any."""
    try:
        return _build(inputs)
    except InputError as error:
        raise error.under("shapes") from None


def _build(inputs: VolumeInputs) -> Volumes:
    trace = Trace()
    plane = LocalPlane.around(*(shape.geometry.to_shapely() for shape in inputs.shapes if shape.role))

    def ground(role: Role) -> BaseGeometry:
        return merge(_ground(plane, shape, inputs.route_half_width_m) for shape in inputs.with_role(role))

    def around(inner: BaseGeometry, width_m: float, role: Role) -> BaseGeometry:
        needed, drawn = widen(inner, width_m), ground(role)
        if not drawn.is_empty and not drawn.buffer(_DRAWING_TOLERANCE_M).covers(needed):
            trace.note(f"The {role.replace('_', ' ')} as drawn is too narrow in places, and was widened.")
        return needed | drawn

    def measured(label: str, area: BaseGeometry, formula: str, source: str, **widths: float) -> Geometry:
        on_earth = plane.unproject(area)
        trace.step(
            label, area_km2(on_earth), formula=formula, source=source, unit="km²", rounding="up", **widths
        )
        return Geometry.of(on_earth)

    geography = ground("flight_geography")
    operational = around(geography, inputs.contingency_m, "contingency_volume")
    footprint = around(operational, inputs.buffer_m, "ground_risk_buffer")
    adjacent = widen(operational, inputs.adjacent_m) - footprint
    if adjacent.buffer(-_DRAWING_TOLERANCE_M).is_empty:
        adjacent = widen(footprint, NARROWEST_ADJACENT_M) - footprint
        trace.note(
            "The ground risk buffer covers the whole adjacent area, "
            f"so the {NARROWEST_ADJACENT_M:,} m beyond the buffer are assessed in its place."
        )
    return Volumes(
        flight_geography=measured(
            "Flight geography",
            geography,
            "the areas, and the half width to each side of the routes",
            "MUSRA D.1.1",
            route_half_width_m=inputs.route_half_width_m,
        ),
        operational_volume=measured(
            "Operational volume",
            operational,
            "flight geography widened by the contingency width",
            "MUSRA D.1.1",
            contingency_m=inputs.contingency_m,
        ),
        footprint=measured(
            "Footprint",
            footprint,
            "operational volume widened by the ground risk buffer",
            "SORA Annex F 3.3",
            buffer_m=inputs.buffer_m,
        ),
        adjacent_area=measured(
            "Adjacent area",
            adjacent,
            "operational volume widened by the adjacent extent, less the footprint",
            "SORA Annex F 5.1",
            adjacent_m=inputs.adjacent_m,
        ),
        corridor=_corridor(inputs),
        trace=trace.steps,
        notes=trace.notes,
    )


def _ground(plane: LocalPlane, shape: Shape, half_width_m: float) -> BaseGeometry:
    geometry = shape.geometry.to_shapely()
    if shape.geometry.kind == "area":
        return widen(plane.project_whole(geometry), shape.margin_m)
    return merge(widen(part, half_width_m + shape.margin_m) for part in parts(plane.project(geometry)))


def _corridor(inputs: VolumeInputs) -> Corridor | None:
    used = [shape for shape in inputs.shapes if shape.role]
    if any(shape.geometry.kind != "route" or shape.margin_m for shape in used):
        return None
    lines = [shapely.get_coordinates(line) for shape in used for line in parts(shape.geometry.to_shapely())]
    return Corridor(
        routes=Geometry.of(MultiLineString(lines)),
        half_width_m=inputs.route_half_width_m + inputs.contingency_m + inputs.buffer_m,
    )
