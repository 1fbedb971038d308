"""From chunks to the probabilistic danger area."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from uasrisk.display import show
from uasrisk.geo import earth
from uasrisk.geo.geometry import Geometry
from uasrisk.inputs import InputError
from uasrisk.ranges.footprint import SOURCE
from uasrisk.ranges.layout import Ground
from uasrisk.ranges.phases import Phase, phases
from uasrisk.ranges.probabilistic.chunks import Chunk, Sampler
from uasrisk.ranges.probabilistic.contours import densest_cells
from uasrisk.ranges.probabilistic.grid import CELLS, SIDE, Counts, Grid
from uasrisk.ranges.probabilistic.inputs import Simulation
from uasrisk.ranges.reliability import share_upper_bound
from uasrisk.ranges.sortie import Sortie
from uasrisk.trace import Record, Result, Trace


class Contour(Record):
    share: float
    geometry: Geometry
    """The ground that holds this share of the impacts, and their debris."""
    area_km2: float
    impact_area_km2: float
    """Without the debris."""
    density_per_km2: float
    """The chance that a failure ends on a square kilometre, averaged between this contour and the one within."""


class ProbabilisticArea(Result):
    """Every chance is for one failure in flight, not for one flight."""

    samples: int
    seed: int
    cell_m: float
    contours: list[Contour]
    """From the smallest share to the greatest."""
    farthest_impact_m: float
    termination_failures: int
    left_range: int
    leaving_probability: float | None
    """`None` when no sample left the range. Only the upper bound is then known."""
    leaving_upper_bound: float
    deterministic_km2: float
    freed_km2: float | None
    """`None` when the sample cannot show the policy's greatest share."""
    freed: Geometry | None
    added_km2: float | None
    """Ground inside that share's contour, but outside the deterministic area."""


def simulate(simulation: Simulation) -> ProbabilisticArea:
    """Run every chunk here, one after another."""
    sampler = Sampler.of(simulation)
    return _result(sampler, map(sampler.run, range(simulation.chunk_count)))


def merge_chunks(simulation: Simulation, chunks: Iterable[Chunk]) -> ProbabilisticArea:
    """The result of `simulate`, from chunks in any order. Raises `InputError` unless each is there once."""
    return _result(Sampler.of(simulation), chunks)


@dataclass
class _Tally:
    """Only sums of whole numbers and a maximum, so the order of the chunks cannot matter."""

    counts: Counts = field(default_factory=lambda: np.zeros(CELLS, np.int64))
    left_range: int = 0
    termination_failures: int = 0
    farthest_m: float = 0


def _tally(simulation: Simulation, chunks: Iterable[Chunk]) -> _Tally:
    tally, fingerprint = _Tally(), simulation.fingerprint
    awaited = set(range(simulation.chunk_count))
    for chunk in chunks:
        if chunk.fingerprint != fingerprint:
            raise InputError("chunks", f"Chunk {chunk.index} belongs to another simulation")
        if chunk.index not in awaited:
            raise InputError("chunks", f"Chunk {chunk.index} was given twice")
        awaited.remove(chunk.index)
        tally.counts += chunk.counts
        tally.left_range += chunk.left_range
        tally.termination_failures += chunk.termination_failures
        tally.farthest_m = max(tally.farthest_m, chunk.farthest_m)
    if awaited:
        raise InputError("chunks", f"Chunk {min(awaited)} is missing")
    return tally


def _result(sampler: Sampler, chunks: Iterable[Chunk]) -> ProbabilisticArea:
    simulation, sortie = sampler.simulation, sampler.simulation.sortie
    tally, trace, ground = _tally(simulation, chunks), Trace(), sortie.range.ground()
    trace.note("The model is Skycase's own. Its chances are for one failure in flight, not for one flight.")
    trace.note("Only the flight is simulated. The other phases keep their deterministic areas.")
    bound = _trace_leaving(trace, simulation, tally)
    contours, outermost = _contours(sortie, ground, sampler.grid, tally.counts, trace)

    parts = phases(sortie, ground)
    areas = [part.area(part.radius_m(sortie, sortie.height_m, sortie.wind_mps)) for part in parts]
    deterministic = shapely.union_all(areas)
    deterministic_km2 = ground.area_km2(deterministic)
    freed = freed_km2 = added_km2 = None
    if outermost is not None:
        kept = [
            _still_exposed(sortie, part, outermost) if part.role == "flight" else area
            for part, area in zip(parts, areas, strict=True)
        ]
        freed = deterministic - shapely.union_all(kept)
        trace.note("Ground is freed only for winds from the directions that were simulated.")
        added_km2 = ground.area_km2(outermost - deterministic)
        freed_km2 = trace.step(
            "Ground freed",
            ground.area_km2(freed),
            formula="the deterministic area, less the other phases and all ground from the flight to the last contour",
            source=f"{SOURCE} 1.1.2",
            unit="km²",
            rounding="down",
            deterministic_km2=deterministic_km2,
            added_km2=added_km2,
        )
    return ProbabilisticArea(
        samples=simulation.samples,
        seed=simulation.seed,
        cell_m=sampler.grid.cell_m,
        contours=contours,
        farthest_impact_m=tally.farthest_m,
        termination_failures=tally.termination_failures,
        left_range=tally.left_range,
        leaving_probability=tally.left_range / simulation.samples or None,
        leaving_upper_bound=bound,
        deterministic_km2=deterministic_km2,
        freed_km2=freed_km2,
        freed=None if freed is None else ground.outline(freed),
        added_km2=added_km2,
        trace=trace.steps,
        notes=trace.notes,
    )


def _still_exposed(sortie: Sortie, flight: Phase, contour: BaseGeometry) -> BaseGeometry:
    """The contour, the flight and all ground between, where a lower or slower aircraft would come down."""
    between = []
    for piece in earth.polygons(contour):
        ways_back = [shapely.shortest_line(shapely.Point(xy), flight.core) for xy in piece.exterior.coords]
        between += [shapely.GeometryCollection(pair).convex_hull for pair in pairwise(ways_back)]
    error_m = sortie.termination.position_error_m if sortie.termination else 0
    return shapely.union_all([contour, flight.area(error_m + sortie.aircraft.harm_radius_m), *between])


def _trace_leaving(trace: Trace, simulation: Simulation, tally: _Tally) -> float:
    if not tally.left_range:
        trace.note("No sample left the range. That does not make it impossible: rely on the upper bound.")
    if not tally.termination_failures:
        trace.note(
            "Termination never failed in this sample, so the result does not show where that would end."
        )
    return trace.step(
        "95% upper bound of the chance that debris leaves the range",
        share_upper_bound(tally.left_range, simulation.samples),
        formula="Beta(0.95; left + 1, samples − left)",
        source="Exact one-sided binomial bound",
        unit="per failure",
        rounding="up",
        left=tally.left_range,
        samples=simulation.samples,
        seed=simulation.seed,
    )


def _contours(
    sortie: Sortie, ground: Ground, grid: Grid, counts: Counts, trace: Trace
) -> tuple[list[Contour], BaseGeometry | None]:
    """The contours that the sample can show, and the greatest share's on the plane if it is among them."""
    contours: list[Contour] = []
    inner = np.zeros((SIDE, SIDE), bool)
    cell_km2 = (grid.cell_m / 1000) ** 2
    for share in sorted(set(sortie.policy.contour_shares)):
        percent = f"{show(100 * share, digits=6)}%"
        if (cells := densest_cells(counts, share)) is None:
            trace.note(
                f"The sample cannot show the contour for {percent} of impacts or more. Take more samples."
            )
            return contours, None
        # Widened by a little more than the debris, the outline can lose most of its corners and still hold it.
        slack_m = grid.cell_m / 4
        area = earth.widen(grid.outline(cells), sortie.aircraft.harm_radius_m + slack_m).simplify(slack_m)
        area_km2 = trace.step(
            f"Ground that holds {percent} of impacts",
            ground.area_km2(area),
            formula="the densest cells that hold this share, widened by the debris radius",
            source=f"{SOURCE} 1.1.2",
            unit="km²",
            rounding="up",
            cells=int(cells.sum()),
            cell_m=grid.cell_m,
            debris_radius_m=sortie.aircraft.harm_radius_m,
        )
        band = cells & ~inner if (cells & ~inner).any() else cells
        contours.append(
            Contour(
                share=share,
                geometry=Geometry.of(ground.plane.unproject(area)),
                area_km2=area_km2,
                impact_area_km2=cells.sum() * cell_km2,
                density_per_km2=counts[band.ravel()].mean() / counts.sum() / cell_km2,
            )
        )
        inner = cells
    return contours, area
