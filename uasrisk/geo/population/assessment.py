"""The population figures that MUSRA and SORA need for a mission."""

from typing import Annotated, Literal

from pydantic import Field

from uasrisk.display import show
from uasrisk.geo.earth import LocalPlane
from uasrisk.geo.population.dataset import Dataset, DatasetInfo
from uasrisk.geo.population.extent import far_from
from uasrisk.geo.population.knowledge import Assembly, Correction, TypedDensity, ground
from uasrisk.geo.population.route import RouteProfile, route_profile
from uasrisk.geo.population.smoothing import grid_size_m
from uasrisk.geo.population.zones import CorrectedMap, Zone
from uasrisk.geo.volumes import Volumes
from uasrisk.inputs import Inputs
from uasrisk.trace import Record, Result, Trace

ASSEMBLY_RANGE_M = 1000
MAX_MARKS = 100

FlightHeight = Annotated[float, Field(ge=0, le=100_000)]


class PopulationInputs(Inputs):
    height_m: FlightHeight
    """Of the flight geography above ground. A greater height smooths more, so never overstate it here."""
    corrections: Annotated[list[Correction], Field(max_length=MAX_MARKS)] = []
    assemblies: Annotated[list[Assembly], Field(max_length=MAX_MARKS)] = []
    footprint_gap: TypedDensity | None = None
    """The highest density of any ground in the footprint that the dataset does not know."""
    adjacent_gap: TypedDensity | None = None
    ground_speed_mps: Annotated[float, Field(ge=0.1, le=1000)] | None = None
    """The slowest that is planned. Given this, a flight along routes gets its density profile."""


class PlacedAssembly(Record):
    name: str
    people: int
    distance_m: float
    """From the operational volume."""
    in_footprint: bool
    nearby: bool
    """In the footprint, or within 1 km of the operational volume."""


class PopulationAssessment(Result):
    dataset: DatasetInfo
    grid_size_m: int
    footprint: Zone
    adjacent: Zone
    gaps: list[Literal["footprint", "adjacent"]]
    """The zones with unknown ground and no typed value for it. A mission with any cannot pass."""
    assemblies: list[PlacedAssembly]
    over_assembly: bool
    largest_assembly_nearby: int
    """In people; 0 when there is none."""
    route: RouteProfile | None


def assess_population(dataset: Dataset, volumes: Volumes, inputs: PopulationInputs) -> PopulationAssessment:
    trace = Trace()
    if far := far_from(dataset.info.bounds, volumes.footprint.to_shapely(), "The flight"):
        trace.note(far)
    grid_m = trace_grid_size(trace, dataset.info, inputs.height_m)
    population = CorrectedMap(dataset, grid_m, inputs.corrections, inputs.assemblies)
    for correction in inputs.corrections:
        trace.step(
            f"Correction to the map {correction.name}".strip(),
            correction.density_per_km2,
            formula="typed by the planner",
            source="SORA Annex F 3.2.1",
            unit="people/km²",
            rounding="up",
            reason=correction.reason,
        )
    footprint = population.zone(volumes.footprint.to_shapely(), inputs.footprint_gap)
    trace_zone(trace, "Footprint", footprint, inputs.footprint_gap)
    adjacent = population.zone(volumes.adjacent_area.to_shapely(), inputs.adjacent_gap)
    trace_zone(trace, "Adjacent area", adjacent, inputs.adjacent_gap)
    gaps: list[Literal["footprint", "adjacent"]] = []
    if footprint.people is None:
        gaps.append("footprint")
    if adjacent.people is None:
        gaps.append("adjacent")
    assemblies = [_place(assembly, volumes) for assembly in inputs.assemblies]
    largest = trace.step(
        "Largest assembly nearby",
        max((assembly.people for assembly in assemblies if assembly.nearby), default=0),
        formula="the largest marked in the footprint or within range of the operational volume",
        source="SORA Annex F 5.1.4",
        unit="people",
        rounding="up",
        range_m=ASSEMBLY_RANGE_M,
        marked=len(assemblies),
    )
    profile = _profile(trace, population, volumes, inputs)
    return PopulationAssessment(
        dataset=dataset.info,
        grid_size_m=grid_m,
        footprint=footprint,
        adjacent=adjacent,
        gaps=gaps,
        assemblies=assemblies,
        over_assembly=any(assembly.in_footprint for assembly in assemblies),
        largest_assembly_nearby=largest,
        route=profile,
        trace=trace.steps,
        notes=trace.notes,
    )


def trace_grid_size(trace: Trace, dataset: DatasetInfo, height_m: float) -> int:
    """The smoothing grid for a height, with what a reader must know of the dataset."""
    grid_m = trace.step(
        "Smoothing grid",
        grid_size_m(height_m),
        formula="the grid size for the height above ground",
        source="SORA Annex F Table 11",
        unit="m",
        height_m=height_m,
        dataset_cell_m=dataset.cell_size_m,
    )
    if dataset.synthetic:
        trace.note("The population data is synthetic. It describes no real place.")
    if dataset.nodata == "empty":
        trace.note("Within the dataset's bounds, ground with no value counts as empty, even across a border.")
    if dataset.cell_size_m > 1.25 * grid_m:
        trace.note(
            f"The dataset's cells of {show(dataset.cell_size_m, digits=2)} m are coarser than the {grid_m:,} m "
            "that this height calls for, so the highest density is understated (SORA Annex F 3.2)."
        )
    return grid_m


def trace_zone(trace: Trace, name: str, zone: Zone, gap: TypedDensity | None = None) -> None:
    if zone.people is None:
        trace.note(
            f"{name}: {show(zone.unknown_km2, 'up', 3)} km² is unknown to the dataset. "
            "There is no density until that ground has a justified typed value."
        )
    elif gap and zone.unknown_km2:
        trace.step(
            f"{name}: density of unknown ground",
            gap.density_per_km2,
            formula="typed by the planner",
            source="MUSRA D.1.3",
            unit="people/km²",
            rounding="up",
            unknown_km2=zone.unknown_km2,
            reason=gap.reason,
        )
    trace.step(
        f"{name}: mean density",
        zone.mean_density_per_km2,
        formula="people / area",
        source="SORA Annex F 5.1",
        unit="people/km²",
        rounding="up",
        people=zone.people,
        area_km2=zone.area_km2,
    )
    hotspot = zone.hotspot.model_dump(exclude_defaults=True) if zone.hotspot else {}
    trace.step(
        f"{name}: highest density",
        zone.highest_density_per_km2,
        formula="the highest of the smoothed map, corrections, assemblies and unknown ground; at least the mean",
        source="SORA Annex F 3.2 and 3.3.2; MUSRA D.1.2 and A.6",
        unit="people/km²",
        rounding="up",
        **{f"hotspot_{key}": value for key, value in hotspot.items()},
    )


def _place(assembly: Assembly, volumes: Volumes) -> PlacedAssembly:
    crowd = ground(assembly.geometry, assembly.radius_m)
    plane = LocalPlane.around(assembly.geometry.to_shapely())
    distance_m = plane.project(crowd).distance(plane.project(volumes.operational_volume.to_shapely()))
    in_footprint = crowd.intersects(volumes.footprint.to_shapely())
    return PlacedAssembly(
        name=assembly.name,
        people=assembly.people,
        distance_m=distance_m,
        in_footprint=in_footprint,
        nearby=in_footprint or distance_m <= ASSEMBLY_RANGE_M,
    )


def _profile(
    trace: Trace, population: CorrectedMap, volumes: Volumes, inputs: PopulationInputs
) -> RouteProfile | None:
    if inputs.ground_speed_mps is None:
        return None
    if volumes.corridor is None:
        trace.note("The flight is not only along routes, so the time spent over each place is not known.")
        return None
    profile = route_profile(population, volumes.corridor, inputs.ground_speed_mps, inputs.footprint_gap)
    if profile:
        trace.step(
            "Time along the routes",
            profile.minutes,
            formula="length / ground speed",
            source="MUSRA D.1.2",
            unit="min",
            length_m=sum(stretch.length_m for stretch in profile.stretches),
            ground_speed_mps=inputs.ground_speed_mps,
        )
        trace.note("Times along the routes are for one pass at a steady speed, with no hovering.")
    return profile
