"""Who lives on a range, by its mission's own account of the population. A range's head count can leave them out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from apps.cases.basis import Change, Effect, Source, digest
from apps.maps import rasters
from apps.missions.models import Mission
from uasrisk.geo.geometry import Geometry
from uasrisk.geo.population.knowledge import Assembly, Correction, ground
from uasrisk.geo.population.smoothing import grid_size_m
from uasrisk.geo.population.zones import CorrectedMap


@dataclass(frozen=True)
class Count:
    people: int
    uncorrected: int
    """Without the planner's corrections to the map."""
    unknown_km2: float


def count(mission: Mission, area: Mapping[str, Any]) -> Count | None:
    """Within the boundary of a range as the engine takes it. `None` with no map. Only a worker calls this."""
    if not mission.dataset:
        return None
    within = ground(Geometry.parse(area["boundary"]))
    assemblies = [Assembly.parse(each) for each in mission.assemblies]
    corrections = [Correction.parse(each) for each in mission.corrections]
    with rasters.opened(mission.dataset) as raster:
        zone = as_loaded = CorrectedMap(raster, grid_size_m(0), corrections, assemblies).zone(within)
        if corrections:
            as_loaded = CorrectedMap(raster, grid_size_m(0), [], assemblies).zone(within)
    people, uncorrected = (
        math.ceil(round(each.known_people + gap_per_km2(mission) * each.unknown_km2, 2))
        for each in (zone, as_loaded)
    )
    return Count(people, uncorrected, zone.unknown_km2)


def gap_per_km2(mission: Mission) -> float:
    """What the planner takes for ground that the dataset does not know."""
    return float(max(mission.footprint_gap_per_km2 or 0, mission.adjacent_gap_per_km2 or 0))


def typed_per_km2(mission: Mission) -> float | None:
    """The highest density that a typed mission overflies."""
    density: float | None = mission.peak_density_per_km2 or mission.density_per_km2
    return density


@dataclass
class MissionsPeople(Source):
    """What the mission adds to its dataset, or types in place of one."""

    mission: Mission
    name = "people under the mission"

    def fingerprint(self) -> dict[str, Any]:
        mission = self.mission
        if mission.dataset:
            marks = [mission.corrections, mission.assemblies, gap_per_km2(mission)]
            return {"map": digest([mission.dataset.sha256, *marks])}
        return {"density": typed_per_km2(mission) or 0, "assembly": bool(mission.over_assembly)}

    def change_from(self, then: dict[str, Any]) -> Change:
        now = self.fingerprint()
        if "map" in now or "map" in then:
            return Change(Effect.FLAGGED, "The mission's map of the population has changed.")
        if any(now[name] > then[name] for name in now):
            return Change(Effect.FLAGGED, "The mission now flies over more people.")
        return Change(Effect.STALE, "The mission now flies over fewer people.")
