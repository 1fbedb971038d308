"""The probabilistic area's model, one sample at a time in plain Python.

It is handed the same prepared tables of places, falls and cells as the library, so it is spared the same work.
"""

import math
import random
from bisect import bisect
from itertools import accumulate

import shapely

from uasrisk.ranges.probabilistic.chunks import Sampler
from uasrisk.ranges.probabilistic.grid import CELLS, SIDE


def run(sampler: Sampler, samples: int, seed: int) -> tuple[list[int], int, float]:
    """The impacts in each cell, how many left the range, and the farthest."""
    model, grid = sampler.model, sampler.grid
    places = model.places.T.tolist()
    doubtful = sampler.doubtful_cells.tolist()
    limits = list(accumulate(mode.share for mode in model.modes))[:-1]
    modes = [
        (mode.powered_time_s, list(zip(mode.throw_m.tolist(), mode.fall_time_s.tolist(), strict=True)))
        for mode in model.modes
    ]
    rng = random.Random(seed)  # noqa: S311
    counts, left_range, farthest_m = [0] * CELLS, 0, 0.0
    for _ in range(samples):
        powered_time_s, falls = modes[bisect(limits, rng.random())]
        start_east, start_north, heading = rng.choice(places)
        throw_m, fall_s = rng.choice(falls)
        powered_s = rng.uniform(*powered_time_s)
        flown_m = model.speed_mps * powered_s + throw_m
        heading += rng.uniform(*model.turn_rad)
        blown_m = rng.uniform(*model.wind_mps) * (powered_s + fall_s)
        wind = rng.uniform(*model.wind_towards_rad)
        east = flown_m * math.sin(heading) + blown_m * math.sin(wind) + rng.gauss(0, model.position_sd_m)
        north = flown_m * math.cos(heading) + blown_m * math.cos(wind) + rng.gauss(0, model.position_sd_m)
        farthest_m = max(farthest_m, math.hypot(east, north))
        east, north = start_east + east, start_north + north
        column = min(max(math.floor((east - grid.west_m) / grid.cell_m), 0), SIDE - 1)
        row = min(max(math.floor((north - grid.south_m) / grid.cell_m), 0), SIDE - 1)
        counts[row * SIDE + column] += 1
        if doubtful[row * SIDE + column] and not shapely.contains_xy(sampler.safe, east, north):
            left_range += 1
    return counts, left_range, farthest_m
