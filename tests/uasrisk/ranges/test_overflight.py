import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.uasrisk.ranges.support import refusal
from uasrisk.ranges.overflight import OverflightInputs, range_risk

ANNEX_EXAMPLE = {
    "unscheduled_recoveries": 5,
    "flight_hours_to_date": 160,
    "debris_area_m2": 250,
    "range_area_m2": 5e7,
    "planned_hours": 4,
    "people": 65,
    "limit": 1e-6,
    "parachute": {"failure_probability": 0.025, "not_clearing_probability": 0.01, "debris_area_m2": 10},
}
INDIVIDUAL = (6.25e-11 + 3.90625e-9) * 4  # Rows F and G of A1.5, unrounded.


def risk(**changes):
    return range_risk(OverflightInputs.parse(ANNEX_EXAMPLE | changes))


def by_category(service_personnel, range_staff, public, **changes):
    people = {"service_personnel": service_personnel, "range_staff": range_staff, "public": public}
    return risk(people=None, limit=None, people_by_category=people, **changes)


def test_the_annex_example_is_compared_unrounded():
    result = risk()

    assert (result.permitted, result.max_people) == (False, 62)
    assert result.max_hours == pytest.approx(4 * 1e-6 / (65 * INDIVIDUAL))
    assert result.without_parachute.individual_risk == pytest.approx(0.03125 * 5e-6 * 4)


def test_a_risk_equal_to_the_limit_is_not_below_it():
    assert not risk(people=2, limit=1.25e-6, parachute=None).permitted


def test_each_category_is_held_to_its_own_limit():
    result = by_category(500, 10, 63)

    assert [(g.max_people, g.permitted) for g in result.groups] == [(629, True), (629, True), (62, False)]
    assert not result.permitted
    assert result.p_hit == pytest.approx(573 * INDIVIDUAL)


def test_the_individual_limit_bars_even_one_person_but_not_an_empty_category():
    strict = {"public_individual_limit": 1e-8}

    assert by_category(1, 1, 0, policy=strict).permitted
    assert not by_category(1, 1, 1, policy=strict).permitted
    assert by_category(1, 1, 1, policy=strict).max_hours == pytest.approx(4 * 1e-8 / INDIVIDUAL)


def test_an_empty_range_sets_no_longest_flight():
    assert by_category(0, 0, 0).max_hours is None


def test_a_policy_may_judge_on_the_upper_bound():
    lenient, strict = risk(people=50), risk(people=50, policy={"judge_on_upper_bound": True})

    assert (lenient.permitted, lenient.at_upper_bound.permitted, strict.permitted) == (True, False, False)
    assert strict.individual_risk == pytest.approx(INDIVIDUAL * 21.026 / 2 / 5, rel=1e-4)  # χ²(0.95; 12)


def test_a_clean_record_counts_as_one_recovery():
    assert risk(unscheduled_recoveries=0).individual_risk == pytest.approx(INDIVIDUAL / 5)


def test_analysis_stands_in_only_until_the_type_has_flown():
    unflown = risk(unscheduled_recoveries=0, flight_hours_to_date=0, failure_rate_per_hour=1e-4)

    assert (unflown.rate_per_hour, unflown.at_upper_bound) == (1e-4, None)
    assert risk(failure_rate_per_hour=1e-4).rate_per_hour == 0.03125


@given(st.integers(1, 5000), st.floats(0.1, 20), st.floats(1e-6, 1e-4))
def test_the_most_people_and_the_longest_flight_are_the_edge_of_what_passes(people, hours, limit):
    case = {"people": people, "planned_hours": hours, "limit": limit}
    result = risk(**case)

    assert risk(**case | {"people": result.max_people}).permitted
    assert not risk(**case | {"people": result.max_people + 1}).permitted
    if result.max_hours < 999:
        assert risk(**case | {"planned_hours": result.max_hours}).permitted
        assert not risk(**case | {"planned_hours": result.max_hours * 1.0001}).permitted


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"debris_area_m2": 5e7}, "debris_area_m2"),
        ({"parachute": ANNEX_EXAMPLE["parachute"] | {"debris_area_m2": 6e7}}, "parachute.debris_area_m2"),
        ({"flight_hours_to_date": -1}, "flight_hours_to_date"),
        ({"flight_hours_to_date": 0, "failure_rate_per_hour": 1e-4}, "flight_hours_to_date"),
        ({"flight_hours_to_date": 0, "unscheduled_recoveries": 0}, "failure_rate_per_hour"),
        ({"people": None}, "people"),
        ({"limit": None}, "limit"),
    ],
)
def test_missing_or_contradictory_input_is_refused(change, field):
    assert refusal(risk, **change).keys() == {field}
