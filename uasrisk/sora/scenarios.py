"""The ways in which an aircraft comes down, as an impact speed and angle (Annex F A.2.3 and A.2.4)."""

from typing import NamedTuple

import numpy as np

from uasrisk.sora import descent
from uasrisk.sora._choice import choose
from uasrisk.sora.glossary import Numbers, formula, same_shape
from uasrisk.sora.jarus import CRUISE_ANGLE_DEG

GLIDE_ANGLE_DEG = 10.0
GLIDE_SPEED_SHARE = 0.65
LIGHTER_THAN_AIR_ANGLE_DEG = 60.0
SPHERE_DRAG_COEFFICIENT = 0.5


class Impact(NamedTuple):
    speed_mps: Numbers
    angle_deg: Numbers


@formula
def glide(speed_mps: Numbers) -> Impact:
    """Scenario 1 and eq. 55: power is lost but control is kept. `speed_mps` is the maximum speed."""
    return Impact(*same_shape(GLIDE_SPEED_SHARE * speed_mps, GLIDE_ANGLE_DEG))


@formula
def cruise(speed_mps: Numbers) -> Impact:
    """Scenario 2, on which the iGRC table rests: everything fails at maximum speed."""
    return Impact(*same_shape(speed_mps, CRUISE_ANGLE_DEG))


@formula
def ballistic(
    speed_mps: Numbers,
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    altitude_m: Numbers,
    *,
    drag_coefficient: Numbers = descent.DRAG_COEFFICIENT,
    model: descent.DescentModel = "numerical",
) -> Impact:
    """Scenario 3: all lift is lost in level flight at maximum speed."""
    fall = choose("model", model, descent.MODELS)(
        mass_kg, frontal_area_m2, altitude_m, speed_mps, drag_coefficient=drag_coefficient
    )
    return Impact(fall.impact_speed_mps, fall.impact_angle_deg)


@formula
def hull_area(dimension_m: Numbers) -> Numbers:
    """The frontal area, in m², of an inflated hull of this diameter."""
    return np.pi * dimension_m**2 / 4


@formula
def lighter_than_air(
    speed_mps: Numbers,
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    *,
    drag_coefficient: Numbers = SPHERE_DRAG_COEFFICIENT,
) -> Impact:
    """A.2.4, which names no impact speed: the higher of the maximum and the terminal speed is taken."""
    terminal_mps = descent.terminal_speed(mass_kg, frontal_area_m2, drag_coefficient)
    return Impact(*same_shape(np.maximum(speed_mps, terminal_mps), LIGHTER_THAN_AIR_ANGLE_DEG))
