import math

import pytest

from uasrisk.calculators import CALCULATORS
from uasrisk.sora.calculators import CriticalAreaInputs, compare_parameter_sets

calculate = CALCULATORS["critical-area"]

WING = {"type": "fixed_wing", "dimension_m": 3, "mtom_kg": 50, "max_speed_mps": 35}
ROTOR = {"type": "multirotor", "dimension_m": 1.4, "mtom_kg": 9, "max_speed_mps": 20}


def test_the_high_impact_angle_model_applies_from_the_lowest_passing_altitude():
    easa = {"model": "easa", "aircraft": ROTOR}
    unknown = calculate(easa)
    lowest = unknown["lowest_passing_altitude_m"]
    below, at, above = (calculate(easa | {"min_altitude_m": lowest + more}) for more in (-0.1, 0, 50))

    assert [result["high_impact_angle"] for result in (unknown, below, at, above)] == [
        False,
        False,
        True,
        True,
    ]
    assert above["critical_area_m2"] == pytest.approx(2.3 * math.pi)
    assert (above["altitude_limit_m"], below["altitude_limit_m"]) == (lowest, None)


@pytest.mark.parametrize(
    "changes", [{"model": "jarus"}, {"aircraft": ROTOR | {"type": "vtol"}}, {"impact_angle_deg": 70}]
)
def test_only_easa_gives_a_wingless_aircraft_the_high_impact_angle_model(changes):
    assert not calculate({"model": "easa", "aircraft": ROTOR, "min_altitude_m": 300} | changes)[
        "high_impact_angle"
    ]


def test_a_glide_is_ten_degrees_at_65_percent_of_the_speed():
    result = calculate({"model": "casex", "aircraft": WING, "scenario": "glide"})

    assert (result["impact_angle_deg"], result["impact_speed_mps"]) == (10, 22.75)
    # The slide is ((0.8 × 22.75 cos 10°)² − 2 × 290 / 50) / (2 × 0.65 × 9.81) = 24.28 m.
    assert result["critical_area_m2"] == pytest.approx(0.6 * (3.6 * (10.21 + 24.28) + 10.18), abs=0.02)


def test_a_ballistic_area_holds_only_above_its_altitude():
    result = calculate({"aircraft": WING, "scenario": "ballistic", "min_altitude_m": 100})

    assert result["altitude_limit_m"] == 100
    assert result["impact_angle_deg"] == pytest.approx(64, abs=3)  # Table 29, by the closed form


@pytest.mark.parametrize(
    ("max_speed", "impact_speed"), [(15, 15), (2, math.sqrt(2 * 30 * 9.81 / (1.225 * 4 * math.pi * 0.5)))]
)
def test_a_hull_lands_at_60_degrees_at_the_higher_of_two_speeds(max_speed, impact_speed):
    result = calculate(
        {
            "aircraft": {
                "type": "lighter_than_air",
                "dimension_m": 4,
                "mtom_kg": 30,
                "max_speed_mps": max_speed,
            }
        }
    )

    assert (result["impact_angle_deg"], result["impact_speed_mps"]) == pytest.approx((60, impact_speed))


def test_fuel_adds_its_fire_less_the_overlap():
    result = calculate(
        {"model": "casex", "aircraft": WING, "fuel": {"type": "gasoline", "volume_l": 5, "overlap": 0.5}}
    )

    assert result["critical_area_m2"] == pytest.approx(286.1 + 85 / 2, abs=0.3)
    assert result["igrc_column_m"] == 8


def test_an_override_shows_in_the_trace():
    result = calculate({"aircraft": WING, "aircraft_material": "steel", "ground_material": "sand"})
    steps = {step["label"]: (step["value"], step["source"]) for step in result["trace"]}

    assert steps["Coefficient of friction"] == (0.2, "Given in the input")
    assert steps["Gravity"][1].startswith("Annex F")


def test_a_small_aircraft_that_is_heavy_and_fast_is_flagged():
    def flagged(mass):
        notes = calculate({"aircraft": WING | {"dimension_m": 1, "mtom_kg": mass}})["notes"]
        return any("eq. 56" in note for note in notes)

    assert (flagged(3), flagged(4)) == (False, True)


def test_the_older_models_get_the_same_impact():
    level = {
        "impact_angle_deg": 45,
        "impact_speed_mps": math.sqrt(2 * 147),
        "restitution": 0.5,
        "non_lethal_energy_j": 0,
    }
    areas = calculate({"aircraft": WING, **level, "length_m": 2, "secondary_area_ratio": 1})[
        "other_models_m2"
    ]

    # A glide of 1.8 m and a radius of 1.8 m; the slide is 10 m from the whole speed, and 2.5 m from half of it.
    disc = math.pi * 1.8**2
    assert areas == pytest.approx(
        {"rcc": 3.6 * 6.9, "rti": 3.6 * 4.3 + disc, "faa": 3.6 * 1.8 + disc, "nawcad": 3.6 * 11.8}
    )


def test_the_three_sets_side_by_side():
    results = compare_parameter_sets(
        CriticalAreaInputs.parse({"aircraft": WING | {"dimension_m": 8, "mtom_kg": 400, "max_speed_mps": 75}})
    )

    assert {name: result.critical_area_m2 for name, result in results.items()} == pytest.approx(
        {"jarus": 1013, "easa": 607.8, "casex": 878}, rel=0.002
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"aircraft": WING | {"mtom_kg": math.nan}}, "aircraft.mtom_kg"),
        ({"impact_angle_deg": 0}, "impact_angle_deg"),
        ({"scenario": "ballistic"}, "min_altitude_m"),
        ({"scenario": "lighter_than_air"}, "scenario"),
        ({"aircraft_material": "carbon_fibre", "ground_material": "grass"}, "ground_material"),
        ({"ground_material": "grass"}, "aircraft_material"),
        ({"aircraft_material": "rubber", "ground_material": "grass", "friction": 0.5}, "friction"),
        ({"fuel": {"type": "diesel"}}, "fuel.mass_kg"),
        ({"fuel": {"type": "diesel", "mass_kg": 0, "volume_l": 1}}, "fuel.volume_l"),
        ({"fuel": {"type": "diesel", "volume_l": 61}}, "fuel.volume_l"),
        ({"fuel": {"type": "li_ion_battery", "volume_l": 1}}, "fuel.volume_l"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field, refused):
    assert refused(calculate, {"aircraft": WING} | changes) == field
