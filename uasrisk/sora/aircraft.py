"""The aircraft, and the other fields that several calculators share."""

from typing import Annotated, Literal

from pydantic import Field

from uasrisk.inputs import Inputs

AircraftType = Literal["fixed_wing", "vtol", "rotorcraft", "multirotor", "lighter_than_air"]

ROTOR_TYPES: tuple[AircraftType, ...] = ("rotorcraft", "multirotor")
"""The types with no wing to glide on."""

Dimension = Annotated[float, Field(ge=0.01, le=200)]
Mass = Annotated[float, Field(ge=0.001, le=100_000)]
Speed = Annotated[float, Field(ge=0, le=1000)]
MaxSpeed = Annotated[float, Field(ge=0.1, le=1000)]
Altitude = Annotated[float, Field(ge=0.1, le=30_000)]
FrontalArea = Annotated[float, Field(ge=1e-4, le=50_000)]
DragCoefficient = Annotated[float, Field(ge=0.01, le=3)]
Seed = Annotated[
    int,
    Field(ge=0, le=2**32 - 1, title="Random seed", description="The same seed always gives the same result."),
]


class Airframe(Inputs):
    type: AircraftType = Field(
        title="Type of aircraft",
        description=(
            "A VTOL aircraft takes off vertically and then flies on wings. A rotorcraft is a helicopter."
        ),
    )
    dimension_m: Dimension = Field(
        title="Characteristic dimension",
        description=(
            "The wingspan, the rotor diameter, the widest span between blade tips, or the hull's diameter."
        ),
    )


class Aircraft(Airframe):
    mtom_kg: Mass = Field(title="Maximum take-off mass", description="With fuel, batteries and payload.")
    max_speed_mps: MaxSpeed = Field(
        title="Maximum speed",
        description=(
            "The highest airspeed that the design can be commanded to fly, whatever the mission plans."
        ),
    )
