"""What an aircraft and its payload do on impact: the part that envelope and mission share."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs, Probability
from uasrisk.musra import ground
from uasrisk.musra.policy import UnderPolicy
from uasrisk.trace import Trace

AircraftType = Literal["fixed_wing", "rotorcraft", "multirotor", "vtol", "airship"]
Mass = Annotated[float, Field(ge=0.001, le=100_000)]
Length = Annotated[float, Field(ge=0.01, le=500)]
Speed = Annotated[float, Field(ge=0.1, le=1000)]


class Airframe(Inputs):
    type: AircraftType
    mtom_kg: Mass
    dimension_m: Length
    cruise_speed_mps: Speed
    terminal_speed_mps: Speed | None = None


class Aircraft(Airframe):
    reduced_impact_speed_mps: Speed | None = None
    """With a verified parachute or a similar system."""


class ScoredAircraft(UnderPolicy):
    aircraft: Aircraft
    dis: Annotated[float, Field(ge=0, le=100)]
    cs: Annotated[float, Field(ge=0, le=6)]
    p_kill: Probability | None = None
    """Replaces the policy's value."""
    explosive_auw_kg: Annotated[float, Field(ge=0, le=100_000)] = 0
    """All-up weight of the munitions, with their packaging."""
    explosives_contained: bool = False

    @property
    def target_p_kill(self) -> float:
        return self.p_kill or self.policy.p_kill

    @model_validator(mode="after")
    def _containment_needs_explosives(self) -> Self:
        if self.explosives_contained and not self.explosive_auw_kg:
            raise InputError("explosives_contained", "No explosives are carried: give explosive_auw_kg")
        return self


@dataclass(frozen=True)
class Impact:
    area_m2: float
    energy_reduction: float


def impact(aircraft: Aircraft, uncontained_explosive_kg: float, trace: Trace) -> Impact:
    speed_mps = _impact_speed_mps(aircraft, trace)
    energy_kj = trace.step(
        "Impact energy",
        ground.kinetic_energy_j(aircraft.mtom_kg, speed_mps) / 1000,
        formula="E = ½ m V² / 1000",
        source="MUSRA eq. 13",
        unit="kJ",
        rounding="up",
        mtom_kg=aircraft.mtom_kg,
        speed_mps=speed_mps,
    )
    area_m2 = trace.step(
        "Debris area",
        ground.debris_area_m2(energy_kj, aircraft.dimension_m),
        formula="A = min(50, 0.0175 E + 3.2858) × b²",
        source="MUSRA eq. 12",
        unit="m²",
        rounding="up",
        energy_kj=energy_kj,
        dimension_m=aircraft.dimension_m,
    )
    if not uncontained_explosive_kg:
        return Impact(area_m2, _energy_reduction(aircraft, trace))
    area_m2 = trace.step(
        "Impact area with explosives",
        max(area_m2, ground.explosive_area_m2(uncontained_explosive_kg)),
        formula="A = max(debris area, 1.263 × 10⁶ × ∛AUW)",
        source="MUSRA eq. 23",
        unit="m²",
        rounding="up",
        debris_area_m2=area_m2,
        all_up_weight_kg=uncontained_explosive_kg,
    )
    if aircraft.reduced_impact_speed_mps:
        trace.note("The reduced impact speed earns no credit, because the explosives are not contained.")
    return Impact(area_m2, 0)


def shelter(label: str, mtom_kg: float, sheltered_share: float, trace: Trace) -> float:
    return trace.step(
        label,
        ground.shelter_factor(mtom_kg, sheltered_share),
        formula="S = max(0, 0.4526 − 10⁻⁴ m) × share indoors / 1.5",
        source="MUSRA eq. 18 to 20",
        rounding="down",
        mtom_kg=mtom_kg,
        sheltered_share=sheltered_share,
    )


def _impact_speed_mps(aircraft: Aircraft, trace: Trace) -> float:
    if aircraft.type == "fixed_wing":
        return aircraft.cruise_speed_mps
    terminal_mps = aircraft.terminal_speed_mps or trace.step(
        "Terminal speed",
        ground.terminal_speed_mps(aircraft.mtom_kg, aircraft.dimension_m),
        formula="V = √(2 m g / (ρ A Cd)), with the frontal area A from the dimension",
        source="EASA critical area guidelines, eq. 13",
        unit="m/s",
        rounding="up",
        mtom_kg=aircraft.mtom_kg,
        dimension_m=aircraft.dimension_m,
    )
    return max(terminal_mps, aircraft.cruise_speed_mps) if aircraft.type == "vtol" else terminal_mps


def _energy_reduction(aircraft: Aircraft, trace: Trace) -> float:
    if aircraft.reduced_impact_speed_mps is None:
        return 0
    energy_j = ground.kinetic_energy_j(aircraft.mtom_kg, aircraft.reduced_impact_speed_mps)
    return trace.step(
        "Energy reduction",
        ground.energy_reduction(energy_j),
        formula="Er = 1.0411 − 3.31 × 10⁻⁴ E − 1.8 × 10⁻⁵ E², within 0 to 0.99",
        source="MUSRA eq. 21 and 22",
        rounding="down",
        reduced_impact_speed_mps=aircraft.reduced_impact_speed_mps,
        energy_j=energy_j,
    )
