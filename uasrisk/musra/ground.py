"""The ground risk formulas (MUSRA Annex A and D), one function for each."""

import math

import numpy as np

_KM2_PER_M2 = 1e-6

# EASA's critical area guidelines, Tables 5 and 7
_DIMENSIONS_M = (1, 3, 8, 20, 40)
_FRONTAL_AREAS_M2 = (0.1, 0.5, 2.5, 12.5, 25)
_DRAG_COEFFICIENT = 0.8
_AIR_DENSITY_KG_M3 = 1.225
_GRAVITY_MPS2 = 9.81


def terminal_speed_mps(mass_kg: float, dimension_m: float) -> float:
    """Equation 13 of EASA's critical area guidelines, for a design that declares no terminal speed."""
    frontal_area_m2 = float(np.interp(dimension_m, _DIMENSIONS_M, _FRONTAL_AREAS_M2))
    return math.sqrt(2 * mass_kg * _GRAVITY_MPS2 / (_AIR_DENSITY_KG_M3 * frontal_area_m2 * _DRAG_COEFFICIENT))


def kinetic_energy_j(mass_kg: float, speed_mps: float) -> float:
    """Equations 13 and 22."""
    return 0.5 * mass_kg * speed_mps**2


def debris_area_m2(energy_kj: float, dimension_m: float) -> float:
    """Equation 12."""
    return min(50, 0.0175 * energy_kj + 3.2858) * dimension_m**2


def explosive_area_m2(all_up_weight_kg: float) -> float:
    """Equation 23."""
    return 1.263e6 * math.cbrt(all_up_weight_kg)


def protection_factor(mtom_kg: float) -> float:
    """Equation 16."""
    return 0.9008 - 3e-5 * mtom_kg


def fatality_factor(mtom_kg: float) -> float:
    """Equation 17."""
    return 0.5025 - 1e-4 * mtom_kg


def building_factor(mtom_kg: float) -> float:
    """Equation 18 (Factor 1), stopping at 0."""
    return max(0.0, 0.4526 - 1e-4 * mtom_kg)


def sheltered_share(mobility_rate: float, exposure: float) -> float:
    """Equation 19 (Factor 2): the share indoors, when a share of people goes out for a share of the time."""
    return 1 - mobility_rate * exposure


def shelter_factor(mtom_kg: float, sheltered_share: float) -> float:
    """Equation 20."""
    return building_factor(mtom_kg) * sheltered_share / 1.5


def energy_reduction(energy_j: float) -> float:
    """Equation 21, kept within 0 to 0.99."""
    return min(0.99, max(0.0, -1.8e-5 * energy_j**2 - 3.31e-4 * energy_j + 1.0411))


def p_hit(area_m2: float, density_per_km2: float, shelter: float = 0) -> float:
    """Equations 11 and 27."""
    return area_m2 * _KM2_PER_M2 * density_per_km2 * (1 - shelter)


def max_density_per_km2(
    p_kill: float, area_m2: float, p_failure: float, energy_reduction: float, shelter: float
) -> float:
    """Equations 3 and 24 with P_cat as `p_failure`; equations 4 and 28 with P_exit."""
    return p_kill / (area_m2 * _KM2_PER_M2 * p_failure * (1 - energy_reduction) * (1 - shelter))


def allowed_probability(
    p_kill: float, area_m2: float, density_per_km2: float, energy_reduction: float, shelter: float
) -> float | None:
    """Equations 5 and 25 (P_cat), 6 and 29 (P_exit). Empty ground sets no bound, which is `None`."""
    deaths_per_crash = p_hit(area_m2, density_per_km2, shelter) * (1 - energy_reduction)
    allowed = p_kill / deaths_per_crash if deaths_per_crash else math.inf
    return allowed if math.isfinite(allowed) else None


def max_exposure_minutes(density_per_km2: float, peak_density_per_km2: float) -> float:
    """Equation 36."""
    return 60 * density_per_km2 / peak_density_per_km2


def p_mac_uas(count: int, dimension_m: float, speed_mps: float, area_m2: float, height_m: float) -> float:
    """Equations 38 and 39: collisions per flight hour between UAS that ignore each other."""
    return 2 * math.pi * dimension_m**2 * count * speed_mps / (0.75 * area_m2 * height_m) * 3600
