"""The probabilistic danger area: a seeded Monte Carlo of failures in flight, run in independent chunks."""

from uasrisk.ranges.probabilistic.chunks import Chunk, Sampler, run_chunk
from uasrisk.ranges.probabilistic.inputs import Simulation, Spread
from uasrisk.ranges.probabilistic.result import Contour, ProbabilisticArea, merge_chunks, simulate

__all__ = [
    "Chunk",
    "Contour",
    "ProbabilisticArea",
    "Sampler",
    "Simulation",
    "Spread",
    "merge_chunks",
    "run_chunk",
    "simulate",
]
