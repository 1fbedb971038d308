"""The ground that burning or exploding fuel makes lethal (Annex F B.2.5; CasEx manual, ExplosionModels)."""

from typing import Literal

import numpy as np
from pydantic import PositiveFloat

from uasrisk.inputs import InputError
from uasrisk.sora._choice import choose
from uasrisk.sora._data import load
from uasrisk.sora.glossary import Numbers, formula
from uasrisk.sora.parameters import ParameterSetName, parameter_set
from uasrisk.trace import Record

FuelType = Literal[
    "gasoline",
    "diesel",
    "jet_a1",
    "avgas",
    "methanol",
    "life_battery",
    "li_ion_battery",
    "liquid_hydrogen",
    "liquid_butane",
]

TNT_ENERGY_MJ_PER_KG = 4.184
BLAST_FACTOR = 7.14
"""In m/kg^⅓: where the overpressure falls to 3.5 psi."""
LETHALITY = 0.1
"""The chance of death at the edge of the thermal area."""


class FuelProperties(Record):
    title: str
    energy_mj_per_kg: PositiveFloat
    density_kg_per_l: PositiveFloat | None


FUELS = load("fuels", dict[FuelType, FuelProperties])


@formula
def fuel_mass(fuel: FuelType, volume_l: Numbers) -> Numbers:
    """In kilograms."""
    properties = choose("fuel", fuel, FUELS)
    if properties.density_kg_per_l is None:
        raise InputError("volume_l", f"{properties.title} has no listed density: give its mass")
    return volume_l * properties.density_kg_per_l


@formula
def tnt_equivalent(fuel: FuelType, fuel_mass_kg: Numbers) -> Numbers:
    """The kilograms of TNT that hold the same energy."""
    return fuel_mass_kg * choose("fuel", fuel, FUELS).energy_mj_per_kg / TNT_ENERGY_MJ_PER_KG


@formula
def explosion_area(tnt_mass_kg: Numbers, blast_factor: Numbers = BLAST_FACTOR) -> Numbers:
    """The disc, in m², within a lethal shock wave. Fuel seldom detonates, so no critical area includes it."""
    return _disc(blast_factor * np.cbrt(tnt_mass_kg))


@formula
def fireball_area(tnt_mass_kg: Numbers, parameters: ParameterSetName = "jarus") -> Numbers:
    """B.2.5, in m²."""
    return _disc(parameter_set(parameters).fireball_factor * tnt_mass_kg**0.36)


@formula
def thermal_hazard_factor(lethality: Numbers = LETHALITY) -> Numbers:
    """Eq. 68, in m/kg^⅓."""
    return np.log(3663 / lethality - 6952) / 14.839


@formula
def thermal_area(
    tnt_mass_kg: Numbers, parameters: ParameterSetName = "jarus", lethality: Numbers = LETHALITY
) -> Numbers:
    """B.2.5: the disc, in m², within which radiant heat kills at least the share `lethality`."""
    fixed_factor = parameter_set(parameters).thermal_factor
    if fixed_factor is None:
        return _disc(thermal_hazard_factor(lethality) * np.cbrt(tnt_mass_kg))
    if np.any(lethality != LETHALITY):
        raise InputError("lethality", f"The {parameters} set has a thermal radius for {LETHALITY} only")
    return _disc(np.full(np.shape(lethality), fixed_factor) * np.cbrt(tnt_mass_kg))


@formula
def deflagration_area(tnt_mass_kg: Numbers, parameters: ParameterSetName = "jarus") -> Numbers:
    """B.2.5: the larger of the fireball and the thermal area, in m²."""
    return np.maximum(fireball_area(tnt_mass_kg, parameters), thermal_area(tnt_mass_kg, parameters))


@formula
def combined_area(inert_area_m2: Numbers, deflagration_area_m2: Numbers, overlap: Numbers = 0.0) -> Numbers:
    """Eq. 10 in m², less the share `overlap` of the smaller area, which lies within the larger."""
    return inert_area_m2 + deflagration_area_m2 - overlap * np.minimum(inert_area_m2, deflagration_area_m2)


def _disc(radius_m: Numbers) -> Numbers:
    return np.pi * radius_m**2
