from typing import Self

import numpy as np
from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs
from uasrisk.sora import descent
from uasrisk.sora.aircraft import Altitude, DragCoefficient, FrontalArea, Mass, Seed, Speed
from uasrisk.sora.glossary import AIR_DENSITY_KG_PER_M3
from uasrisk.sora.uncertainty import Normal, sample_descents
from uasrisk.trace import Record, Result, Rounding, Trace

_SD = "One standard deviation of a normal distribution about the value given."


class Uncertainty(Inputs):
    mass_sd_kg: float = Field(0, ge=0, le=100_000, title="Spread of the mass", description=_SD)
    frontal_area_sd_m2: float = Field(0, ge=0, le=50_000, title="Spread of the frontal area", description=_SD)
    altitude_sd_m: float = Field(0, ge=0, le=10_000, title="Spread of the altitude", description=_SD)
    horizontal_speed_sd_mps: Speed = Field(0, title="Spread of the horizontal speed", description=_SD)
    climb_rate_sd_mps: Speed = Field(0, title="Spread of the rate of climb", description=_SD)
    drag_coefficient_sd: float = Field(0, ge=0, le=1, title="Spread of the drag coefficient", description=_SD)
    samples: int = Field(2000, ge=100, le=20_000, title="Samples", description="How many descents to draw.")
    seed: Seed = 0

    def deviations(self) -> dict[str, float]:
        """Each standard deviation, under the name of the input that it belongs to."""
        return {name.replace("_sd", ""): sd for name, sd in self if "_sd" in name}


class BallisticInputs(Inputs):
    model: descent.DescentModel = Field(
        "numerical",
        title="Model",
        description=(
            "The numerical model solves the drag equation. The closed form is Annex F's approximation."
        ),
    )
    mass_kg: Mass = Field(title="Mass", description="At the moment of failure.")
    frontal_area_m2: FrontalArea = Field(
        title="Frontal area",
        description="The cross-section that meets the air. The smallest is the cautious choice.",
    )
    altitude_m: Altitude = Field(title="Altitude", description="Above the ground, at the moment of failure.")
    horizontal_speed_mps: Speed = Field(title="Horizontal speed", description="At the moment of failure.")
    climb_rate_mps: float = Field(
        0,
        ge=-1000,
        le=1000,
        title="Rate of climb",
        description="Negative in a descent. The closed form needs 0.",
    )
    drag_coefficient: DragCoefficient = Field(
        descent.DRAG_COEFFICIENT, title="Drag coefficient", description="Lower means a faster, longer fall."
    )
    air_density_kg_per_m3: float = Field(
        AIR_DENSITY_KG_PER_M3,
        ge=0.01,
        le=1.6,
        title="Air density",
        description="Taken to be the same all the way down. Thinner air means a faster, longer fall.",
    )
    uncertainty: Uncertainty | None = Field(
        None, title="Uncertainty", description="Give it to see how far the results could spread."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.model == "closed_form":
            reason = "The closed form needs a level start: use the numerical model"
            if self.climb_rate_mps:
                raise InputError("climb_rate_mps", reason)
            if self.uncertainty and self.uncertainty.climb_rate_sd_mps:
                raise InputError("uncertainty.climb_rate_sd_mps", reason)
        return self

    def arguments(self) -> dict[str, float]:
        """As the functions of `uasrisk.sora.descent` take them."""
        return self.model_dump(exclude={"model", "uncertainty"})


class Spread(Record):
    """One result over all the samples. `p95` is the value that 95% of them stay below."""

    mean: float
    sd: float
    p01: float
    p05: float
    p50: float
    p95: float
    p99: float


class BallisticResult(Result):
    model: descent.DescentModel
    distance_m: float
    impact_speed_mps: float
    impact_angle_deg: float
    time_s: float
    terminal_speed_mps: float
    impact_energy_j: float
    spread: dict[str, Spread] | None
    """For each of the first four results, when an uncertainty was given."""


_OUTPUTS: dict[str, tuple[str, str, Rounding]] = {
    "distance_m": ("Horizontal distance", "m", "up"),
    "impact_speed_mps": ("Impact speed", "m/s", "up"),
    "impact_angle_deg": ("Impact angle", "°", "down"),
    "time_s": ("Time to impact", "s", "nearest"),
}
_METHODS = {
    "numerical": ("m dv/dt = m g − ½ ρ A Cd |v| v, integrated to the ground", "Annex F eq. 53"),
    "closed_form": (
        "v_down = Γ tanh(g t / Γ); v_forward = u / (1 + g u t / Γ²) until t = u / g, then falling as 1 / "
        "cosh(g t / Γ)",
        "Annex F A.3.7, Table 29",
    ),
}


def ballistic(inputs: BallisticInputs) -> BallisticResult:
    """Where, how fast and how steeply an aircraft lands once it has lost all lift."""
    trace = Trace()
    arguments = inputs.arguments()
    body = {
        name: arguments[name]
        for name in ("mass_kg", "frontal_area_m2", "drag_coefficient", "air_density_kg_per_m3")
    }
    terminal_mps = trace.step(
        "Terminal speed",
        float(descent.terminal_speed(**body)),
        formula="Γ = √(2 m g / (ρ A Cd))",
        source="Annex F eq. 54",
        unit="m/s",
        rounding="up",
        **body,
    )
    fall = descent.MODELS[inputs.model](**arguments)
    rule, source = _METHODS[inputs.model]
    ending = {
        name: trace.step(
            label,
            float(getattr(fall, name)),
            formula=rule,
            source=source,
            unit=unit,
            rounding=rounding,
            **arguments,
        )
        for name, (label, unit, rounding) in _OUTPUTS.items()
    }
    energy_j = trace.step(
        "Energy at impact",
        float(descent.kinetic_energy(inputs.mass_kg, fall.impact_speed_mps)),
        formula="E = ½ m v²",
        source="Annex F Table 29",
        unit="J",
        rounding="up",
        mass_kg=inputs.mass_kg,
        speed_mps=ending["impact_speed_mps"],
    )
    if inputs.model == "closed_form":
        trace.note("The closed form is an approximation, which overstates the impact speed.")
    spread = _spread(inputs, inputs.uncertainty, trace) if inputs.uncertainty else None
    return BallisticResult(
        model=inputs.model,
        **ending,
        terminal_speed_mps=terminal_mps,
        impact_energy_j=energy_j,
        spread=spread,
        trace=trace.steps,
        notes=trace.notes,
    )


def _spread(inputs: BallisticInputs, uncertainty: Uncertainty, trace: Trace) -> dict[str, Spread]:
    deviations = uncertainty.deviations()
    normals = {name: Normal(mean, deviations.get(name, 0)) for name, mean in inputs.arguments().items()}
    falls = sample_descents(model=inputs.model, samples=uncertainty.samples, seed=uncertainty.seed, **normals)
    spreads = {}
    for name, (label, unit, rounding) in _OUTPUTS.items():
        values = getattr(falls, name)
        p01, p05, p50, p95, p99 = np.percentile(values, [1, 5, 50, 95, 99])
        spreads[name] = Spread(
            mean=values.mean(), sd=values.std(), p01=p01, p05=p05, p50=p50, p95=p95, p99=p99
        )
        side, value = ("5th", p05) if rounding == "down" else ("95th", p95)
        trace.step(
            f"{label}, {side} percentile",
            float(value),
            formula="independent normal draws of the inputs; an impossible one is drawn again",
            source=_METHODS[inputs.model][1],
            unit=unit,
            rounding=rounding,
            **uncertainty.model_dump(),
        )
    return spreads
