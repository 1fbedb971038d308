import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.uasrisk.ranges.support import refusal
from uasrisk.ranges.reliability import (
    ReliabilityInputs,
    assess_reliability,
    rate_upper_bound,
    share_upper_bound,
)


def assess(hours, recoveries, failures=0, **more):
    record = {"flight_hours": hours, "unscheduled_recoveries": recoveries, "parachute_failures": failures}
    return assess_reliability(ReliabilityInputs.parse(record | more))


def poisson_up_to(events, mean):
    return sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(events + 1))


@given(st.integers(0, 60), st.floats(0.1, 1e6))
def test_at_the_rate_bound_so_few_events_have_a_chance_of_five_percent(events, hours):
    assert poisson_up_to(events, rate_upper_bound(events, hours) * hours) == pytest.approx(0.05)


@given(st.integers(0, 30), st.integers(1, 100))
def test_at_the_share_bound_so_few_events_have_a_chance_of_five_percent(events, others):
    trials = events + others
    p = share_upper_bound(events, trials)

    chance = sum(math.comb(trials, k) * p**k * (1 - p) ** (trials - k) for k in range(events + 1))
    assert chance == pytest.approx(0.05)


def test_rates_of_the_annex_example():
    assert assess(160, 5).rate_per_hour == 0.03125
    assert assess(1000, 40, 1).parachute_failure_share == 0.025


def test_a_clean_record_is_not_a_perfect_one():
    result = assess(200, 0)

    assert result.rate_per_hour == 1 / 200
    assert result.rate_upper_bound_per_hour == pytest.approx(math.log(20) / 200)
    assert result.parachute_failure_share == result.parachute_failure_upper_bound == 1


@pytest.mark.parametrize(("recoveries", "worse"), [(0, False), (3, False), (4, True)])
def test_experience_is_worse_only_when_luck_cannot_explain_it(recoveries, worse):
    result = assess(1000, recoveries, verified_p_cat=1e-3)

    assert result.p_value == pytest.approx(1 - poisson_up_to(recoveries - 1, 1))
    assert result.worse_than_verified is worse


def test_the_policy_sets_the_significance():
    assert assess(1000, 3, verified_p_cat=1e-3, policy={"significance": 0.1}).worse_than_verified


def test_without_a_verified_figure_there_is_no_verdict():
    assert assess(10, 9).worse_than_verified is None


def test_more_parachute_failures_than_recoveries_are_refused():
    assert refusal(assess, 10, 1, 2).keys() == {"parachute_failures"}
