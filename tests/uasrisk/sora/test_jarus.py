import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.sora import jarus

sets = st.sampled_from(["jarus", "easa", "casex"])
crashes = st.tuples(st.floats(0.1, 50), st.floats(0.1, 10_000), st.floats(0, 250), st.floats(1, 90))


@given(crashes, sets)
def test_the_fast_area_is_the_published_formulas_in_turn(case, parameters):
    crash = jarus.crash(*case, parameters=parameters)

    assert crash.critical_area_m2 == pytest.approx(crash.obstacle_factor * crash.swept_area_m2, rel=1e-10)


@given(crashes, sets)
def test_the_fast_slide_is_the_published_formulas_in_turn(case, parameters):
    crash = jarus.crash(*case, parameters=parameters)
    slide = (crash.slide_speed_mps, crash.non_lethal_speed_mps, crash.friction, crash.gravity_mps2)

    assert crash.time_to_safe_speed_s == pytest.approx(jarus.time_to_safe_speed(*slide), abs=1e-9)
    assert crash.slide_distance_m == pytest.approx(
        jarus.reduced_slide_distance(*slide) if case[0] > 1 else 0, abs=1e-9
    )


def test_the_glide_and_the_slide_each_take_one_rounded_end():
    # At 45° the glide is 1.8 m. The slide slows from 10 m/s to √(2 × 290 / 145) = 2 m/s at 4 m/s², in 12 m.
    constants = {"restitution": 0.5, "friction": 0.4, "gravity_mps2": 10}
    crash = jarus.crash(3.4, 145, 20 * math.sqrt(2), 45, **constants)

    assert crash.time_to_safe_speed_s == pytest.approx(2)
    assert crash.glide_area_m2 == pytest.approx(0.6 * (4 * 1.8 + 2 * math.pi))
    assert crash.slide_area_m2 == pytest.approx(0.6 * (4 * 12 + 2 * math.pi))


@pytest.mark.parametrize("parameters", ["jarus", "easa", "casex"])
def test_a_small_aircrafts_area_is_all_glide(parameters):
    assert jarus.crash(1, 20, 40, parameters=parameters).slide_area_m2 == 0


def test_the_slide_broadcasts_and_leaves_the_speeds_alone():
    speeds = np.array([10.0, 30.0])
    crash = jarus.crash(3, np.array([[5.0], [50.0], [500.0]]), speeds)

    for part in ("slide_distance_m", "time_to_safe_speed_s", "slide_area_m2"):
        assert getattr(crash, part)[1, 1] == pytest.approx(getattr(jarus.crash(3, 50, 30), part))
    assert speeds.tolist() == [10, 30]


@given(st.floats(0, 200), st.floats(0, 50), st.floats(0.1, 1))
def test_the_slide_is_equation_72_at_the_time_of_equation_71(speed, safe_speed, friction):
    time = max((safe_speed - speed) / (-friction * 9.8), 0)

    assert jarus.time_to_safe_speed(speed, safe_speed, friction, 9.8) == pytest.approx(time)
    assert jarus.reduced_slide_distance(speed, safe_speed, friction, 9.8) == pytest.approx(
        speed * time - friction * 9.8 * time**2 / 2, abs=1e-9
    )


@given(crashes, sets, st.floats(1, 3))
def test_a_heavier_faster_or_flatter_crash_never_has_a_smaller_area(case, parameters, factor):
    size, mass, speed, angle = case
    worse = jarus.crash(
        size,
        [mass * factor, mass, mass],
        [speed, speed * factor, speed],
        [angle, angle, angle / factor],
        parameters=parameters,
    )

    assert min(worse.critical_area_m2) >= jarus.crash(*case, parameters=parameters).critical_area_m2 * (
        1 - 1e-12
    )


def test_a_vertical_impact_is_a_disc():
    assert jarus.crash(10, 500, 80, 90).critical_area_m2 == pytest.approx(math.pi * 5.3**2)


@pytest.mark.parametrize(
    ("parameters", "factors"),
    [("jarus", [1, 0.6, 1, 1, 1]), ("easa", [1, 0.6, 0.6, 1, 1]), ("casex", [1, 0.6, 0.6, 0.6, 1])],
)
def test_each_set_credits_obstacles_to_its_own_sizes(parameters, factors):
    assert (
        jarus.crash([1, 1.01, 8, 39, 40], 50, 30, parameters=parameters).obstacle_factor.tolist() == factors
    )


def test_restitution_follows_equation_51():
    assert jarus.crash(3, 50, 30, [10, 35, 80]).restitution == pytest.approx([0.8, 0.65, 0.38])


def test_equation_56_for_the_annexs_3_kg_aircraft():
    # √(2 × 290 / (0.5 × 3)) / (0.65 cos 35°)
    assert jarus.harmless_slide_speed_limit(3, 0.65) == pytest.approx(19.664 / 0.53245, rel=1e-4)


def test_a_glide_ratio_is_the_cotangent_of_its_angle():
    assert jarus.glide_angle([1, math.sqrt(3)]) == pytest.approx([45, 30])


def test_an_unknown_parameter_set_is_refused(refused):
    assert refused(jarus.crash, 3, 50, 30, parameters="faa") == "parameters"


@pytest.mark.parametrize("angle_deg", [35.0, np.array([[10.0], [60.0]])], ids=["in blocks", "on a grid"])
def test_parts_of_many_speeds_follow_the_formulas(angle_deg):
    speeds = np.linspace(0, 60, 70_001)
    crash = jarus.crash(3.0, 50.0, speeds, angle_deg, restitution=0.7, friction=0.65, obstacle_factor=1.0)
    slide = (0.7 * speeds * np.cos(np.radians(angle_deg)), np.sqrt(2 * 290 / 50), 0.65, 9.8)
    slide_m, glide_m = jarus.reduced_slide_distance(*slide), 1.8 / np.tan(np.radians(angle_deg))
    area_m2, slide_m2 = 3.6 * (glide_m + slide_m) + np.pi * 1.8**2, 3.6 * slide_m + np.pi * 1.8**2 / 2
    expected = [area_m2, slide_m2, slide_m, jarus.time_to_safe_speed(*slide)]
    np.testing.assert_allclose(crash.parts(), expected, rtol=1e-9, atol=1e-12)
