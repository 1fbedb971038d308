import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from uasrisk.calculators import CALCULATORS
from uasrisk.limits import Limit, merge, shortest


def texts(*sources):
    return [limit.text for limit in merge(*sources)]


def test_the_strictest_bound_of_each_subject_stays_in_a_fixed_order():
    first = [Limit.at("wind", 10), Limit.at("least_speed", 15), Limit.at("height", 120)]
    second = [Limit.at("height", 100.5), Limit.at("least_speed", 18), Limit.rule("area")]

    assert texts(first, second) == [
        "Stay within the flight geography on the map.",
        "Fly no higher than 100.5 m above the ground.",
        "Except for take-off and landing, fly no slower than 18 m/s.",
        "Fly in no more than 10 m/s of wind.",
    ]


def test_below_is_stricter_than_at_most_and_the_first_of_equals_stays():
    below, again = (Limit.bounded("density", "below", 50, text) for text in ("Under {}.", "Fewer than {}."))

    assert texts([Limit.at("density", 50)], [below, again]) == ["Under 50."]


def test_words_give_way_only_to_the_same_words():
    own = Limit.rule("parachute", "Repack it every 6 months.")

    assert merge([Limit.rule("parachute"), own], [Limit.rule("parachute")]) == [Limit.rule("parachute"), own]


def test_a_bound_needs_its_direction():
    with pytest.raises(ValidationError, match="direction"):
        Limit(subject="height", text="Stay low.", bound=50)


bounds = st.builds(
    Limit.bounded,
    st.sampled_from(["height", "speed"]),
    st.sampled_from(["at_most", "below", "at_least"]),
    st.integers(0, 4),
    st.just("{}"),
)


@given(st.lists(bounds), st.lists(bounds), st.integers(0, 4))
def test_the_merged_list_admits_just_what_every_source_admits(first, second, height):
    def admitted(limits):
        return all(limit.admits(height) for limit in limits if limit.subject == "height")

    assert admitted(merge(first, second)) == admitted(first + second)
    assert len(merge(first, second)) <= 4


@pytest.mark.parametrize(("edge", "figure"), [(40_000, 34_180), (34_179, 34_178), (34_177.25, 34_177.25)])
def test_a_figure_is_rounded_no_further_than_it_holds(edge, figure):
    assert shortest(34_177.25, "up", lambda each: each <= edge) == figure


def test_two_methods_say_each_thing_once():
    size = {"type": "fixed_wing", "dimension_m": 2.5, "mtom_kg": 20}
    musra = CALCULATORS["musra-mission"](
        {
            "aircraft": size | {"cruise_speed_mps": 20},
            "dis": 90,
            "cs": 0,
            "tec": 8,
            "flight_mode": "vlos",
            "uses_observers": False,
            "ground": {"density_per_km2": 40},
            "adjacent": {"density_per_km2": 10, "tec": 8},
        }
    )
    operation = {"density_per_km2": 40, "aec": 12, "vlos": True, "adjacent": {"average_density_per_km2": 5}}
    sora = CALCULATORS["sora-mission"]({"operation": operation | {"aircraft": size | {"max_speed_mps": 30}}})
    own = [Limit.at("speed", 22), Limit.rule("assemblies")]

    merged = merge(own, *(map(Limit.model_validate, each["typed_limits"]) for each in (musra, sora)))

    for subject in ("speed", "in_sight", "density", "assemblies", "aircraft", "payload"):
        assert sum(limit.subject == subject for limit in merged) == 1, subject
    assert {"Fly no faster than 22 m/s.", "Overfly no more than 40 people per km²."} <= set(texts(merged))
