"""Distances are worked by hand from the example aircraft: 30 m/s, 4 s to terminate, 30 m of error and of debris."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from tests.uasrisk.ranges.support import at, covers, distances_m, line, refusal, sortie, square
from uasrisk.geo.readers import read_flight_file
from uasrisk.ranges.danger_area import DangerAreas, danger_area
from uasrisk.ranges.examples import example_sortie
from uasrisk.ranges.export import layers, to_kml
from uasrisk.ranges.footprint import footprint
from uasrisk.ranges.sortie import Sortie

FOOTPRINT_M = 30 + (30 + 10) * 4 + (30 * 2 + 10 * (2 + 400 / 5)) + 30
TOTAL_ENERGY_M = (30 + 10) * 3600 + (3000 * 10 + 10 * 3000 / 2) + 30
LOW_LEVEL_M = 30 + (30 + 10) * (5 + 4) + (60 * 10 + 10 * 60 / 2) + 30


def assess(**changes):
    return danger_area(Sortie.parse(sortie(**changes)))


def area(result, role):
    return next(area for area in result.areas if area.role == role)


def radius_m(**changes):
    parsed = Sortie.parse(sortie(**changes))
    return footprint(parsed, parsed.height_m, parsed.wind_mps).radius_m


@pytest.mark.parametrize("centre", [(5.0, 52.0), (179.995, -17.0), (20.0, 80.0)])
def test_the_footprint_is_drawn_in_true_metres_and_never_short(centre):
    result = assess(centre=centre)
    edge = distances_m(area(result, "flight").geometry, centre)

    assert result.verdict == "fits"
    assert result.footprint_m == FOOTPRINT_M == 1100
    assert 1100 <= min(edge) <= max(edge) <= 1102


def test_the_worst_way_down_counts():
    assert radius_m(termination={"prevents_glide": False}) == 30 + 160 + (400 * 10 + 10 * 400 / 2) + 30


def test_a_ballistic_fall_agrees_with_a_separate_integration_over_the_ground():
    def motion(_, state):
        *_, forward, up = state
        drag = 0.5 * 1.225 * 0.3 * 0.8 / 25 * math.hypot(forward - 10, up)
        return [forward, up, -drag * (forward - 10), -9.81 - drag * up]

    fall = solve_ivp(motion, [0, 60], [0, 400, 40, 0], events=lambda _, state: state[1], rtol=1e-9)

    expected_m = 30 + 160 + fall.y_events[0][0][0] + 30
    assert radius_m(aircraft={"parachute": None}, recovery={"method": "approach"}) == pytest.approx(
        expected_m, 1e-3
    )


def test_a_light_fragment_widens_the_area_and_raises_its_top():
    panel = {"mass_kg": 0.1, "frontal_area_m2": 0.5}
    result = assess(aircraft={"fragments": [panel]})

    sink_mps = math.sqrt(2 * 0.1 * 9.81 / (1.225 * 0.5 * 0.8))
    assert result.footprint_m == pytest.approx(220 + 10 * 400 / sink_mps, rel=0.005)
    assert result.air_danger_height_ft == math.ceil(430 / 0.3048)


@pytest.mark.parametrize("termination", [None, {"failure_probability": 2e-4}])
def test_without_an_accepted_system_the_total_energy_area_applies(termination):
    result = assess(termination=termination)

    assert (result.verdict, result.limits, result.termination_accepted) == ("does_not_fit", [], False)
    assert result.footprint_m == area(result, "recovery").radius_m == TOTAL_ENERGY_M
    assert result.air_danger_height_ft == math.ceil(3000 / 0.3048)
    assert result.termination_boundary is result.max_height_m is result.max_wind_mps is None


def test_an_aircraft_that_can_cross_a_continent_is_still_assessed():
    result = assess(termination=None, aircraft={"endurance_s": 200_000, "speed_mps": 340})

    assert result.verdict == "does_not_fit"
    assert any("reaches farther" in note for note in result.notes)


def test_launch_joins_stand_offs_flying_area_and_flight_too_low_to_terminate():
    result = assess()

    assert area(result, "launch_hazards").radius_m == 60
    assert area(result, "launch").radius_m == 300 + LOW_LEVEL_M


def test_recovery_by_parachute_and_by_approach():
    approach = area(
        assess(recovery={"method": "approach", "approach_path": line((2000, 0), (0, 0))}), "recovery"
    )

    assert area(assess(), "recovery").radius_m == 30 + 160 + (60 + 10 * (2 + 120 / 5)) + 30
    assert covers(approach.geometry, 2000 + LOW_LEVEL_M - 1, 0)
    assert not covers(approach.geometry, 2000 + LOW_LEVEL_M + 5, 0)


def test_the_termination_boundary_is_drawn_in_by_buffer_and_footprint():
    result = assess()

    assert covers(result.termination_boundary, 3695, 0)
    assert not covers(result.termination_boundary, 3700.5, 0)
    row = next(row for row in result.setbacks if (row.height_m, row.wind_mps) == (190, 5))
    assert (row.parachute_drift_m, row.setback_m) == (60 + 5 * 44, 200 + 30 + 140 + 280 + 30)


def test_it_says_where_the_area_leaves_and_what_would_fit():
    result = assess(flight=line((0, 0), (3799.5, 0), (0, 0)))
    flight = area(result, "flight")

    # There is room for 1000.5 m. The footprint is 340 + 2 × height, or 240 + 86 × wind.
    assert (result.verdict, result.max_height_m, result.max_wind_mps) == ("does_not_fit", 330, 8.8)
    assert covers(flight.outside, 4850, 0)
    assert not covers(flight.outside, 4790, 0)
    assert f"{at(5000, 0)[0]:.4f}" in result.reasons[0]
    assert "330 m" in result.reasons[1]


def test_a_route_outside_the_range_never_fits():
    result = assess(flight=line((0, 0), (6000, 0), (0, 0)))

    assert area(result, "flight").room_m is result.max_height_m is None
    assert "outside the range" in result.reasons[0]


def test_the_way_to_a_distant_flight_is_assessed_too():
    rings = square(5000)["coordinates"] + square(20, east_m=1900)["coordinates"]
    result = assess(
        range={"boundary": {"type": "Polygon", "coordinates": rings}},
        flight={"type": "Point", "coordinates": at(3500, 0)},
    )

    assert [area.role for area in result.areas if not area.fits] == ["transit"]


def test_the_ceiling_holds_the_air_danger_height():
    result = assess(range={"ceiling_m": 399})

    assert (result.verdict, result.air_danger_height_ft, result.max_height_m) == ("does_not_fit", 1313, 379)


@pytest.mark.parametrize(
    ("east_m", "top_m", "fits"), [(4000, 900, True), (4400, 900, False), (4000, 1600, False)]
)
def test_a_weapon_area_is_joined_and_must_fit_too(east_m, top_m, fits):
    result = assess(weapon_areas=[{"name": "Rocket", "geometry": square(500, east_m), "height_m": top_m}])

    assert covers(result.danger_area, east_m, 0)
    assert result.air_danger_height_ft == math.ceil(top_m / 0.3048)
    assert (result.verdict == "fits") is fits


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.floats(100, 1400), st.integers(0, 25), st.floats(10, 4500))
def test_the_verdict_agrees_with_the_map_and_with_the_limits(height_m, wind_mps, east_m):
    result = assess(height_m=height_m, wind_mps=wind_mps, flight=line((0, 0), (east_m, 0), (0, 0)))
    in_buffer = result.danger_area.to_shapely().intersects(result.buffer_zone.to_shapely())

    assert in_buffer is (result.verdict != "fits")
    assert (result.verdict == "fits") is (result.max_wind_mps is not None and wind_mps <= result.max_wind_mps)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"launch": {"site": "Nowhere"}}, "launch.site"),
        ({"recovery": {"site": "Nowhere"}}, "recovery.site"),
        ({"recovery": {"approach_path": line((0, 0), (9, 9))}}, "recovery.approach_path"),
        ({"aircraft": {"parachute": None}}, "aircraft.parachute"),
        ({"aircraft": {"glide_sink_rate_mps": None}}, "aircraft.glide_sink_rate_mps"),
        ({"termination": {"low_flight_time_s": None}}, "termination.low_flight_time_s"),
        ({"termination": {"failure_probability": 0}}, "termination.failure_probability"),
        ({"height_m": 99}, "height_m"),
        ({"height_m": 3001}, "aircraft.ceiling_m"),
    ],
)
def test_missing_or_contradictory_input_is_refused(change, field):
    assert refusal(assess, **change).keys() == {field}


def test_a_stored_result_exports_as_kml_that_reads_back():
    result = danger_area(Sortie.parse(example_sortie()))
    stored = DangerAreas.model_validate(result.model_dump(mode="json"))

    shapes = read_flight_file(to_kml(stored, "Sortie")).shapes

    assert stored == result
    assert {shape.name for shape in shapes} == {layer.title for layer in layers(result)}
    assert {"Range", "Buffer zone", "Termination boundary", "Danger area: Flight"} < {s.name for s in shapes}


def test_payload_widens_every_area_and_raises_the_air_danger_height():
    result = assess(aircraft={"payload_radius_m": 500})

    assert result.footprint_m == pytest.approx(FOOTPRINT_M + 500)
    assert area(result, "launch_hazards").radius_m == 500
    assert result.air_danger_height_ft == 2953  # 380 m + 20 m of margin + 500 m is 2,952.8 ft.
