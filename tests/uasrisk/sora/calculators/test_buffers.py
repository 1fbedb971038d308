import pytest

from uasrisk.calculators import CALCULATORS

calculate = CALCULATORS["buffers"]

ROTOR = {"aircraft": {"type": "multirotor", "dimension_m": 2}, "speed_mps": 10, "height_m": 100}
WING = {"aircraft": {"type": "fixed_wing", "dimension_m": 2}}
PARACHUTE = {"termination": "parachute", "manoeuvre": "parachute", "opening_time_s": 2, "descent_rate_mps": 5}


def sizes(inputs):
    result = calculate(inputs)
    return result["contingency_width_m"], result["contingency_height_m"], result["ground_risk_buffer_m"]


@pytest.mark.parametrize(("wind", "buffer"), [(0, 20 + 3 * 122 / 5), (10, 20 + 10 * 122 / 5)])
def test_a_parachute_drifts_in_a_wind_of_at_least_3_mps(wind, buffer):
    assert sizes(ROTOR | PARACHUTE | {"wind_speed_mps": wind}) == pytest.approx((37, 122, buffer))


def test_a_vtol_aircraft_turns_like_a_wing_and_climbs_like_a_multirotor():
    width, height, _ = sizes(ROTOR | {"aircraft": {"type": "vtol", "dimension_m": 2}})

    assert (width, height) == pytest.approx((17 + 17.656, 108 + 5.097), abs=0.001)


def test_every_default_can_be_changed():
    errors = {"gnss_error_m": 1, "position_error_m": 2, "map_error_m": 0, "reaction_time_s": 3}

    assert sizes(ROTOR | errors | {"altimeter": "gnss", "pitch_deg": 30})[:2] == pytest.approx(
        (41.828, 130.097), abs=0.001
    )
    assert sizes(ROTOR | WING | errors | {"altimeter_error_m": 0, "roll_deg": 45})[:2] == pytest.approx(
        (43.194, 124.058), abs=0.001
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        (WING | {"termination": "ballistic"}, "termination"),
        (WING | {"manoeuvre": "stop"}, "manoeuvre"),
        (WING | {"termination": "glide"}, "glide_ratio"),
        (PARACHUTE, "wind_speed_mps"),
        ({"manoeuvre": "parachute"}, "opening_time_s"),
        ({"aircraft": ROTOR["aircraft"] | {"max_speed_mps": 9}}, "speed_mps"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field, refused):
    assert refused(calculate, ROTOR | changes) == field
