import math

import pytest

from uasrisk.checklist import Checklist, Question
from uasrisk.inputs import InputError

QUESTION = {
    "number": "1",
    "title": "Example",
    "maximum": 2,
    "items": [
        {"key": "tested", "text": "Tested?", "points": 0.5, "required": True},
        {"key": "depth", "text": "How well?", "kind": "judgement", "when": {"tested": [True]}},
        {"key": "fitted", "text": "Fitted?", "answered_by": "has_it", "points": 1},
    ],
}
FACTS = {"has_it": False}


def test_points_of_the_items_asked_add_up():
    mark = Question(**QUESTION).mark({"tested": True, "depth": 0.75}, FACTS)
    assert (mark.score, mark.holds, mark.complete) == (1.25, True, True)


def test_half_an_answer_earns_nothing():
    mark = Question(**QUESTION).mark({"tested": True}, FACTS)
    assert (mark.score, mark.holds, mark.missing) == (0, False, ["depth"])


def test_value_behind_a_closed_branch_is_dropped():
    assert Question(**QUESTION).clean({"tested": False, "depth": 1}, FACTS) == {"tested": False}


def test_nobody_can_contradict_a_fact():
    assert Question(**QUESTION).mark({"tested": False, "fitted": True}, FACTS).score == 0


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"tested": 1}, "tested: Choose one of: true, false"),
        ({"tested": "not_applicable"}, "tested: Choose one of"),
        ({"tested": True, "depth": 1.01}, "depth: Enter a number from 0 to 1"),
        ({"tested": True, "depth": math.nan}, "depth: Enter a number from 0 to 1"),
        ({"tested": True, "depth": True}, "depth: Enter a number"),
        ({"tested": True, "depth": [1]}, "depth: Enter a number"),
        ({"testd": True}, "testd: This field is not known"),
    ],
)
def test_bad_value_is_refused_by_name(answer, message):
    with pytest.raises(InputError, match=message):
        Question(**QUESTION).clean(answer, FACTS)


def test_checklist_with_a_dangling_condition_does_not_load():
    with pytest.raises(ValueError, match=r"unknown names.*has_it"):
        Checklist(
            key="x", title="X", source="X", sections=[{"key": "1", "title": "X", "questions": [QUESTION]}]
        )
