import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS
from uasrisk.limits import Limit
from uasrisk.musra.examples import best_answers
from uasrisk.sora.mission import SoraMissionInputs, compliance_checklist

assess = CALCULATORS["sora-mission"]

WING = {"type": "fixed_wing", "dimension_m": 2.5, "mtom_kg": 20, "max_speed_mps": 30}
SKY = {
    "height_m": 120,
    "airspace_class": "G",
    "airport_environment": False,
    "mode_s_veil_or_tmz": False,
    "urban": False,
}
AROUND = {"average_density_per_km2": 400, "assembly_size": 0}
PLAIN = {"aircraft": WING, "density_per_km2": 40, "airspace": SKY, "adjacent": AROUND}
TOWN = {"airspace": SKY | {"urban": True}}
STEEP = {
    "aircraft": {"type": "multirotor", "dimension_m": 5, "mtom_kg": 24, "max_speed_mps": 30},
    "igrc_route": "area_column",
    "critical_area": {"model": "easa", "min_altitude_m": 100},
}
ANNEX_F = {"containment_method": "annex_f", "adjacent": {"average_density_per_km2": 4000}}
SHELTERED = {"average_density_per_km2": 6000, "sheltered": True}


def just_met(operation):
    """With evidence at exactly the robustness that each line asks."""
    inputs = {"operation": operation}
    answers = best_answers(compliance_checklist(SoraMissionInputs.parse(inputs)), {})
    for line in assess(inputs)["compliance"]:
        if line["required"]:
            answers[line["number"]]["robustness"] = line["required"]
    return inputs | {"answers": answers, "evidenced": list(answers)}


def accepts(inputs):
    asked = compliance_checklist(SoraMissionInputs.parse(inputs | {"answers": {}})).questions
    answers = {number: answer for number, answer in inputs["answers"].items() if number in asked}
    return assess(inputs | {"answers": answers})["verdict"] == "acceptable"


@pytest.mark.parametrize(
    ("given_", "worse", "words"),
    [
        ({}, {"aircraft": WING | {"dimension_m": 4}}, "exceed 2.5 m"),
        ({}, {"aircraft": WING | {"max_speed_mps": 40}}, "no faster than 30 m/s"),
        (
            {"aircraft": WING | {"dimension_m": 0.3, "mtom_kg": 0.2, "max_speed_mps": 20}, "density_per_km2": 900},
            {"aircraft": WING | {"dimension_m": 0.3, "mtom_kg": 0.3, "max_speed_mps": 20}},
            "or 0.2 kg",
        ),
        ({}, {"density_per_km2": 50}, "fewer than 50 people"),
        ({}, {"over_assembly": True}, "assembly of people in the footprint"),
        ({"density_per_km2": None, "controlled_ground": True}, PLAIN | {"controlled_ground": False}, "controlled"),
        *(
            ({"mitigations": {name: level}}, {"mitigations": {}}, words)
            for name, level, words in [
                ("m1a", "low", "M1(A): people are sheltered, at low"),
                ("m1b", "medium", "M1(B)"),
                ("m1c", "low", "M1(C)"),
                ("m2", "medium", "M2: an impact does less harm, at medium"),
            ]
        ),
        (STEEP, {"critical_area": {"model": "easa", "min_altitude_m": 5}}, "fly at least"),
        (STEEP, {"critical_area": {"model": "jarus"}}, "values behind its critical area"),
        ({}, {"airspace": SKY | {"height_m": 151}}, "no higher than 120 m"),
        ({}, TOWN, "over a rural area (AEC 10)"),
        (TOWN | {"demonstrated_density_rating": 1}, {"demonstrated_density_rating": 2}, "rating must stay at 1"),
        (TOWN | {"vlos": True}, {"vlos": False}, "in sight of the pilot"),
        (TOWN | {"airspace_observers": True}, {"airspace_observers": False}, "observers"),
        ({}, {"adjacent": AROUND | {"average_density_per_km2": 5000}}, "average fewer than 5,000"),
        ({}, {"adjacent": AROUND | {"assembly_size": 40_000}}, "40,000 people or more"),
        ({"adjacent": SHELTERED}, {"adjacent": SHELTERED | {"sheltered": False}}, "under shelter"),
        (ANNEX_F | {"adjacent": ANNEX_F["adjacent"] | {"mitigations": {"m1a": "low"}}}, ANNEX_F, "also work"),
    ],
)  # fmt: skip
def test_what_can_flip_the_verdict_is_in_a_limit(given_, worse, words):
    inputs = just_met(PLAIN | given_)

    assert accepts(inputs)
    assert not accepts(inputs | {"operation": inputs["operation"] | worse})
    assert any(words in limit for limit in assess(inputs)["limits"])


@pytest.mark.parametrize(
    ("worse", "words"),
    [
        ({"people_on_board": True}, "Carry no people"),
        ({"dangerous_goods": True}, "dangerous goods"),
        ({"explosives": True}, "explosives"),
        ("6.2", "detecting and avoiding other aircraft, at low robustness"),
        ("8.1", "containment working, at low robustness"),
        ("9.08", "objectives of SAIL III"),
    ],
)
def test_the_payload_and_each_kind_of_evidence_are_in_a_limit(worse, words):
    inputs = just_met(PLAIN)
    change = worse if isinstance(worse, dict) else {"evidenced": sorted(set(inputs["evidenced"]) - {worse})}

    assert not accepts(inputs | change)
    assert any(words in limit for limit in assess(inputs)["limits"])


@given(
    st.floats(0, 49_999),
    st.floats(100, 200),
    st.sampled_from(["table", "t1", "t3", "area_column", "model"]),
    st.sampled_from([{}, {"m1a": "low"}]),
)
def test_limits_admit_what_was_assessed_and_keep_the_sail(density, height_m, route, mitigations):
    def result_at(density, height_m):
        small = {"aircraft": WING | {"dimension_m": 0.2, "mtom_kg": 0.4, "max_speed_mps": 15}}
        where = {"density_per_km2": density, "airspace": SKY | {"height_m": height_m}}
        return CALCULATORS["sora"](PLAIN | small | where | {"igrc_route": route, "mitigations": mitigations})

    result = result_at(density, height_m)
    limits = {each["subject"]: Limit(**each) for each in result["typed_limits"]}
    densest = limits["density"].bound * (1 - 1e-12) if "density" in limits else 1e6

    assert limits["height"].admits(height_m)
    assert "density" not in limits or limits["density"].admits(density)
    assert result_at(densest, limits["height"].bound)["sail"] == result["sail"]


def test_only_evidence_about_a_place_is_kept_from_another_mission():
    operation = PLAIN | {"mitigations": {"m1a": "low", "m2": "medium"}}
    questions = compliance_checklist(SoraMissionInputs.parse({"operation": operation})).questions

    assert [number for number, question in questions.items() if question.of_place_and_time] == ["3.1", "6.2"]
