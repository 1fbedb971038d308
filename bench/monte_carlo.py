"""The probabilistic danger area: speed against a scalar loop, and memory against the number of samples."""

import timeit
import tracemalloc
from collections.abc import Callable

import numpy as np

from bench import Ratio, _monte_carlo_scalar
from uasrisk.ranges.examples import example_sortie
from uasrisk.ranges.probabilistic import Simulation, simulate
from uasrisk.ranges.probabilistic.chunks import Sampler
from uasrisk.ranges.probabilistic.grid import SIDE

SAMPLES = 1_000_000
SPREAD = {
    "reaction_time_s": 2,
    "wind_mps": 8,
    "wind_direction_deg": 60,
    "drag_share": 0.2,
    "endurance_share": 0.9,
}
"""Everything varies, so that neither side can skip a draw."""


def measure() -> list[Ratio]:
    return [_speed(), _memory()]


def _simulation(samples: int) -> Simulation:
    return Simulation.parse({"sortie": example_sortie(), "spread": SPREAD, "samples": samples})


def _speed() -> Ratio:
    """Both sides draw and count `SAMPLES` failures from the same prepared tables, on one core."""
    simulation = _simulation(SAMPLES)
    sampler = Sampler.of(simulation)

    def ours() -> object:
        return sum(sampler.run(index).counts for index in range(simulation.chunk_count))

    def scalar() -> object:
        return _monte_carlo_scalar.run(sampler, SAMPLES, seed=1)[0]

    _require_agreement(ours(), scalar())
    ours_s, scalar_s = _best_s(ours, 30), _best_s(scalar, 3)
    whole_s = _best_s(lambda: simulate(simulation), 3)
    detail = (
        f"{ours_s / SAMPLES * 1e9:.1f} ns a sample against {scalar_s / SAMPLES * 1e9:.0f} ns; "
        f"{whole_s:.2f} s with set-up and contours"
    )
    return Ratio("monte_carlo_vectorised", scalar_s / ours_s, at_least=100, detail=detail)


def _memory() -> Ratio:
    """Only what the run allocates counts. The interpreter's own memory would hide any growth."""
    simulate(_simulation(1000))
    small, large = _peak_mb(_simulation(SAMPLES)), _peak_mb(_simulation(10 * SAMPLES))
    detail = f"{large:.1f} MB at 1e7 samples, {small:.1f} MB at 1e6"
    return Ratio("monte_carlo_memory", large / small, at_most=1.5, detail=detail)


def _require_agreement(*counts: object) -> None:
    """A race means nothing unless both sides compute the same thing."""
    first, second = (
        np.asarray(each).reshape(16, SIDE // 16, 16, SIDE // 16).sum(axis=(1, 3)) for each in counts
    )
    if (abs(first - second) > 5 * np.sqrt(first + second)).any():
        raise RuntimeError("The scalar and the vectorised model give different impact densities")


def _best_s(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def _peak_mb(simulation: Simulation) -> float:
    tracemalloc.start()
    try:
        simulate(simulation)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
