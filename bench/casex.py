"""CasEx's time over ours for the same work. A ratio is reported only if both sides gave the same answers."""

import os
import subprocess
import venv
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from bench import Ratio
from bench import _casex_work as work
from uasrisk.sora import descent, fuel, jarus, obstacles
from uasrisk.sora import obstacle_simulation as simulation
from uasrisk.sora.glossary import Array, Numbers

PACKAGES = ["casex==1.2.3", "numpy<1.24", "shapely<2"]

Theirs = Mapping[str, Array]
Outcome = tuple[float, float]
"""Our best time in seconds, and the largest gap between the two sides' answers."""


def _relative_gap(ours: Numbers, theirs: Array) -> float:
    """Two zeros agree. Anything else against a zero of CasEx's is an infinite gap."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.max(np.where(ours == theirs, 0, np.abs(ours / theirs - 1))))


def _crash(speed_mps: Array, angle_deg: Numbers) -> jarus.Crash:
    return jarus.crash(
        work.DIMENSION_M, work.MASS_KG, speed_mps, angle_deg, parameters="casex", restitution=work.RESTITUTION
    )


def _areas(speed_mps: Array, angle_deg: Numbers, theirs: Theirs) -> Outcome:
    seconds, areas_m2 = work.best_time(lambda: _crash(speed_mps, angle_deg).critical_area_m2)
    return seconds, _relative_gap(areas_m2, theirs["area_m2"])


def critical_area_grid(theirs: Theirs) -> Outcome:
    """One array call, against the 10,000 scalar calls that CasEx needs for a grid."""
    return _areas(work.GRID_SPEEDS_MPS[:, None], work.GRID_ANGLES_DEG, theirs)


def critical_area_vector(theirs: Theirs) -> Outcome:
    """The area alone, which is less than CasEx computes: it always returns eight more results."""
    return _areas(work.SPEEDS_MPS, work.ANGLE_DEG, theirs)


def critical_area_parts(theirs: Theirs) -> Outcome:
    """All nine of CasEx's results. With no fuel on board, the total is the inert area."""

    def run() -> tuple[Numbers, ...]:
        crash = _crash(work.SPEEDS_MPS, work.ANGLE_DEG)
        parts = crash.parts()
        tnt_kg = fuel.tnt_equivalent("gasoline", fuel.fuel_mass("gasoline", 0.0))
        return (
            parts.critical_area_m2,
            crash.glide_area_m2,
            parts.slide_area_m2,
            parts.critical_area_m2,
            fuel.deflagration_area(tnt_kg, "casex"),
            crash.obstacle_factor * crash.glide_distance_m,
            parts.slide_distance_m,
            crash.non_lethal_speed_mps,
            parts.time_to_safe_speed_s,
        )

    seconds, parts = work.best_time(run)
    gaps = [_relative_gap(ours, theirs[name]) for ours, name in zip(parts, work.PARTS, strict=True)]
    return seconds, float(np.max(gaps))


def ballistic_vector(theirs: Theirs) -> Outcome:
    seconds, fall = work.best_time(
        lambda: descent.closed_form(
            work.FALLING_MASS_KG, work.FRONTAL_AREA_M2, work.ALTITUDE_M, work.SPEEDS_MPS
        )
    )
    names = ("distance_m", "speed_mps", "angle_deg", "time_s")
    gaps = [_relative_gap(ours, theirs[name]) for ours, name in zip(fall, names, strict=True)]
    return seconds, float(np.max(gaps))


def obstacle_cdf(theirs: Theirs) -> Outcome:
    scene = (work.WIDTH_M, work.HOUSES, work.HOUSE_WIDTH_M[0], work.HOUSE_LENGTH_M[0])
    # CasEx's one call gives the mean as well, so ours is timed with it.
    seconds, (probability, _) = work.best_time(
        lambda: (
            obstacles.probability_stopped(work.WITHIN_M, *scene),
            obstacles.mean_area(work.LENGTH_M, *scene),
        )
    )
    return seconds, float(np.max(np.abs(probability - theirs["probability"])))


def obstacle_simulation(theirs: Theirs) -> Outcome:
    def run() -> Array:
        (width_m, width_sd_m), (length_m, length_sd_m) = work.HOUSE_WIDTH_M, work.HOUSE_LENGTH_M
        houses = simulation.scattered(
            work.HOUSES,
            width_m,
            length_m,
            obstacle_width_sd_m=width_sd_m,
            obstacle_length_sd_m=length_sd_m,
            side_m=work.SIDE_M,
        )
        return simulation.simulate(houses, work.WIDTH_M, work.LENGTH_M, crashes=work.CRASHES)

    seconds, _ = work.best_time(run)
    # Two random towns differ by more than a fault might, so the answers are compared on CasEx's own.
    ours, peer = (
        simulation.share_stopped(covered_m, work.WITHIN_M, work.LENGTH_M - 1e-6)
        for covered_m in (_replay(theirs), theirs["covered_m"])
    )
    return seconds, float(np.max(np.abs(ours - peer)))


def _replay(theirs: Theirs) -> Array:
    """The distance covered in each of CasEx's crashes, among its houses, by our geometry."""
    west, south, east, north = theirs["house_bounds_m"].T
    houses = simulation.ObstacleField(
        work.SIDE_M, (west + east) / 2, (south + north) / 2, east - west, north - south
    )
    corners = theirs["crash_corners_m"]
    x_m, y_m = corners.mean(axis=1).T
    heading_deg = np.degrees(np.arctan2(*(corners[:, 3] - corners[:, 0]).T))
    return np.asarray(simulation.distance_covered(houses, x_m, y_m, heading_deg, work.WIDTH_M, work.LENGTH_M))


TASKS: list[tuple[Callable[[Theirs], Outcome], float, float]] = [
    # The work, the least ratio, and the largest gap allowed: relative for quantities, absolute for chances.
    (critical_area_grid, 500, 1e-9),
    (critical_area_vector, 2, 1e-9),
    (critical_area_parts, 2, 1e-9),
    (ballistic_vector, 2, 1e-9),
    (obstacle_cdf, 500, 0.01),
    (obstacle_simulation, 100, 0.01),
]


def measure() -> list[Ratio]:
    with TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "bin", "python")
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PACKAGES], check=True
        )
        return [_compare(python, *task) for task in TASKS]


def _compare(python: Path, task: Callable[[Theirs], Outcome], at_least: float, tolerance: float) -> Ratio:
    name = task.__name__
    with TemporaryDirectory() as folder:
        saved = Path(folder, "answers.npz")
        subprocess.run(
            [python, "-m", "bench._casex_peer", name, saved],
            cwd=Path(__file__).parents[1],
            env=os.environ | {"MPLBACKEND": "agg"},
            check=True,
        )
        with np.load(saved) as answers:
            theirs = dict(answers)
    seconds, gap = task(theirs)
    if not gap <= tolerance:
        raise RuntimeError(
            f"{name}: the answers differ from CasEx's by {gap:.3g}, over the {tolerance:g} allowed"
        )
    their_seconds = float(theirs["seconds"])
    detail = f"CasEx {their_seconds:.3g} s, uasrisk {seconds:.3g} s, answers within {gap:.1g}"
    return Ratio(name, their_seconds / seconds, at_least=at_least, detail=detail)
