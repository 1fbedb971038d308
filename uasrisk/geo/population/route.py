"""The density along a route, and the time spent over it (MUSRA D.1.2, eq. 36)."""

import math

from shapely import LineString
from shapely.ops import substring

from uasrisk.geo.earth import LocalPlane, parts, widen
from uasrisk.geo.population.knowledge import TypedDensity
from uasrisk.geo.population.zones import CorrectedMap
from uasrisk.geo.volumes import Corridor
from uasrisk.trace import Record

STRETCHES = 150
"""About the most that a flight is cut into. Longer stretches overstate the time over dense ground."""
SHORTEST_STRETCH_M = 100


class Stretch(Record):
    route: int
    """Counted from 0."""
    start_m: float
    """From the start of the first route."""
    length_m: float
    minutes: float
    density_per_km2: float
    """The highest in the footprint of this stretch."""
    lon: float
    lat: float


class RouteProfile(Record):
    stretches: list[Stretch]
    minutes: float
    terminal_density_per_km2: float
    """The highest at either end of any route. Eq. 36 never covers take-off or landing, so no reference
    density may be lower."""

    def minutes_above(self, density_per_km2: float) -> float:
        """The time for which the footprint holds denser ground than this: what eq. 36 limits."""
        return sum(each.minutes for each in self.stretches if each.density_per_km2 > density_per_km2)


def route_profile(
    population: CorrectedMap, corridor: Corridor, speed_mps: float, gap: TypedDensity | None
) -> RouteProfile | None:
    """One pass along each route at a steady speed. `None` when a stretch has an unfilled gap."""
    routes = corridor.routes.to_shapely()
    plane = LocalPlane.around(routes)
    lines = [line for line in parts(plane.project(routes)) if isinstance(line, LineString)]
    longest_m = max(SHORTEST_STRETCH_M, sum(line.length for line in lines) / STRETCHES)
    stretches: list[Stretch] = []
    terminal = flown_m = 0.0
    for route, line in enumerate(lines):
        count = max(1, math.ceil(line.length / longest_m))
        length_m = line.length / count
        for index in range(count):
            piece = substring(line, index * length_m, (index + 1) * length_m)
            footprint = plane.unproject(widen(piece, corridor.half_width_m))
            density = population.zone(footprint, gap).highest_density_per_km2
            if density is None:
                return None
            lon, lat = plane.position(line.interpolate((index + 0.5) * length_m))
            stretches.append(
                Stretch(
                    route=route,
                    start_m=flown_m,
                    length_m=length_m,
                    minutes=length_m / speed_mps / 60,
                    density_per_km2=density,
                    lon=lon,
                    lat=lat,
                )
            )
            flown_m += length_m
            if index in (0, count - 1):
                terminal = max(terminal, density)
    return RouteProfile(
        stretches=stretches, minutes=flown_m / speed_mps / 60, terminal_density_per_km2=terminal
    )
