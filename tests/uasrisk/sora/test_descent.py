import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from uasrisk.sora import descent, high_impact_angle
from uasrisk.sora.uncertainty import Normal, sample_descents

G = 9.81
falls = st.tuples(st.floats(0.5, 2000), st.floats(0.02, 3), st.floats(0.5, 1500), st.floats(0, 150))


def drag_per_m(mass, area):
    return 1.225 * area * 0.8 / (2 * mass)


@settings(max_examples=40)
@given(falls, st.floats(-80, 80))
def test_the_numerical_model_agrees_with_a_general_solver(fall, climb):
    mass, area, altitude, speed = fall

    def motion(_, state):
        drag = drag_per_m(mass, area) * math.hypot(*state[2:])
        return [*state[2:], -drag * state[2], -G - drag * state[3]]

    def ground(_, state):
        return state[1]

    ground.terminal = True
    solved = solve_ivp(
        motion, (0, 1e5), [0, altitude, speed, climb], "LSODA", events=ground, rtol=1e-9, atol=1e-9
    )
    x, _, forward, up = solved.y[:, -1]
    expected = (x, math.hypot(forward, up), math.degrees(math.atan2(-up, forward)), solved.t[-1])

    assert descent.numerical(*fall, climb_rate_mps=climb) == pytest.approx(expected, rel=2e-4, abs=1e-6)


@given(st.floats(5, 2000), st.floats(0.02, 1), st.floats(0.5, 500), st.floats(0, 150))
def test_the_closed_form_is_the_integral_of_its_speeds(mass, area, altitude, speed):
    k = drag_per_m(mass, area)
    rate, turn = math.sqrt(G * k), speed / G
    time = math.acosh(math.exp(k * altitude)) / rate

    def forward(t):
        early = speed / (1 + k * speed * min(t, turn))
        return early if t <= turn else early * math.cosh(rate * turn) / math.cosh(rate * t)

    distance = quad(forward, 0, time, points=[min(turn, time)])[0]
    impact_speed = math.hypot(forward(time), G / rate * math.tanh(rate * time))
    fall = descent.closed_form(mass, area, altitude, speed)

    assert (fall.distance_m, fall.impact_speed_mps, fall.time_s) == pytest.approx(
        (distance, impact_speed, time), rel=1e-6, abs=1e-9
    )


@pytest.mark.parametrize("model", descent.MODELS.values())
def test_a_feather_from_the_stratosphere_lands_at_terminal_speed(model):
    terminal = math.sqrt(G / drag_per_m(0.001, 10))
    fall = model(0.001, 10, 30_000, 1000)

    assert fall[1:] == pytest.approx((terminal, 90, 30_000 / terminal), rel=1e-5)
    assert 0 < fall.distance_m < 1


@pytest.mark.parametrize("model", descent.MODELS.values())
def test_without_drag_the_path_is_a_parabola(model):
    fall = model(1e5, 1e-4, 100, 20, drag_coefficient=0.01)

    assert fall.distance_m == pytest.approx(20 * math.sqrt(200 / G), rel=1e-6)


def test_the_closed_form_refuses_a_climb(refused):
    assert refused(descent.closed_form, 90, 0.36, 100, 28, climb_rate_mps=[0, 2]) == "climb_rate_mps"


@given(falls, st.floats(5, 88))
def test_a_fall_from_the_altitude_for_an_angle_ends_at_that_angle(fall, angle):
    mass, area, _, speed = fall
    altitude = descent.altitude_for_angle(angle, mass, area, speed + 1)

    assert descent.numerical(mass, area, altitude, speed + 1).impact_angle_deg == pytest.approx(
        angle, abs=5e-3
    )


@pytest.mark.parametrize("aircraft", [(0.9, 0.1, 21), (25, 0.4, 18), (400, 2.5, 60)])
def test_the_lowest_passing_altitude_is_the_first_tenth_of_a_metre_that_passes(aircraft):
    mass, area, speed = aircraft
    lowest = high_impact_angle.lowest_altitude(*aircraft)
    below, at = descent.numerical(mass, area, [lowest - 0.1, lowest], speed).impact_angle_deg

    assert below <= 60 < at


def test_the_safety_factor_takes_kilojoules_and_is_held_at_its_ends():
    assert high_impact_angle.safety_factor([5e3, 32e3, 243e3, 4e6]) == pytest.approx([2.3, 2.8, 4.2, 7])


def test_an_uncertain_speed_spreads_the_distance_in_proportion_without_drag():
    falls = sample_descents(
        mass_kg=1e5, frontal_area_m2=1e-4, altitude_m=2 * G, horizontal_speed_mps=Normal(30, 2), samples=5000
    )

    assert (np.mean(falls.distance_m), np.std(falls.distance_m)) == pytest.approx((60, 4), abs=0.2)


def test_an_impossible_draw_is_drawn_again():
    falls = sample_descents(
        model="closed_form",
        mass_kg=Normal(1, 5),
        frontal_area_m2=0.1,
        altitude_m=50,
        horizontal_speed_mps=Normal(0, 3),
    )

    assert np.min(falls.distance_m) > 0


def test_a_negative_deviation_is_refused(refused):
    assert refused(sample_descents, mass_kg=Normal(1, -1)) == "mass_kg"
