"""CasEx's side of the comparison. Usage, in CasEx's own environment: python -m bench._casex_peer NAME FILE.

It saves the best time and the answers of one piece of work, and imports nothing from `uasrisk`.
"""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from bench import _casex_work as work

casex: Any = import_module("casex")

Answers = dict[str, Any]


def _aircraft(dimension_m: float, mass_kg: float) -> Any:
    aircraft = casex.AircraftSpecs(casex.AircraftType.FIXED_WING, dimension_m, mass_kg)
    aircraft.set_friction_coefficient(work.FRICTION)
    aircraft.set_coefficient_of_restitution(work.RESTITUTION)
    return aircraft


def critical_area_grid() -> tuple[float, Answers]:
    model, aircraft = casex.CriticalAreaModels(), _aircraft(work.DIMENSION_M, work.MASS_KG)

    def run() -> list[list[float]]:
        # One call for each cell, as in the manual's example 5: CasEx takes no two-dimensional input.
        return [
            [model.critical_area(aircraft, speed, angle)[0] for angle in work.GRID_ANGLES_DEG]
            for speed in work.GRID_SPEEDS_MPS
        ]

    seconds, areas = work.best_time(run)
    return seconds, {"area_m2": areas}


def critical_area_parts() -> tuple[float, Answers]:
    model, aircraft = casex.CriticalAreaModels(), _aircraft(work.DIMENSION_M, work.MASS_KG)
    seconds, outputs = work.best_time(lambda: model.critical_area(aircraft, work.SPEEDS_MPS, work.ANGLE_DEG))
    return seconds, dict(zip(work.PARTS, outputs, strict=True))


# CasEx has no way to ask for the area alone.
critical_area_vector = critical_area_parts


def ballistic_vector() -> tuple[float, Answers]:
    aircraft = _aircraft(work.DIMENSION_M, work.FALLING_MASS_KG)
    aircraft.set_ballistic_drag_coefficient(0.8)
    aircraft.set_ballistic_frontal_area(work.FRONTAL_AREA_M2)
    model = casex.BallisticDescent2ndOrderDragApproximation()
    model.set_aircraft(aircraft)
    seconds, fall = work.best_time(
        lambda: model.compute_ballistic_distance(work.ALTITUDE_M, work.SPEEDS_MPS, 0)
    )
    return seconds, {
        "distance_m": fall[0],
        "speed_mps": fall[1],
        "angle_deg": np.degrees(fall[2]),
        "time_s": fall[3],
    }


def obstacle_cdf() -> tuple[float, Answers]:
    model = casex.Obstacles(work.WIDTH_M, work.LENGTH_M, 0)
    sizes = (*work.HOUSE_WIDTH_M, *work.HOUSE_LENGTH_M)
    seconds, outputs = work.best_time(lambda: model.cdf(work.WITHIN_M, work.HOUSES / 1e6, *sizes, 25))
    return seconds, {"probability": outputs[0]}


def obstacle_simulation() -> tuple[float, Answers]:
    def run() -> Any:
        np.random.seed(0)
        model = casex.Obstacles(work.WIDTH_M, work.LENGTH_M, work.SIDE_M)
        model.generate_rectangular_obstacles_normal_distributed(
            work.HOUSES, *work.HOUSE_WIDTH_M, *work.HOUSE_LENGTH_M
        )
        model.generate_CAs(work.CRASHES)
        model.compute_reduced_CAs()
        model.compute_CA_lengths()
        return model

    seconds, model = work.best_time(run)
    return seconds, {
        "covered_m": model.CA_lengths,
        "house_bounds_m": [house.bounds for house in model.obstacles],
        "crash_corners_m": [crash.exterior.coords[:4] for crash in model.CAs],
    }


if __name__ == "__main__":
    # CasEx's use of shapely is deprecated, and printing that would be timed against it.
    warnings.simplefilter("ignore")
    name, path = sys.argv[1:]
    task: Callable[[], tuple[float, Answers]] = globals()[name]
    seconds, answers = task()
    np.savez(path, seconds=seconds, **answers)
