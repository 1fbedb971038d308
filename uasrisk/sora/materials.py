"""Sliding friction between an aircraft and the ground."""

from typing import Literal

from pydantic import PositiveFloat

from uasrisk.inputs import InputError
from uasrisk.sora._choice import choose
from uasrisk.sora._data import load

AircraftMaterial = Literal["glass_fibre", "carbon_fibre", "aluminium", "steel", "wood", "styrofoam", "rubber"]
GroundMaterial = Literal["concrete", "asphalt", "grass", "sand", "soil"]

FRICTION = load("friction", dict[AircraftMaterial, dict[GroundMaterial, PositiveFloat]])


def friction_between(aircraft_material: AircraftMaterial, ground_material: GroundMaterial) -> float:
    """The coefficient of friction. A pair with no published value is refused."""
    known = choose("aircraft_material", aircraft_material, FRICTION)
    if ground_material not in known:
        pair = f"{aircraft_material} on {ground_material}".replace("_", " ")
        raise InputError(
            "ground_material", f"No friction is published for {pair}: give a coefficient instead"
        )
    return known[ground_material]
