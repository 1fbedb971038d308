"""Ballistic descent: a fall under gravity and quadratic drag, with no lift (Annex F A.3.7).

Both models work in the fall's own units, where one equation serves every aircraft: speeds are multiples of
the terminal speed Γ, times of Γ/g and lengths of Γ²/g.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from uasrisk.inputs import InputError
from uasrisk.sora._quadrature import against_nodes, gauss_legendre
from uasrisk.sora.glossary import AIR_DENSITY_KG_PER_M3, GRAVITY_MPS2, Array, Numbers, formula, same_shape

DescentModel = Literal["numerical", "closed_form"]

DRAG_COEFFICIENT = 0.8
"""Annex F A.3.6."""

_Vectors: TypeAlias = NDArray[np.inexact]
"""The real part points forward, the imaginary part down."""

_SETTLED = 30.0
"""After this many of its own lengths or times, a fall is vertical and at terminal speed to 13 figures."""
_STEP = 0.1
_LANDED = 1e-10


class Descent(NamedTuple):
    """Where and how a fall ends. The four parts have one shape."""

    distance_m: Numbers
    impact_speed_mps: Numbers
    impact_angle_deg: Numbers
    time_s: Numbers


@formula
def terminal_speed(
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    drag_coefficient: Numbers = DRAG_COEFFICIENT,
    air_density_kg_per_m3: Numbers = AIR_DENSITY_KG_PER_M3,
) -> Numbers:
    """Annex F eq. 54 and EASA eq. 13, in m/s."""
    return np.sqrt(2 * mass_kg * GRAVITY_MPS2 / (air_density_kg_per_m3 * frontal_area_m2 * drag_coefficient))


@formula
def kinetic_energy(mass_kg: Numbers, speed_mps: Numbers) -> Numbers:
    """EASA eq. 12, in joules."""
    return mass_kg * speed_mps**2 / 2


@formula
def numerical(
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    altitude_m: Numbers,
    horizontal_speed_mps: Numbers,
    *,
    climb_rate_mps: Numbers = 0.0,
    drag_coefficient: Numbers = DRAG_COEFFICIENT,
    air_density_kg_per_m3: Numbers = AIR_DENSITY_KG_PER_M3,
) -> Descent:
    """Integrate Annex F eq. 53, with drag against the motion, from any initial velocity."""
    terminal = terminal_speed(mass_kg, frontal_area_m2, drag_coefficient, air_density_kg_per_m3)
    unit_s, unit_m = _units(terminal)
    start = (horizontal_speed_mps - 1j * climb_rate_mps) / terminal
    position, velocity, time = _fly(start, altitude_m / unit_m, np.inf)
    speed, angle = np.abs(velocity) * terminal, np.degrees(np.angle(velocity))
    return Descent(*same_shape(position.real * unit_m, speed, angle, time * unit_s))


@formula
def position_at(
    time_s: Numbers,
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    altitude_m: Numbers,
    horizontal_speed_mps: Numbers,
    *,
    climb_rate_mps: Numbers = 0.0,
    drag_coefficient: Numbers = DRAG_COEFFICIENT,
    air_density_kg_per_m3: Numbers = AIR_DENSITY_KG_PER_M3,
) -> tuple[Numbers, Numbers]:
    """The distance flown and the altitude, in metres, at a time during a `numerical` descent."""
    terminal = terminal_speed(mass_kg, frontal_area_m2, drag_coefficient, air_density_kg_per_m3)
    unit_s, unit_m = _units(terminal)
    start = (horizontal_speed_mps - 1j * climb_rate_mps) / terminal
    position, _, _ = _fly(start, altitude_m / unit_m, time_s / unit_s)
    return position.real * unit_m, np.maximum(altitude_m - position.imag * unit_m, 0)


@formula
def closed_form(
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    altitude_m: Numbers,
    horizontal_speed_mps: Numbers,
    *,
    climb_rate_mps: Numbers = 0.0,
    drag_coefficient: Numbers = DRAG_COEFFICIENT,
    air_density_kg_per_m3: Numbers = AIR_DENSITY_KG_PER_M3,
) -> Descent:
    """The approximation behind Annex F Table 29, for a level start. It overstates the impact speed.

    The vertical speed is tanh t. The horizontal speed is u / (1 + u t) until the turn at t = u, and falls as
    1 / cosh t after it. Each is written so that nothing overflows in a long fall.
    """
    if np.any(climb_rate_mps):
        raise InputError("climb_rate_mps", "The closed form needs a level start: use the numerical model")
    terminal = terminal_speed(mass_kg, frontal_area_m2, drag_coefficient, air_density_kg_per_m3)
    unit_s, unit_m = _units(terminal)
    height = altitude_m / unit_m
    down = np.sqrt(-np.expm1(-2 * height))
    time = height + np.log1p(down)

    start = horizontal_speed_mps / terminal
    turn = np.minimum(start, time)
    slowing = start * turn
    at_turn = np.exp(-np.minimum(turn, _SETTLED))
    decay = np.exp(turn - time)
    at_impact = at_turn * decay
    amplitude = start / (1 + slowing) * (1 + at_turn**2)
    forward = amplitude * decay / (1 + at_impact**2)
    distance = np.log1p(slowing) + (np.arctan(at_turn) - np.arctan(at_impact)) * amplitude / at_turn

    speed, angle = np.sqrt(forward**2 + down**2) * terminal, np.arctan2(down, forward) * (180 / np.pi)
    return Descent(*same_shape(distance * unit_m, speed, angle, time * unit_s, climb_rate_mps)[:-1])


MODELS: dict[DescentModel, Callable[..., Descent]] = {"numerical": numerical, "closed_form": closed_form}
"""Both take the same arguments."""


@formula
def altitude_for_angle(
    angle_deg: Numbers,
    mass_kg: Numbers,
    frontal_area_m2: Numbers,
    horizontal_speed_mps: Numbers,
    *,
    drag_coefficient: Numbers = DRAG_COEFFICIENT,
    air_density_kg_per_m3: Numbers = AIR_DENSITY_KG_PER_M3,
) -> Numbers:
    """The metres that a level start must fall before its path is this steep, in the `numerical` model.

    No search is needed. At slope p the horizontal speed v obeys 1/v² = 1/u² + p √(1 + p²) + asinh p exactly,
    and the height lost is the integral of v² p dp.
    """
    if np.any(angle_deg == 90):
        raise InputError("angle_deg", "Input should be below 90, which a fall only ever approaches")
    terminal = terminal_speed(mass_kg, frontal_area_m2, drag_coefficient, air_density_kg_per_m3)
    # Integrating over asinh p keeps the integrand smooth however steep the path.
    last, start = against_nodes(np.arcsinh(np.tan(np.radians(angle_deg))), horizontal_speed_mps / terminal)
    nodes, weights = gauss_legendre(64)
    reached = last * nodes
    slope_term = np.sinh(reached) * np.cosh(reached)
    forward_squared = start**2 / (1 + start**2 * (slope_term + reached))
    height: Array = (last * forward_squared * slope_term) @ weights
    return height * _units(terminal)[1]


def _units(terminal_mps: Numbers) -> tuple[Numbers, Numbers]:
    """The fall's own units of time and length."""
    return terminal_mps / GRAVITY_MPS2, terminal_mps**2 / GRAVITY_MPS2


def _fly(start: complex | _Vectors, height: Numbers, duration: Numbers) -> tuple[_Vectors, _Vectors, Array]:
    """Position, velocity and time on landing or after `duration`. Each fall takes steps of its own length."""
    shape = np.broadcast_shapes(np.shape(start), np.shape(height), np.shape(duration))
    position: _Vectors = np.zeros(shape, complex)
    velocity: _Vectors = np.full(shape, start, complex)
    time: Array = np.zeros(shape)
    unsettled = np.minimum(height, _SETTLED)
    while True:
        left = unsettled - position.imag
        flying = ((np.abs(left) > _LANDED * unsettled) | (velocity.imag < 0)) & (time < duration)
        if not flying.any():
            break
        # Steps are short where the path bends sharply (slow) and where drag bites hard (fast).
        speed = np.maximum(np.abs(velocity), _STEP)
        # Aiming at the ground as if there were no drag closes on it within a few steps.
        step = np.minimum(_STEP * np.minimum(speed, 1 / speed), _free_fall_time(left, velocity.imag))
        step = np.where(flying, np.minimum(step, duration - time), 0)
        moved, velocity = _runge_kutta(velocity, step)
        position, time = position + moved, time + step
    settled = np.clip(duration - time, 0, height - unsettled)
    return position + 1j * settled, velocity, time + settled


def _free_fall_time(height: Array, sink: Array) -> Array:
    final = np.sqrt(np.maximum(sink**2 + 2 * height, 0))
    # The same root twice, each in the form that does not cancel.
    return np.where(sink > 0, 2 * height / (final + np.abs(sink)), final - sink)


def _runge_kutta(v1: _Vectors, step: Array) -> tuple[_Vectors, _Vectors]:
    """One classical fourth-order step: the displacement and the new velocity."""
    a1 = _acceleration(v1)
    a2 = _acceleration(v2 := v1 + step / 2 * a1)
    a3 = _acceleration(v3 := v1 + step / 2 * a2)
    a4 = _acceleration(v4 := v1 + step * a3)
    return step / 6 * (v1 + 2 * (v2 + v3) + v4), v1 + step / 6 * (a1 + 2 * (a2 + a3) + a4)


def _acceleration(velocity: _Vectors) -> _Vectors:
    drag: _Vectors = np.abs(velocity) * velocity
    return 1j - drag
