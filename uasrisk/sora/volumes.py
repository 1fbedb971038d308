"""The contingency volume and the ground risk buffer (SORA 2.5, Annex A, A.5). Every result is in metres."""

import numpy as np

from uasrisk.sora.glossary import GRAVITY_MPS2, Numbers, formula

ALTIMETER_ERROR_M = {"barometric": 1.0, "gnss": 4.0}
GNSS_ERROR_M = 3.0
POSITION_ERROR_M = 3.0
MAP_ERROR_M = 1.0
REACTION_TIME_S = 1.0
PITCH_DEG = 45.0
ROLL_DEG = 30.0
LOWEST_WIND_MPS = 3.0

_CLIMB_SHARE = 0.7
"""The share of the speed that is taken to point upwards."""


@formula
def stopping_distance(speed_mps: Numbers, pitch_deg: Numbers = PITCH_DEG) -> Numbers:
    """A multirotor pitches back to a hover."""
    return speed_mps**2 / (2 * GRAVITY_MPS2 * np.tan(np.radians(pitch_deg)))


@formula
def turn_radius(speed_mps: Numbers, roll_deg: Numbers = ROLL_DEG) -> Numbers:
    """A fixed wing turns back."""
    return speed_mps**2 / (GRAVITY_MPS2 * np.tan(np.radians(roll_deg)))


@formula
def opening_distance(speed_mps: Numbers, opening_time_s: Numbers) -> Numbers:
    """An aircraft flies on while its parachute opens."""
    return speed_mps * opening_time_s


@formula
def stopping_climb(speed_mps: Numbers) -> Numbers:
    """A multirotor turns all its speed into height."""
    return speed_mps**2 / (2 * GRAVITY_MPS2)


@formula
def turn_climb(speed_mps: Numbers) -> Numbers:
    """A fixed wing levels out of a climb."""
    return 0.3 * speed_mps**2 / GRAVITY_MPS2


@formula
def opening_climb(speed_mps: Numbers, opening_time_s: Numbers) -> Numbers:
    """An aircraft climbs on while its parachute opens."""
    return _CLIMB_SHARE * speed_mps * opening_time_s


@formula
def contingency_width(
    speed_mps: Numbers,
    manoeuvre_m: Numbers,
    *,
    gnss_error_m: Numbers = GNSS_ERROR_M,
    position_error_m: Numbers = POSITION_ERROR_M,
    map_error_m: Numbers = MAP_ERROR_M,
    reaction_time_s: Numbers = REACTION_TIME_S,
) -> Numbers:
    """How far the contingency volume reaches beyond the flight geography."""
    return gnss_error_m + position_error_m + map_error_m + speed_mps * reaction_time_s + manoeuvre_m


@formula
def contingency_height(
    height_m: Numbers,
    speed_mps: Numbers,
    manoeuvre_m: Numbers,
    *,
    altimeter_error_m: Numbers = ALTIMETER_ERROR_M["barometric"],
    reaction_time_s: Numbers = REACTION_TIME_S,
) -> Numbers:
    """The top of the contingency volume above the ground, from the top of the flight geography."""
    return height_m + altimeter_error_m + _CLIMB_SHARE * speed_mps * reaction_time_s + manoeuvre_m


@formula
def one_to_one_buffer(height_m: Numbers, dimension_m: Numbers) -> Numbers:
    """As wide as the contingency volume is high. Each buffer takes that height as `height_m`."""
    return height_m + dimension_m / 2


@formula
def ballistic_buffer(height_m: Numbers, dimension_m: Numbers, speed_mps: Numbers) -> Numbers:
    """A rotorcraft falls without drag."""
    return speed_mps * np.sqrt(2 * height_m / GRAVITY_MPS2) + dimension_m / 2


@formula
def glide_buffer(height_m: Numbers, glide_ratio: Numbers) -> Numbers:
    """An aircraft glides without power."""
    return glide_ratio * height_m


@formula
def parachute_buffer(
    height_m: Numbers,
    speed_mps: Numbers,
    opening_time_s: Numbers,
    descent_rate_mps: Numbers,
    wind_speed_mps: Numbers,
) -> Numbers:
    """The parachute opens, and then drifts in a wind of at least `LOWEST_WIND_MPS`."""
    drift_m = np.maximum(wind_speed_mps, LOWEST_WIND_MPS) * height_m / descent_rate_mps
    return opening_distance(speed_mps, opening_time_s) + drift_m
