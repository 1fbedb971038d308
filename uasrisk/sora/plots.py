"""The numbers behind the four standard plots. Drawing them is left to the caller."""

from typing import NamedTuple

import numpy as np

from uasrisk.sora import descent, fuel, ground_risk, obstacle_simulation, obstacles
from uasrisk.sora.calculators import (
    BallisticInputs,
    CriticalAreaInputs,
    IgrcInputs,
    ObstaclesInputs,
    critical_area,
)
from uasrisk.sora.calculators._obstacles import run_simulation
from uasrisk.sora.critical_area.inert import crash_with
from uasrisk.sora.glossary import Array


class Surface(NamedTuple):
    """`z` has a row for each `y` and a column for each `x`, as contour plots take it."""

    x: Array
    y: Array
    z: Array
    point: tuple[float, float]
    """The (x, y) of the case in hand."""


class Path(NamedTuple):
    distance_m: Array
    altitude_m: Array


class Distribution(NamedTuple):
    """The chance that an obstacle cuts the critical area to each size or less."""

    area_m2: Array
    probability: Array
    simulated: Array | None


def angle_against_speed(inputs: CriticalAreaInputs, points: int = 100) -> Surface:
    """The JARUS model's area in m² (z), by impact angle in degrees (x) and impact speed in m/s (y)."""
    case = critical_area(inputs)
    angles_deg = np.linspace(min(5, case.impact_angle_deg), 90, points)
    speeds_mps = np.linspace(0, 1.5 * max(case.impact_speed_mps, inputs.aircraft.max_speed_mps), points)
    areas_m2 = crash_with(inputs.aircraft, inputs, speeds_mps[:, None], angles_deg).critical_area_m2
    if case.fuel and inputs.fuel:
        areas_m2 = fuel.combined_area(areas_m2, case.fuel.deflagration_area_m2, inputs.fuel.overlap)
    return Surface(
        angles_deg, speeds_mps, np.asarray(areas_m2), (case.impact_angle_deg, case.impact_speed_mps)
    )


def igrc_bands(inputs: IgrcInputs, points: int = 100) -> Surface:
    """The raw iGRC (z), by critical area in m² (x) and people per km² (y). Class n lies between n − 1 and n.

    Both axes are logarithmic, so empty ground is shown at the lowest density.
    """
    area_m2, density = inputs.critical_area_m2, max(inputs.density_per_km2, 1e-3)
    areas_m2 = np.geomspace(min(1, area_m2 / 2), max(1e5, area_m2 * 2), points)
    densities = np.geomspace(min(0.5, density / 2), max(5e5, density * 2), points)
    return Surface(
        areas_m2,
        densities,
        np.asarray(ground_risk.raw_igrc(densities[:, None], areas_m2)),
        (area_m2, density),
    )


def descent_path(inputs: BallisticInputs, points: int = 100) -> Path:
    """The path from the failure to the ground."""
    arguments = inputs.arguments()
    progress = np.linspace(0, 1, points)
    if inputs.model == "numerical":
        times_s = progress * descent.numerical(**arguments).time_s
        return Path(*map(np.asarray, descent.position_at(times_s, **arguments)))
    # The squares put more points where the path bends.
    drops_m = inputs.altitude_m * progress**2
    del arguments["altitude_m"]
    distances_m = descent.closed_form(altitude_m=drops_m[1:], **arguments).distance_m
    return Path(np.append(0.0, distances_m), inputs.altitude_m - drops_m)


def obstacle_distribution(inputs: ObstaclesInputs, points: int = 100) -> Distribution:
    """Annex F Figure 34, with the simulated curve if the inputs ask for a simulation."""
    lengths_m = np.linspace(0, inputs.length_m, points)
    simulated = None
    if inputs.simulation:
        covered_m, _ = run_simulation(inputs, inputs.simulation)
        simulated = np.asarray(obstacle_simulation.share_stopped(covered_m, lengths_m, inputs.length_m))
    probability = np.asarray(obstacles.probability_stopped(lengths_m, **inputs.scene()))
    return Distribution(inputs.width_m * lengths_m, probability, simulated)
