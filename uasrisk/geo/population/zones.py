"""The population of one zone: the map, overlaid with what the planner knows."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from uasrisk.geo.earth import area_km2
from uasrisk.geo.geometry import Position
from uasrisk.geo.population.dataset import MAX_DENSITY_PER_KM2, Dataset
from uasrisk.geo.population.knowledge import Assembly, Correction, TypedDensity, ground
from uasrisk.geo.population.survey import survey
from uasrisk.trace import Record

ASSEMBLY_DENSITY_PER_KM2 = 50_000
"""Where assemblies begin in SORA Annex F Table 8."""

_NEGLIGIBLE_KM2 = 1e-8
"""A hundred square centimetres, which is what rounding leaves where two outlines meet."""


class Hotspot(Record):
    """The place that sets a zone's highest density."""

    density_per_km2: float
    source: Literal["map", "correction", "assembly", "gap"]
    name: str = ""
    """Of the correction or the assembly."""
    lon: float | None = None
    lat: float | None = None
    """A value typed for a gap has no position."""


class Zone(Record):
    """While a gap has no typed value, the people and the densities are `None`: they have no bound."""

    area_km2: float
    unknown_km2: float
    """Ground that neither the dataset nor a correction covers."""
    known_people: float
    people: float | None
    mean_density_per_km2: float | None
    highest_density_per_km2: float | None
    hotspot: Hotspot | None
    """The highest that is known, even when there is a gap."""


class _Patch(NamedTuple):
    area: BaseGeometry
    density_per_km2: float
    source: Literal["correction", "assembly"]
    name: str


class CorrectedMap:
    """Corrections and assemblies are never smoothed, so that a small dense one keeps its full density."""

    def __init__(
        self,
        dataset: Dataset,
        grid_m: float,
        corrections: Sequence[Correction] = (),
        assemblies: Sequence[Assembly] = (),
    ) -> None:
        self.dataset = dataset
        self.grid_m = grid_m
        self._corrected: BaseGeometry = shapely.MultiPolygon()
        self._patches: list[_Patch] = []
        # Where corrections overlap, the densest holds.
        for correction in sorted(corrections, key=lambda each: -each.density_per_km2):
            area = ground(correction.area) - self._corrected
            self._patches.append(_Patch(area, correction.density_per_km2, "correction", correction.name))
            self._corrected |= area
        for assembly in assemblies:
            area = ground(assembly.geometry, assembly.radius_m)
            density = assembly.people / max(area_km2(area), _NEGLIGIBLE_KM2)
            self._patches.append(_Patch(area, density, "assembly", assembly.name))

    def zone(self, area: BaseGeometry, gap: TypedDensity | None = None) -> Zone:
        """`area` is in degrees and cut at 180°. `gap` is the density of any unknown ground within it."""
        mapped = survey(self.dataset, area, self.grid_m, self._corrected)
        known_people = mapped.people
        hotspots = []
        if mapped.peak:
            density, (lon, lat) = mapped.peak
            hotspots.append(Hotspot(density_per_km2=density, source="map", lon=lon, lat=lat))
        for patch in self._patches:
            if (shared := patch.area & area).area:
                known_people += patch.density_per_km2 * area_km2(shared)
                hotspots.append(_hotspot(patch, shared))
        unknown_km2 = mapped.unknown_km2 if mapped.unknown_km2 > _NEGLIGIBLE_KM2 or not hotspots else 0
        has_gap = unknown_km2 > 0 or not hotspots
        if has_gap and gap:
            hotspots.append(Hotspot(density_per_km2=gap.density_per_km2, source="gap"))
        hotspot = max(hotspots, key=lambda each: each.density_per_km2, default=None)
        size_km2 = area_km2(area)
        people = mean = highest = None
        if hotspot and (gap or not has_gap):
            people = known_people + (gap.density_per_km2 * unknown_km2 if gap else 0)
            mean = people / max(size_km2, _NEGLIGIBLE_KM2)
            # Smoothing can thin out a zone that is smaller than the window to below its own mean.
            highest = max(hotspot.density_per_km2, mean)
        return Zone(
            area_km2=size_km2,
            unknown_km2=unknown_km2,
            known_people=known_people,
            people=people,
            mean_density_per_km2=mean,
            highest_density_per_km2=highest,
            hotspot=hotspot,
        )


def _hotspot(patch: _Patch, shared: BaseGeometry) -> Hotspot:
    density = patch.density_per_km2
    if patch.source == "assembly":
        density = min(max(density, ASSEMBLY_DENSITY_PER_KM2), MAX_DENSITY_PER_KM2)
    point = shared.representative_point()
    lon, lat = Position.checked(point.x, point.y)
    return Hotspot(density_per_km2=density, source=patch.source, name=patch.name, lon=lon, lat=lat)
