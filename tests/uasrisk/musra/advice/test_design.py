import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS
from uasrisk.musra.advice.design import DIS_FOR_TCR, DesignAdvice
from uasrisk.musra.checklists import DECLARATIONS, DIAC
from uasrisk.musra.design import DesignInputs, design_facts
from uasrisk.musra.examples import best_answers
from uasrisk.musra.policy import DEFAULT_POLICY


def design(mtom_kg=12, propulsion="electric", diac=None, declarations=None):
    facts = design_facts(mtom_kg, propulsion, False, DEFAULT_POLICY)
    return {
        "aircraft": {"type": "fixed_wing", "mtom_kg": mtom_kg, "dimension_m": 2, "cruise_speed_mps": 20},
        "propulsion": propulsion,
        "answers": {
            "diac": best_answers(DIAC, facts) | (diac or {}),
            "declarations": best_answers(DECLARATIONS, facts) | (declarations or {}),
        },
    }


@st.composite
def designs(draw):
    data = design(draw(st.sampled_from([2, 12, 90, 400])), draw(st.sampled_from(["electric", "hybrid"])))
    for answers in data["answers"].values():
        for number in draw(st.lists(st.sampled_from(sorted(answers)), max_size=12)):
            denied = {key: False for key, value in answers[number].items() if value is True}
            answers[number] = draw(st.sampled_from([{}, answers[number] | denied]))
    return data


def score(data, steps=()):
    answers = {key: dict(sheet) for key, sheet in data["answers"].items()}
    for step in steps:
        answers[step.checklist][step.number] = step.answer
    return CALCULATORS["musra-design"](data | {"answers": answers})["score"]


def advise(data):
    return DesignAdvice(DesignInputs.parse(data))


@settings(max_examples=12)
@given(designs(), st.sampled_from([*DIS_FOR_TCR.values(), 90, 100]))
def test_each_improvement_and_each_way_once_applied_gives_the_stated_score(data, target):
    advice, now = advise(data), score(data)["dis"]
    gains = [score(data, [step])["dis"] - now for step in advice.improvements]
    assert [step.gain for step in advice.improvements] == pytest.approx(gains, abs=1e-8)
    assert gains == pytest.approx(sorted(gains, reverse=True), abs=1e-8)

    way = advice.way_to(target)
    reached = score(data, way.steps)
    assert reached["dis"] == way.dis >= target
    assert not reached["bars_to_approval"]
    for step in way.steps:
        without = score(data, [other for other in way.steps if other is not step])
        assert without["dis"] < target or without["bars_to_approval"]


def test_a_cap_hides_the_points_of_other_questions():
    first, second = advise(design(diac={"8.8": {}}, declarations={"P.4": {"declared": False}})).improvements
    assert (first.number, first.gain, first.lifts) == ("P.4", 99 - 66, ["correction 7", "cap 3", "cap 4"])
    assert (second.number, second.points, second.gain) == ("8.8", 1, 0)


def test_way_to_tcr_3_from_nothing_takes_fewer_than_all_the_questions():
    advice = advise(design() | {"answers": {}})
    way = advice.way_to(DIS_FOR_TCR[3])
    assert way.target == pytest.approx(76.79, abs=0.005)
    assert way.dis >= way.target
    assert len(way.steps) < 0.8 * len(advice.improvements)


def test_a_perfect_design_has_nothing_to_gain():
    advice = advise(design())
    assert (advice.improvements, advice.way_to(100).steps, advice.way_to(101)) == ([], [], None)
