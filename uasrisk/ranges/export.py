"""Danger areas as map layers, and as KML."""

from uasrisk.display import show
from uasrisk.geo.export import Layer, layers_to_kml
from uasrisk.ranges.danger_area import DangerAreas
from uasrisk.ranges.phases import Role
from uasrisk.ranges.probabilistic import ProbabilisticArea

_COLOURS: dict[Role, str] = {
    "launch_hazards": "#7a3e00",
    "launch": "#e69f00",
    "transit": "#d55e00",
    "flight": "#d55e00",
    "recovery": "#0072b2",
    "weapon": "#cc79a7",
}
_CONTOUR_SHADES = ("#c9a7f5", "#9467e0", "#5d2bb0", "#1f0052")
"""From the outermost inwards."""


def layers(areas: DangerAreas, probabilistic: ProbabilisticArea | None = None) -> list[Layer]:
    """The outlines in drawing order. Those with no ground are left out."""
    drawn = [
        ("range", "Range", "#000000", 0.0, areas.range_boundary),
        ("buffer_zone", "Buffer zone", "#777777", 0.25, areas.buffer_zone),
        ("termination_boundary", "Termination boundary", "#009e73", 0.05, areas.termination_boundary),
    ]
    widest_first = sorted(areas.areas, key=lambda area: -area.radius_m)
    drawn += [(a.role, f"Danger area: {a.title}", _COLOURS[a.role], 0.25, a.geometry) for a in widest_first]
    if probabilistic:
        drawn.append(("freed", "Ground freed", "#56b4e9", 0.3, probabilistic.freed))
        drawn += [
            (
                "contour",
                f"{show(100 * contour.share, digits=6)}% of impacts",
                _CONTOUR_SHADES[min(depth, len(_CONTOUR_SHADES) - 1)],
                0.2,
                contour.geometry,
            )
            for depth, contour in enumerate(reversed(probabilistic.contours))
        ]
    drawn += [
        ("outside", f"Does not fit: {area.title}", "#ff0000", 0.6, area.outside) for area in areas.areas
    ]
    return [
        Layer(role, title, colour, opacity, shape) for role, title, colour, opacity, shape in drawn if shape
    ]


def to_kml(areas: DangerAreas, name: str, probabilistic: ProbabilisticArea | None = None) -> bytes:
    return layers_to_kml(layers(areas, probabilistic), name)
