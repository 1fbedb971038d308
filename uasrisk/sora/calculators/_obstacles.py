import math
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs
from uasrisk.sora import obstacle_simulation
from uasrisk.sora import obstacles as model
from uasrisk.sora.aircraft import Seed
from uasrisk.sora.glossary import M2_PER_KM2, Array
from uasrisk.trace import Record, Result, Trace

_OBSTACLES_SAMPLED = 20_000
"""Enough that the luck of one layout hardly shows."""
_WIDEST_SAMPLE_M = 100_000
_MOST_OBSTACLES = 500_000
_MOST_PAIRS = 10_000_000
_SD = "One standard deviation of a normal distribution about the mean."


class Simulation(Inputs):
    layout: Literal["random", "rows"] = Field(
        "random",
        title="Layout",
        description="Obstacles scattered at random, or houses along straight streets.",
    )
    gap_m: float = Field(10, ge=0, le=500, title="Gap", description="Between neighbours in a row.")
    obstacle_width_sd_m: float = Field(
        0, ge=0, le=100, title="Spread of the obstacles' width", description=_SD
    )
    obstacle_length_sd_m: float = Field(
        0, ge=0, le=100, title="Spread of the obstacles' length", description=_SD
    )
    crashes: int = Field(
        10_000, ge=100, le=200_000, title="Crashes", description="How many crashes to simulate."
    )
    seed: Seed = 0


class ObstaclesInputs(Inputs):
    width_m: float = Field(
        ge=0.01, le=200, title="Width of the critical area", description="The aircraft's span."
    )
    length_m: float = Field(
        ge=0.01,
        le=10_000,
        title="Length of the critical area",
        description="The glide and slide over open ground.",
    )
    within_m: float | None = Field(
        None,
        ge=0,
        le=10_000,
        title="Distance of interest",
        description=(
            "The chance of being stopped is given for this distance. Left out, it is the whole length."
        ),
    )
    obstacles_per_km2: float = Field(
        ge=0,
        le=100_000,
        title="Density of obstacles",
        description="Count only what is as tall as a person and strong enough to stop this aircraft.",
    )
    obstacle_width_m: float = Field(ge=0.01, le=500, title="Width of an obstacle", description="On average.")
    obstacle_length_m: float = Field(
        ge=0.01, le=500, title="Length of an obstacle", description="On average."
    )
    simulation: Simulation | None = Field(
        None, title="Simulation", description="Give it to check the formula against simulated crashes."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.within_m is not None and self.within_m > self.length_m:
            raise InputError("within_m", "The distance cannot be more than the critical area's length")
        if self.obstacles_per_km2 * self.obstacle_width_m * self.obstacle_length_m > M2_PER_KM2:
            raise InputError(
                "obstacles_per_km2", "So many obstacles of this size would need more than all the ground"
            )
        return self

    def scene(self) -> dict[str, float]:
        """As the functions of `uasrisk.sora.obstacles` take it."""
        return self.model_dump(exclude={"length_m", "within_m", "simulation"})


class Simulated(Record):
    probability_stopped: float
    mean_area_m2: float
    obstacles: int
    crashes: int


class ObstaclesResult(Result):
    probability_stopped: float
    """Within the distance of interest."""
    probability_unobstructed: float
    nominal_area_m2: float
    mean_area_m2: float
    obstacle_factor: float
    simulation: Simulated | None


def obstacles(inputs: ObstaclesInputs) -> ObstaclesResult:
    """How far obstacles shorten a critical area."""
    trace = Trace()
    scene, length_m = inputs.scene(), inputs.length_m
    within_m = length_m if inputs.within_m is None else inputs.within_m
    stopped = trace.step(
        "Chance of being stopped within the distance",
        float(model.probability_stopped(within_m, **scene)),
        formula="P(x) = mean over θ of 1 − exp(−μ (w x + a b + (w a + x b) |sin θ| + (w b + x a) |cos θ|))",
        source="Annex F eq. 73",
        unit="",
        rounding="down",
        within_m=within_m,
        **scene,
    )
    unobstructed = trace.step(
        "Chance of meeting no obstacle",
        1 - float(model.probability_stopped(length_m, **scene)),
        formula="1 − P(length)",
        source="Annex F eq. 73",
        unit="",
        rounding="up",
        length_m=length_m,
        **scene,
    )
    mean_m2 = trace.step(
        "Mean critical area",
        float(model.mean_area(length_m, **scene)),
        formula="w ∫ (1 − P(x)) dx over the length",
        source="Annex F eq. 74",
        unit="m²",
        rounding="up",
        length_m=length_m,
        **scene,
    )
    nominal_m2 = inputs.width_m * length_m
    factor = trace.step(
        "Obstacle factor",
        mean_m2 / nominal_m2,
        formula="mean area / (w × length)",
        source="Annex F B.4.4",
        rounding="up",
        mean_area_m2=mean_m2,
        nominal_area_m2=nominal_m2,
    )
    trace.note(
        "People outdoors share only the ground between the obstacles, which raises their density (Annex F "
        "A.5.2)."
    )
    simulated = _simulated(inputs, inputs.simulation, within_m, trace) if inputs.simulation else None
    return ObstaclesResult(
        probability_stopped=stopped,
        probability_unobstructed=unobstructed,
        nominal_area_m2=nominal_m2,
        mean_area_m2=mean_m2,
        obstacle_factor=factor,
        simulation=simulated,
        trace=trace.steps,
        notes=trace.notes,
    )


def run_simulation(inputs: ObstaclesInputs, simulation: Simulation) -> tuple[Array, int]:
    """The distance that each crash covers, and how many obstacles there were."""
    per_m2 = inputs.obstacles_per_km2 / M2_PER_KM2
    largest_m = math.hypot(
        inputs.obstacle_width_m + 7 * simulation.obstacle_width_sd_m,
        inputs.obstacle_length_m + 7 * simulation.obstacle_length_sd_m,
    )
    margins_m = math.hypot(inputs.width_m, inputs.length_m) + largest_m
    side_m = margins_m + math.sqrt(_OBSTACLES_SAMPLED / max(per_m2, _OBSTACLES_SAMPLED / _WIDEST_SAMPLE_M**2))
    if per_m2 * side_m**2 > _MOST_OBSTACLES:
        raise InputError("simulation", "This scene holds too many obstacles to simulate")
    most_crashes = _MOST_PAIRS / (1 + per_m2 * math.pi * margins_m**2 / 4)
    if simulation.crashes > most_crashes:
        raise InputError("simulation.crashes", f"This scene allows at most {int(most_crashes):,} crashes")

    random = np.random.default_rng(simulation.seed)
    layout = {
        "obstacles_per_km2": inputs.obstacles_per_km2,
        "obstacle_width_m": inputs.obstacle_width_m,
        "obstacle_length_m": inputs.obstacle_length_m,
        "obstacle_width_sd_m": simulation.obstacle_width_sd_m,
        "obstacle_length_sd_m": simulation.obstacle_length_sd_m,
        "side_m": side_m,
    }
    if simulation.layout == "rows":
        field = obstacle_simulation.in_rows(**layout, gap_m=simulation.gap_m, seed=random)
    else:
        field = obstacle_simulation.scattered(**layout, seed=random)
    covered_m = obstacle_simulation.simulate(
        field, inputs.width_m, inputs.length_m, crashes=simulation.crashes, seed=random
    )
    return covered_m, field.x_m.size


def _simulated(inputs: ObstaclesInputs, simulation: Simulation, within_m: float, trace: Trace) -> Simulated:
    covered_m, count = run_simulation(inputs, simulation)
    settings = simulation.model_dump()
    stopped = trace.step(
        "Simulated chance of being stopped",
        float(obstacle_simulation.share_stopped(covered_m, within_m, inputs.length_m)),
        formula="the share of crashes stopped within the distance",
        source="Annex F B.4.2",
        unit="",
        rounding="down",
        **settings,
    )
    mean_m2 = trace.step(
        "Simulated mean critical area",
        inputs.width_m * float(covered_m.mean()),
        formula="w × the mean distance covered",
        source="Annex F B.4.4",
        unit="m²",
        rounding="up",
        **settings,
    )
    return Simulated(
        probability_stopped=stopped, mean_area_m2=mean_m2, obstacles=count, crashes=simulation.crashes
    )
