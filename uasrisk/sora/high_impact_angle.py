"""EASA's model for a rotorcraft that falls steeply: a disc, with no slide (EASA guidelines, chapter 5)."""

import numpy as np

from uasrisk.sora import descent
from uasrisk.sora.glossary import Numbers, formula

THRESHOLD_DEG = 60.0
"""The model applies to impacts steeper than this."""


@formula
def safety_factor(energy_j: Numbers) -> Numbers:
    """Table 6: the allowance for bounce, thrown blades and splatter, from the energy at terminal speed."""
    return np.clip(1.4 * (energy_j / 1000) ** 0.2, 2.3, 7)


@formula
def critical_area(radius_m: Numbers, energy_j: Numbers) -> Numbers:
    """Eq. 11, in m². The radius is `jarus.danger_radius`."""
    return safety_factor(energy_j) * np.pi * radius_m**2


@formula
def lowest_altitude(
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    speed_mps: Numbers,
    drag_coefficient: Numbers = descent.DRAG_COEFFICIENT,
) -> Numbers:
    """Step 1, note 2: the first whole tenth of a metre from which a fall ends steeper than the threshold."""
    threshold_m = descent.altitude_for_angle(
        THRESHOLD_DEG, mass_kg, frontal_area_m2, speed_mps, drag_coefficient=drag_coefficient
    )
    return np.asarray((np.floor(threshold_m * 10) + 1) / 10)
