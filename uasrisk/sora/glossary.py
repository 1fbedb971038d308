"""The arguments of every formula: one name means one quantity, with one unit and one range.

These ranges are what physics allows. The calculators set narrower ones, to catch slips of the keyboard.
"""

import functools
import inspect
import math
from collections.abc import Callable
from typing import NamedTuple, ParamSpec, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from uasrisk.inputs import InputError

Array: TypeAlias = NDArray[np.floating]
Numbers: TypeAlias = float | Array
"""One number, or an array that broadcasts against the other arguments."""

GRAVITY_MPS2 = 9.81
AIR_DENSITY_KG_PER_M3 = 1.225
M2_PER_KM2 = 1e6


class Range(NamedTuple):
    low: float
    high: float
    """Both ends are allowed, but infinity never is."""
    words: str


_TINY = math.ulp(0)
_ANY = Range(-math.inf, math.inf, "a finite number")
_NOT_NEGATIVE = Range(0, math.inf, "a finite number, 0 or more")
_POSITIVE = Range(_TINY, math.inf, "a finite number above 0")
_SHARE = Range(0, 1, "from 0 to 1")
_ACUTE = Range(_TINY, 90, "above 0 and at most 90")

RANGES = {
    # The aircraft
    "dimension_m": _POSITIVE,
    "drag_coefficient": _POSITIVE,
    "frontal_area_m2": _POSITIVE,
    "glide_ratio": _POSITIVE,
    "mass_kg": _POSITIVE,
    # Its flight
    "air_density_kg_per_m3": _POSITIVE,
    "altitude_m": _POSITIVE,
    "climb_rate_mps": _ANY,
    "gravity_mps2": _POSITIVE,
    "horizontal_speed_mps": _NOT_NEGATIVE,
    "speed_mps": _NOT_NEGATIVE,
    "time_s": _NOT_NEGATIVE,
    # The crash
    "angle_deg": _ACUTE,
    "end_disc_share": _SHARE,
    "energy_j": _NOT_NEGATIVE,
    "friction": _POSITIVE,
    "glide_distance_m": _NOT_NEGATIVE,
    "non_lethal_energy_j": _NOT_NEGATIVE,
    "non_lethal_speed_mps": _NOT_NEGATIVE,
    "obstacle_factor": Range(_TINY, 1, "above 0 and at most 1"),
    "person_height_m": _POSITIVE,
    "person_radius_m": _NOT_NEGATIVE,
    "radius_m": _POSITIVE,
    "restitution": _SHARE,
    "secondary_area_ratio": Range(1, math.inf, "a finite number, 1 or more"),
    "slide_distance_m": _NOT_NEGATIVE,
    "slide_speed_mps": _NOT_NEGATIVE,
    "transfer_share": Range(_TINY, 1, "above 0 and at most 1"),
    # Fuel
    "blast_factor": _POSITIVE,
    "deflagration_area_m2": _NOT_NEGATIVE,
    "fuel_mass_kg": _NOT_NEGATIVE,
    "inert_area_m2": _NOT_NEGATIVE,
    "lethality": Range(_TINY, 0.5, "above 0 and at most 0.5"),
    "overlap": _SHARE,
    "tnt_mass_kg": _NOT_NEGATIVE,
    "volume_l": _NOT_NEGATIVE,
    # Obstacles
    "gap_m": _NOT_NEGATIVE,
    "heading_deg": _ANY,
    "length_m": _NOT_NEGATIVE,
    "obstacle_length_m": _POSITIVE,
    "obstacle_length_sd_m": _NOT_NEGATIVE,
    "obstacle_width_m": _POSITIVE,
    "obstacle_width_sd_m": _NOT_NEGATIVE,
    "obstacles_per_km2": _NOT_NEGATIVE,
    "side_m": _POSITIVE,
    "width_m": _POSITIVE,
    "within_m": _NOT_NEGATIVE,
    "x_m": _ANY,
    "y_m": _ANY,
    # Ground risk
    "assembly_size": _NOT_NEGATIVE,
    "critical_area_m2": _POSITIVE,
    "density_per_km2": _NOT_NEGATIVE,
    "target_fatalities_per_h": _POSITIVE,
    # Volumes
    "altimeter_error_m": _NOT_NEGATIVE,
    "descent_rate_mps": _POSITIVE,
    "gnss_error_m": _NOT_NEGATIVE,
    "height_m": _NOT_NEGATIVE,
    "manoeuvre_m": _NOT_NEGATIVE,
    "map_error_m": _NOT_NEGATIVE,
    "opening_time_s": _NOT_NEGATIVE,
    "pitch_deg": _ACUTE,
    "position_error_m": _NOT_NEGATIVE,
    "reaction_time_s": _NOT_NEGATIVE,
    "roll_deg": _ACUTE,
    "wind_speed_mps": _NOT_NEGATIVE,
    # Units
    "value": _ANY,
}


def checked(name: str, value: object) -> Numbers:
    """The value as floats, or an `InputError` that names the argument."""
    low, high, words = RANGES[name]
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "iuf":
        raise InputError(name, "Input should be a number or an array of numbers")
    if np.ma.is_masked(value):
        raise InputError(name, "Input should have no masked values")
    numbers = numbers.astype(np.float64, copy=False)
    extremes = (numbers.min(), numbers.max()) if numbers.size > 1 else numbers.flat
    for extreme in extremes:
        if not (math.isfinite(extreme) and low <= extreme <= high):
            raise InputError(name, f"Input should be {words}, not {extreme:g}")
    return numbers[()]


P = ParamSpec("P")
R = TypeVar("R")


def formula(function: Callable[P, R]) -> Callable[P, R]:
    """Check every argument annotated `Numbers` (or `float`) against the glossary before the function runs."""
    hints = {name: parameter.annotation for name, parameter in inspect.signature(function).parameters.items()}
    required = {name for name, hint in hints.items() if hint in (Numbers, float)}
    optional = {name for name, hint in hints.items() if hint == Numbers | None}
    if unknown := (required | optional) - RANGES.keys():
        raise LookupError(f"{function.__name__}: not in the glossary: {sorted(unknown)}")

    def check(name: str, value: object) -> object:
        needed = name in required or (name in optional and value is not None)
        return checked(name, value) if needed else value

    @functools.wraps(function)
    def checking(*args: P.args, **kwargs: P.kwargs) -> R:
        positional = [*map(check, hints, args), *args[len(hints) :]]
        named = {name: check(name, value) for name, value in kwargs.items()}
        result = cast(Callable[..., R], function)(*positional, **named)
        return cast(R, result[()]) if isinstance(result, np.ndarray) else result

    return checking


def same_shape(*values: Numbers) -> list[Numbers]:
    """The parts of one result, broadcast to one shape without copying."""
    return [array[()] for array in np.broadcast_arrays(*values)]
