import pytest

from uasrisk.sora import air_risk

RURAL = {
    "height_m": 150,
    "airspace_class": "G",
    "airport_environment": False,
    "mode_s_veil_or_tmz": False,
    "urban": False,
}
HIGH = {"height_m": 151}


@pytest.mark.parametrize(
    ("changes", "aec", "arc"),
    [
        ({"airport_environment": True, "airspace_class": "A"}, 1, "d"),
        ({"airport_environment": True, "airspace_class": "D"}, 1, "d"),
        (HIGH | {"mode_s_veil_or_tmz": True, "airspace_class": "C"}, 2, "d"),
        (HIGH | {"airspace_class": "E", "urban": True}, 3, "d"),
        (HIGH | {"urban": True}, 4, "c"),
        (HIGH | {"airspace_class": "F"}, 5, "c"),
        ({"airport_environment": True, "airspace_class": "E"}, 6, "c"),
        ({"mode_s_veil_or_tmz": True}, 7, "c"),
        ({"airspace_class": "D"}, 8, "c"),
        ({"urban": True}, 9, "c"),
        ({}, 10, "b"),
        ({"height_m": 20_000, "above_fl600": True, "airspace_class": "A"}, 11, "b"),
        ({"atypical_or_segregated": True, "airport_environment": True}, 12, "a"),
    ],
)
def test_the_first_description_that_fits_sets_the_category(changes, aec, arc):
    assert air_risk.encounter_category(**RURAL | changes) == aec
    assert air_risk.initial_arc(aec) == arc


@pytest.mark.parametrize(
    ("aecs", "by_rating"),
    [((1, 2), "bbccd"), ((3,), "bccdd"), (range(4, 10), "bcccc"), ((10, 11), "bbbbb"), ((12,), "aaaaa")],
)
def test_a_density_rating_earns_its_published_class(aecs, by_rating):
    for aec in aecs:
        assert (
            "".join(air_risk.residual_arc(aec, density_rating=rating) for rating in range(1, 6)) == by_rating
        )


def test_reductions_do_not_stack_and_never_reach_a():
    assert air_risk.residual_arc(1, density_rating=3, in_sight=True) == "c"
    assert air_risk.residual_arc(1, density_rating=1, in_sight=True) == "b"
    assert air_risk.residual_arc(10, in_sight=True) == "b"


def test_an_unknown_category_or_rating_is_refused(refused):
    assert refused(air_risk.initial_arc, 13) == "aec"
    assert refused(air_risk.residual_arc, 1, density_rating=0) == "density_rating"
