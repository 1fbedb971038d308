"""Between the map's shapes and layers, and the one geometry that a record keeps."""

from collections.abc import Mapping, Sequence
from typing import Any

import shapely

from uasrisk.geo import earth
from uasrisk.geo.export import Layer
from uasrisk.geo.geometry import Geometry
from uasrisk.geo.shapes import Shape
from uasrisk.ranges.layout import Ground

_LINE_WIDTH_M = 1


def joined(shapes: Sequence[Shape]) -> Geometry:
    """One geometry that covers them all, with the margins that their flight plans add. Raises `InputError`."""
    drawn = [shape.geometry.to_shapely() for shape in shapes]
    if not any(shape.margin_m for shape in shapes):
        if len(shapes) == 1:
            return shapes[0].geometry
        if all(shape.geometry.kind == "route" for shape in shapes):
            return Geometry.of(shapely.MultiLineString(shapely.get_parts(drawn).tolist()))
    plane = earth.LocalPlane.around(*drawn)
    areas = []
    for shape, geometry in zip(shapes, drawn, strict=True):
        width_m = max(shape.margin_m, 0 if shape.geometry.kind == "area" else _LINE_WIDTH_M)
        areas += [
            earth.widen(part, width_m) if width_m else part for part in earth.parts(plane.project(geometry))
        ]
    return Geometry.of(plane.unproject(earth.merge(areas)))


def range_layers(area: Mapping[str, Any]) -> list[Layer]:
    """Of a range as the engine takes it."""
    boundary = Geometry.parse(area["boundary"])
    ground = Ground.within(boundary)
    layers = [Layer("range", "Range", "#000000", 0, boundary)]
    if zone := ground.outline(ground.area - ground.drawn_in(area["buffer_m"])):
        layers.append(Layer("buffer_zone", "Buffer zone", "#777777", 0.25, zone))
    return layers + site_layers(area)


def site_layers(area: Mapping[str, Any]) -> list[Layer]:
    places = {site["name"]: [site["longitude_deg"], site["latitude_deg"]] for site in area["sites"]}
    return [
        Layer("site", name, "#ffffff", 1, Geometry(type="Point", coordinates=place))
        for name, place in places.items()
    ]


def mission_layers(geography: Geometry | None) -> list[Layer]:
    return [Layer("path", "The mission's flight geography", "#0072b2", 0.1, geography)] if geography else []


def flight_layers(flight: object, approach_path: object) -> list[Layer]:
    paths = [("Planned flight", "#12304f", flight), ("Approach path", "#0072b2", approach_path)]
    return [Layer("path", title, colour, 0.1, Geometry.parse(path)) for title, colour, path in paths if path]
