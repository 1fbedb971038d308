"""One chunk of a simulation. Its random numbers depend on the seed and its own index, and on nothing else."""

import base64
import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from uasrisk.inputs import InputError
from uasrisk.ranges.probabilistic.grid import CELLS, Counts, Grid, Mask
from uasrisk.ranges.probabilistic.inputs import CHUNK_SAMPLES, Simulation
from uasrisk.ranges.probabilistic.model import Impacts, Model
from uasrisk.trace import Record

_BLOCK = 2**14
"""Samples drawn at a time: few enough to stay in the processor's cache."""
_STORED = np.dtype("<u4")


class Chunk(Record):
    fingerprint: str
    index: int
    left_range: int
    termination_failures: int
    farthest_m: float
    packed_counts: str

    @property
    def counts(self) -> Counts:
        """The impacts in each cell of the grid."""
        return np.frombuffer(zlib.decompress(base64.b64decode(self.packed_counts)), _STORED).astype(np.int64)


@dataclass(frozen=True)
class Sampler:
    """Everything that the chunks of one simulation share."""

    simulation: Simulation
    model: Model
    grid: Grid
    safe: BaseGeometry
    """Where an impact keeps all its debris on the range."""
    doubtful_cells: Mask

    @classmethod
    def of(cls, simulation: Simulation) -> Self:
        sortie = simulation.sortie
        ground = sortie.range.ground()
        model = Model.of(simulation, ground)
        grid = Grid.for_contours(model, max(sortie.policy.contour_shares))
        safe = ground.drawn_in(sortie.aircraft.harm_radius_m)
        shapely.prepare(safe)
        return cls(simulation, model, grid, safe, ~grid.wholly_within(safe))

    def run(self, index: int) -> Chunk:
        simulation, modes = self.simulation, self.model.modes
        if not 0 <= index < simulation.chunk_count:
            raise InputError("index", f"The chunks are numbered 0 to {simulation.chunk_count - 1}")
        rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(simulation.seed, spawn_key=[index])))
        samples = min(CHUNK_SAMPLES, simulation.samples - index * CHUNK_SAMPLES)
        # Sharing out the samples first is the same as choosing a mode for each, and exact for the rarest.
        by_mode = list(
            zip(modes, rng.multinomial(samples, [mode.share for mode in modes]).tolist(), strict=True)
        )
        counts = np.zeros(CELLS, np.int64)
        left_range, farthest_m = 0, 0.0
        for mode, count in by_mode:
            for start in range(0, count, _BLOCK):
                impacts = self.model.impacts(mode, min(_BLOCK, count - start), rng)
                cells = self.grid.cells(impacts.east_m, impacts.north_m)
                np.add.at(counts, cells, 1)
                left_range += self._leaving(impacts, self.doubtful_cells.take(cells))
                farthest_m = max(farthest_m, impacts.farthest_m)
        return Chunk(
            fingerprint=simulation.fingerprint,
            index=index,
            left_range=left_range,
            termination_failures=sum(count for mode, count in by_mode if not mode.terminated),
            farthest_m=farthest_m,
            packed_counts=base64.b64encode(zlib.compress(counts.astype(_STORED).tobytes(), 1)).decode(),
        )

    def _leaving(self, impacts: Impacts, doubtful: Mask) -> int:
        return int(
            (~shapely.contains_xy(self.safe, impacts.east_m[doubtful], impacts.north_m[doubtful])).sum()
        )


def run_chunk(simulation: Simulation, index: int) -> Chunk:
    """Run one of the simulation's `chunk_count` chunks. Running it again gives the same result."""
    return Sampler.of(simulation).run(index)
