"""From answers to scores. Expected values are worked by hand from MUSRA C.1 to C.5."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError
from uasrisk.musra.checklists import DESIGN_CHECKLISTS, DIAC
from uasrisk.musra.design import design_facts
from uasrisk.musra.examples import best_answers
from uasrisk.musra.policy import DEFAULT_POLICY


def assess(mtom_kg=20, propulsion="electric", policy=None, **changes):
    facts = design_facts(mtom_kg, propulsion, True, DEFAULT_POLICY)
    answers = {c.key: best_answers(c, facts) | changes.get(c.key, {}) for c in DESIGN_CHECKLISTS}
    aircraft = {"type": "fixed_wing", "mtom_kg": mtom_kg, "dimension_m": 3, "cruise_speed_mps": 25}
    inputs = {"aircraft": aircraft, "propulsion": propulsion, "has_daa": True, "answers": answers}
    return CALCULATORS["musra-design"](inputs | {"policy": policy or {}})


@pytest.mark.parametrize(
    ("mtom_kg", "propulsion"),
    list(itertools.product([2, 20, 100, 150], ["electric", "combustion", "hybrid"])),
)
def test_best_answers_reach_each_domain_maximum(mtom_kg, propulsion):
    result = assess(mtom_kg, propulsion)
    assert [d["initial"] for d in result["score"]["domains"]] == [11, 2, 7, 19, 3, 6, 15, 11, 5, 15, 6]
    assert (result["dis"], result["unanswered"], result["bars_to_approval"]) == (100, [], [])


def test_every_numbered_question_is_there():
    counts = {1: 6, 2: 1, 3: 7, 4: 9, 5: 4, 6: 7, 7: 4, "7.5": 7, "7.6": 4, 8: 8, 9: 2, 10: 6, 11: 8}
    numbers = {f"{prefix}.{n + 1}" for prefix, count in counts.items() for n in range(count)}
    assert set(DIAC.questions) == numbers | {"10.sw", "10.hw"}


def variant(**differences):
    return {"experience": "variant"} | {
        part: differences.get(part, False) for part in ("powerplant", "airframe", "autopilot", "actuators")
    }


@pytest.mark.parametrize(
    ("number", "answer", "score"),
    [
        ("1.1", {"approval": "en_9100", "safety_procedures": True}, 4),
        ("1.1", {"approval": "none", "safety_procedures": True}, 1),
        ("2.1", {"own_design": False, "bought_in": False, "proven_elsewhere": True}, 0.5),
        ("3.3", variant(powerplant=True, autopilot=True), 0.65),
        ("3.3", variant(powerplant=True, airframe=True, autopilot=True, actuators=True), 0),
        ("3.3", {"experience": "variant"}, 0),
        ("4.7", {"link_shown": False, "flight_tested": True, "aircraft_health": False}, 0),
        ("7.2", {"known": True, "rate": 1e-4}, 2.8125),
        ("7.2", {"known": True, "rate": 1e-3}, 2.5),
        ("7.2", {"known": True, "rate": 1e-2}, 0.9375),
        ("7.2", {"known": True, "rate": 1e-8}, 3),
        ("7.2", {"known": True, "rate": 0.5}, 0),
        ("7.2", {"known": True, "rate": 1}, 0),
        ("7.2", {"known": False}, 0),
        ("7.5.3", {"temperature": True, "system": "separate", "oil_lost": True, "oil_fouled": True}, 0),
        ("7.6.2", {"needed": False}, 1),
        ("8.1", {"basis": "analysed", "coverage": 1, "data_sheets": True}, 1),
    ],
)
def test_question_score(number, answer, score):
    assert assess(propulsion="hybrid", diac={number: answer})["question_scores"][number] == pytest.approx(
        score
    )


@pytest.mark.parametrize(("mtom_kg", "score"), [(24.9, 0), (25, -5)])
def test_missing_syllabus_costs_five_from_25_kg(mtom_kg, score):
    for answer in ({"syllabus": False, "syllabus_from_25_kg": False}, {}):
        assert assess(mtom_kg, diac={"11.5": answer})["question_scores"]["11.5"] == score


@pytest.mark.parametrize(
    ("mtom_kg", "block"), [(3.9, 5.25 + 0.3 * 6), (4, 3.75 + 0.5 * 6), (25, 3 + 0.6 * 6)]
)
def test_software_block_depends_on_mass(mtom_kg, block):
    result = assess(mtom_kg, diac={"10.1": {"assessed": False}})
    assert result["question_scores"]["10.sw"] == pytest.approx(block)


def test_unanswered_software_block_earns_no_base():
    assert assess(2, diac={"10.1": {}})["question_scores"]["10.sw"] == 0


@pytest.mark.parametrize(
    ("effect", "level", "experience", "score", "penalty"),
    [
        ("catastrophic", "b", False, 7.5, 0),
        ("catastrophic", "c", False, 2.5, 0),
        ("catastrophic", "c", True, 3.5, 0),
        ("catastrophic", "d", True, 0, 10),
        ("hazardous", "c", False, 7.5, 0),
        ("hazardous", "d", False, 2.5, 0),
        ("major", "d", False, 7.5, 0),
        ("major", "service", True, 0, 0),
        ("catastrophic", "service", True, 0, 10),
        ("major", "lower", False, 0, 10),
        ("major", "none", False, 0, 25),
    ],
)
def test_assurance_table_from_150_kg(effect, level, experience, score, penalty):
    result = assess(150, diac={"10.hw": {"effect": effect, "level": level, "experience": experience}})
    assert (result["question_scores"]["10.hw"], result["score"]["penalty_points"]) == (score, penalty)


NO_STANDARD = {"C.3": {"used": False}}


@pytest.mark.parametrize(
    ("cac", "cs"),
    [
        ({"C.1": {"met": False}}, 0),
        ({"C.1": {}}, 0),
        (NO_STANDARD, 4),
        (NO_STANDARD | {"C.2": {"reliability": "under_1e-3", "software": True, "hardware": True}}, 2),
        ({"C.3": {"used": True, "standard": "ED-270", "level": 2}}, 2),
        ({"C.3": {}}, 0),
    ],
)
def test_containment_takes_one_route(cac, cs):
    assert assess(cac=cac)["cs"] == cs


@pytest.mark.parametrize(
    ("daa", "policy", "tcr"),
    [
        ({"MO.1": {"percent": 90}}, {}, 3),
        ({"MO.1": {"percent": 89.9}}, {}, 2),
        ({"MO.1": {"percent": 80}}, {"detection_percent": 80}, 3),
        ({"MO.7": {}, "MY.10": {"met": False}}, {}, 1),
    ],
)
def test_detect_and_avoid_level(daa, policy, tcr):
    assert assess(daa=daa, policy=policy)["verified_daa_tcr"] == tcr


def test_no_health_monitoring_bars_approval():
    nothing = {"link_shown": False, "flight_tested": False, "aircraft_health": False}
    assert assess(diac={"4.7": nothing})["bars_to_approval"] == ["Question 4.7 (health monitoring) scores 0."]


def test_uncounted_critical_systems_get_the_lowest_cap():
    assert assess(150, declarations={"P.3": {}})["dis"] == 100 - (20 + 60)


def test_provisional_matrix_is_disclosed_only_when_used():
    weak = {"1.6": {"system": "none"}}
    assert "provisional" in assess(diac=weak)["notes"][0]
    assert assess()["notes"] == []
    assert assess(diac=weak, policy={"design_matrix_provisional": False})["notes"] == []


@given(st.sets(st.sampled_from(sorted(DIAC.questions)), min_size=1), st.sampled_from([2, 20, 100, 200]))
def test_leaving_questions_out_never_gives_an_approvable_or_higher_score(numbers, mtom_kg):
    result = assess(mtom_kg, "hybrid", diac={number: {} for number in numbers})
    assert 0 <= result["dis"] <= max(0, result["score"]["initial_score"]) <= 100
    assert bool(result["bars_to_approval"]) == bool(result["unanswered"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"scores": {"1.1": 5.1}}, r"scores.1.1: The score must be from 0 to 5"),
        ({"scores": {"11.5": -5}}, r"scores.11.5: The score must be from 0 to 1"),
        ({"scores": {"12.1": 1}}, "scores.12.1: This question is not known"),
        ({"scores": {"10.1": 1}}, "blocks 10.sw and 10.hw"),
        ({"scores": {"7.5.1": 1}}, "does not apply to electric"),
        ({"critical_systems": 2, "non_redundant_systems": 3}, "non_redundant_systems: This cannot be more"),
        ({"mtom_kg": float("nan")}, "mtom_kg: Input should be a finite number"),
        ({"mtom_kg": "2"}, "mtom_kg: Input should be a valid number"),
        ({"mass": 2}, "mass: This field is not known"),
        ({"policy": {"mdar_routes": []}}, "policy.mdar_routes: TCR 2 and TCR 3 each need a route"),
    ],
)
def test_dis_refuses_bad_input_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        CALCULATORS["dis"]({"mtom_kg": 2, "propulsion": "electric", "scores": {}} | changes)


def test_control_station_for_line_of_sight_limits_the_design():
    assert assess()["verified_for_bvlos"]
    assert not assess(diac={"5.1": {"flown": "vlos", "vlos_information": True, "human_factors": True}})[
        "verified_for_bvlos"
    ]


@pytest.mark.parametrize(
    ("number", "answer", "claims"),
    [
        ("8.3", {"documented": False, "limitations_in_place": True}, True),
        ("8.3", {"documented": False, "limitations_in_place": False}, False),
        ("10.sw", {"effect": "catastrophic", "level": "lower"}, True),
        ("10.sw", {"effect": "catastrophic", "level": "none"}, False),
    ],
)
def test_answer_that_only_lifts_a_penalty_is_still_a_claim(number, answer, claims):
    question = DIAC.questions[number]
    assert question.claims_credit(question.mark(answer, {})) is claims


def test_a_fault_tree_with_no_probability_is_no_tree():
    result = assess(100, declarations={"P.4": {"declared": False}})
    assert (result["score"]["corrections"], result["dis"]) == ([7], 100 - (20 + 60) / 2)
    assert any("no P_cat is declared" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("mandatory", "bars"),
    [
        (None, ["Question 4.7 (health monitoring) scores 0."]),
        ([], []),
        (["8.8", "7.5.1", "1.1"], ["Question 8.8 (external lights) scores 0."]),
    ],
)
def test_the_policy_lists_the_questions_that_bar_approval(mandatory, bars):
    unmonitored = {"link_shown": False, "flight_tested": True, "aircraft_health": False}
    policy = {} if mandatory is None else {"mandatory_questions": mandatory}
    assert (
        assess(policy=policy, diac={"4.7": unmonitored, "8.8": {"lights": "none"}})["bars_to_approval"]
        == bars
    )


@pytest.mark.parametrize("number", ["12.1", "10.1"])
def test_a_mandatory_question_must_have_a_score_of_its_own(number):
    with pytest.raises(InputError, match=rf"policy\.mandatory_questions: .*{number}"):
        assess(policy={"mandatory_questions": [number]})
