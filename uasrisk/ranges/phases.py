"""Where the aircraft may be in each phase of a sortie, and how much room the range leaves around it."""

from dataclasses import dataclass
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from uasrisk.geo import earth
from uasrisk.ranges.footprint import Footprint, footprint
from uasrisk.ranges.layout import Ground
from uasrisk.ranges.sortie import Sortie

Role = Literal["launch_hazards", "launch", "transit", "flight", "recovery", "weapon"]

_JOINED_M = 1


@dataclass(frozen=True)
class Phase:
    """A danger area is all ground within some radius of `core`, on the range's plane."""

    role: Role
    title: str
    core: BaseGeometry
    room_m: float | None
    """From the core to the buffer zone. `None` when the core itself leaves the range."""
    margin_m: float = 0
    """The part of the radius that neither height nor wind changes."""

    def footprint(self, sortie: Sortie, height_m: float, wind_mps: float) -> Footprint | None:
        match self.role:
            case "flight" | "transit":
                return footprint(sortie, height_m, wind_mps)
            case "launch":
                return footprint(sortie, sortie.launch.safe_height_m, wind_mps, to_ground=True)
            case "recovery":
                flown_down = sortie.recovery.method == "approach"
                return footprint(sortie, sortie.recovery.height_m, wind_mps, to_ground=flown_down)
            case "launch_hazards" | "weapon":
                return None

    def radius_m(self, sortie: Sortie, height_m: float, wind_mps: float) -> float:
        reach = self.footprint(sortie, height_m, wind_mps)
        return self.margin_m + (reach.radius_m if reach else 0)

    def fits(self, radius_m: float) -> bool:
        return self.room_m is not None and radius_m <= self.room_m

    def area(self, radius_m: float) -> BaseGeometry:
        """Cut off at `MAX_REACH_M`, which is beyond the edge of any range."""
        width_m = min(radius_m, earth.MAX_REACH_M)
        return earth.merge(earth.widen(part, width_m or _JOINED_M) for part in earth.parts(self.core))


def phases(sortie: Sortie, ground: Ground) -> list[Phase]:
    def phase(role: Role, title: str, core: BaseGeometry, margin_m: float = 0) -> Phase:
        depth_m = ground.depth_m(core)
        return Phase(
            role, title, core, None if depth_m is None else depth_m - sortie.range.buffer_m, margin_m
        )

    project = ground.plane.project
    flight = project(sortie.flight.to_shapely())
    launch = project(sortie.range.site(sortie.launch.site, "launch").point)
    recovery = entry = project(sortie.range.site(sortie.recovery.site, "recovery").point)
    if path := sortie.recovery.approach_path:
        approach = project(path.to_shapely())
        ends = (
            approach.boundary
            if isinstance(approach, shapely.LineString) and not approach.is_closed
            else approach
        )
        entry = max(map(shapely.Point, shapely.get_coordinates(ends)), key=recovery.distance)
        recovery = shapely.union_all([*earth.parts(approach), recovery, *_legs(approach, recovery)])
    stand_off_m = max(sortie.aircraft.payload_radius_m, *(value for _, value in sortie.launch.stand_offs))
    found = [
        phase("launch_hazards", "Launch hazards", launch, stand_off_m),
        phase("launch", "Launch", launch, sortie.launch.flying_radius_m),
        phase("flight", "Flight", flight),
        phase("recovery", "Recovery", recovery),
    ]
    if legs := _transits(flight, launch, entry):
        found.insert(2, phase("transit", "Transit", shapely.MultiLineString(legs)))
    for weapon in sortie.weapon_areas:
        found.append(phase("weapon", f"Weapon “{weapon.name}”", project(weapon.geometry.to_shapely())))
    return found


def _transits(flight: BaseGeometry, launch: BaseGeometry, entry: BaseGeometry) -> list[shapely.LineString]:
    """To the start of a route and back from its end, or to and from the nearest part of any other shape."""
    if isinstance(flight, shapely.LineString):
        return _legs(shapely.get_point(flight, 0), launch) + _legs(shapely.get_point(flight, -1), entry)
    return [leg for part in earth.parts(flight) for site in (launch, entry) for leg in _legs(part, site)]


def _legs(start: BaseGeometry, end: BaseGeometry) -> list[shapely.LineString]:
    return [shapely.shortest_line(start, end)] if start.distance(end) > _JOINED_M else []
