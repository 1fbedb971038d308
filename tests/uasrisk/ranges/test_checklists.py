from tests.uasrisk.ranges.support import refusal
from uasrisk.ranges.checklists import CLEARANCE, stand_offs, unmet

LAUNCH_ANSWERS = {
    "3.2.a": {"fitted": False, "explosive_m": 0},
    "3.2.b": {"assessed": True, "mechanical_m": 60},
    "3.2.c": {"assessed": True, "electromagnetic_m": 25},
    "3.2.d": {"assessed": True, "acoustic_m": 40},
    "3.2.e": {"assessed": True, "toxic_m": 10},
    "3.2.f": {"assessed": True, "environmental_m": 5},
}


def test_the_launch_answers_give_the_stand_off_distances():
    assert list(dict(stand_offs(LAUNCH_ANSWERS)).values()) == [0, 60, 25, 40, 10, 5]


def test_a_hazard_that_is_not_controlled_gives_no_distances():
    rocket = {"fitted": True, "assessed": True, "circuits": False, "approved": True, "explosive_m": 200}

    assert refusal(stand_offs, LAUNCH_ANSWERS | {"3.2.a": rocket, "3.2.f": {}}).keys() == {"3.2.a", "3.2.f"}


def test_a_check_that_is_denied_or_unanswered_is_unmet():
    answers = {number: {"confirmed": True} for number in CLEARANCE.questions}

    assert unmet(CLEARANCE, answers) == []
    assert unmet(CLEARANCE, answers | {"7.1.1": {}, "7.1.2.f": {"confirmed": False}}) == ["7.1.1", "7.1.2.f"]
