"""The choices behind a critical area."""

from typing import Literal, Self

from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs
from uasrisk.sora import fuel, jarus, materials
from uasrisk.sora._rules import needs, not_both
from uasrisk.sora.aircraft import Aircraft, Altitude, DragCoefficient, FrontalArea, Speed
from uasrisk.sora.parameters import ParameterSetName

Scenario = Literal["cruise", "glide", "ballistic", "lighter_than_air"]


class Fuel(Inputs):
    type: fuel.FuelType = Field(title="Fuel or battery", description="What could burn in a crash.")
    mass_kg: float | None = Field(
        None, ge=0, le=100_000, title="Mass of fuel", description="Give the mass or the volume."
    )
    volume_l: float | None = Field(
        None, ge=0, le=100_000, title="Volume of fuel", description="Not for batteries, hydrogen or butane."
    )
    overlap: float = Field(
        0,
        ge=0,
        le=1,
        title="Overlap",
        description=(
            "The share of the smaller area, burnt or swept, that lies in the larger. 0 is the cautious "
            "choice."
        ),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        not_both(self, "mass_kg", "volume_l")
        self.kilograms()
        return self

    def kilograms(self) -> float:
        if self.mass_kg is not None:
            return self.mass_kg
        if self.volume_l is None:
            raise InputError("mass_kg", "Give the fuel's mass or its volume")
        return float(fuel.fuel_mass(self.type, self.volume_l))


class CriticalAreaOptions(Inputs):
    """How a critical area is worked out. Whatever is left out comes from the parameter set."""

    model: ParameterSetName = Field(
        "jarus",
        title="Parameter set",
        description="Whose constants to use: JARUS Annex F, the EASA guidelines or the CasEx package.",
    )
    min_altitude_m: Altitude | None = Field(
        None,
        title="Lowest altitude",
        description=(
            "Above the ground, take-off and landing apart. Needed for a ballistic descent, and for EASA's "
            "high impact angle model."
        ),
    )
    scenario: Scenario | None = Field(
        None,
        title="Descent scenario",
        description=(
            "How the aircraft comes down. Left out, it follows from the aircraft and the parameter set."
        ),
    )
    impact_angle_deg: float | None = Field(
        None,
        ge=1,
        le=90,
        title="Impact angle",
        description="From the horizontal. Replaces the scenario's angle.",
    )
    impact_speed_mps: Speed | None = Field(
        None, title="Impact speed", description="Along the flight path. Replaces the scenario's speed."
    )
    frontal_area_m2: FrontalArea | None = Field(
        None,
        title="Frontal area",
        description=(
            "The smallest cross-section that meets the air in a fall. Left out, it follows from the size."
        ),
    )
    drag_coefficient: DragCoefficient | None = Field(
        None,
        title="Drag coefficient",
        description="In a fall. Left out, it is 0.8, or 0.5 for an inflated hull.",
    )
    friction: float | None = Field(
        None,
        ge=0.05,
        le=1.5,
        title="Coefficient of friction",
        description="Between the sliding aircraft and the ground. Give this or the two materials.",
    )
    aircraft_material: materials.AircraftMaterial | None = Field(
        None, title="Aircraft material", description="What the aircraft slides on, to look the friction up."
    )
    ground_material: materials.GroundMaterial | None = Field(
        None, title="Ground material", description="What it slides over, to look the friction up."
    )
    restitution: float | None = Field(
        None,
        ge=0.01,
        le=1,
        title="Coefficient of restitution",
        description="The share of the horizontal speed that is left after the impact.",
    )
    gravity_mps2: float | None = Field(
        None, ge=9.7, le=9.9, title="Gravity", description="The acceleration used for the slide."
    )
    obstacle_factor: float | None = Field(
        None,
        ge=0.01,
        le=1,
        title="Obstacle factor",
        description=(
            "The share of the area that is left when obstacles stop the aircraft early. 1 is open ground."
        ),
    )
    end_disc_share: float | None = Field(
        None,
        ge=0.5,
        le=1,
        title="Share of the end disc",
        description="1 rounds both ends of the swept strip; 0.5 rounds only one.",
    )
    non_lethal_energy_j: float = Field(
        jarus.NON_LETHAL_ENERGY_J,
        ge=0,
        le=10_000,
        title="Non-lethal energy",
        description="Below this kinetic energy, a sliding aircraft is taken not to kill.",
    )
    person_height_m: float = Field(
        jarus.PERSON_HEIGHT_M,
        ge=1,
        le=2.5,
        title="Height of a person",
        description="The glide is dangerous from this height down.",
    )
    person_radius_m: float = Field(
        jarus.PERSON_RADIUS_M, ge=0.1, le=1, title="Radius of a person", description="As seen from above."
    )
    fuel: Fuel | None = Field(
        None, title="Fuel", description="Adds the area of a fire, which the JARUS model otherwise leaves out."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.scenario == "ballistic":
            needs(self, "min_altitude_m", purpose="for a ballistic descent")
        if self.aircraft_material or self.ground_material:
            needs(self, "aircraft_material", "ground_material", purpose="to look the friction up")
            not_both(self, "aircraft_material", "friction")
        self.chosen_friction()
        return self

    def chosen_friction(self) -> float | None:
        """`None` leaves it to the parameter set."""
        if self.aircraft_material and self.ground_material:
            return materials.friction_between(self.aircraft_material, self.ground_material)
        return self.friction

    def check_against(self, aircraft: Aircraft) -> None:
        if self.scenario == "lighter_than_air" and aircraft.type != "lighter_than_air":
            raise InputError("scenario", "This scenario is only for an aircraft that is lighter than air")
        if self.fuel and self.fuel.kilograms() > aircraft.mtom_kg:
            field = "fuel.mass_kg" if self.fuel.volume_l is None else "fuel.volume_l"
            raise InputError(field, "The fuel cannot weigh more than the whole aircraft")


class CriticalAreaInputs(CriticalAreaOptions):
    aircraft: Aircraft = Field(title="Aircraft", description="The aircraft that crashes.")
    length_m: float | None = Field(
        None,
        ge=0.01,
        le=500,
        title="Length of the aircraft",
        description="Give it to see the Range Commanders Council (RCC) model for comparison.",
    )
    secondary_area_ratio: float | None = Field(
        None,
        ge=1,
        le=100,
        title="Debris ratio",
        description=(
            "The area that debris scatters over, as a multiple of the aircraft's own. Give it to see the "
            "FAA model for comparison."
        ),
    )

    @model_validator(mode="after")
    def _check_aircraft(self) -> Self:
        self.check_against(self.aircraft)
        return self
