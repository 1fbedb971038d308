"""The work that both sides of the CasEx comparison do, and the one clock that times them."""

from collections.abc import Callable
from time import perf_counter
from typing import TypeVar

import numpy as np

T = TypeVar("T")

# The manual's example 5
DIMENSION_M, MASS_KG, FRICTION, RESTITUTION, ANGLE_DEG = 3.0, 50.0, 0.65, 0.7, 35.0
GRID_ANGLES_DEG = np.linspace(5, 70, 100)
GRID_SPEEDS_MPS = np.linspace(0, 50, 100)
SPEEDS_MPS = np.linspace(1, 60, 1_000_000)
PARTS = (
    "area_m2",
    "glide_area_m2",
    "slide_area_m2",
    "inert_area_m2",
    "deflagration_area_m2",
    "credited_glide_distance_m",
    "slide_distance_m",
    "non_lethal_speed_mps",
    "time_to_safe_speed_s",
)
"""All that CasEx's `critical_area` returns, in its order."""

# Example 6
FALLING_MASS_KG, FRONTAL_AREA_M2, ALTITUDE_M = 90.0, 0.36, 100.0

# Example 8. A house's sides are a mean and a standard deviation.
WIDTH_M, LENGTH_M = 3.0, 140 / 3
HOUSE_WIDTH_M, HOUSE_LENGTH_M = (23.0, 6.0), (9.0, 2.0)
HOUSES, SIDE_M, CRASHES = 800, 1000.0, 10_000
WITHIN_M = np.linspace(0, LENGTH_M, 10)

_FEWEST_RUNS = 3
_LEAST_SECONDS = 2.0


def best_time(run: Callable[[], T]) -> tuple[float, T]:
    """The shortest of repeated runs, which other load on the machine disturbs least, and the answer."""
    times: list[float] = []
    while len(times) < _FEWEST_RUNS or sum(times) < _LEAST_SECONDS:
        start = perf_counter()
        answer = run()
        times.append(perf_counter() - start)
    return min(times), answer
