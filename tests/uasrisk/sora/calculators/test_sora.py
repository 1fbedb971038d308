import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS

calculate = CALCULATORS["sora"]

WING = {"type": "fixed_wing", "dimension_m": 2.5, "mtom_kg": 20, "max_speed_mps": 30}
ADJACENT = {"average_density_per_km2": 400, "assembly_size": 0}
MISSION = {"aircraft": WING, "density_per_km2": 40, "aec": 10, "adjacent": ADJACENT}
AIRSPACE = {
    "height_m": 120,
    "airspace_class": "G",
    "airport_environment": False,
    "mode_s_veil_or_tmz": False,
    "urban": True,
}


def compliance(changes):
    return {line["key"]: line["robustness"] for line in calculate(MISSION | changes)["compliance"]}


def test_the_compliance_list_holds_each_claim_and_each_requirement():
    osos = dict.fromkeys((f"oso_{n:02}" for n in (1, 3, 6, 7, 9, 13, 16, 17, 20, 23)), "low") | {
        "oso_08": "medium"
    }

    assert compliance({"mitigations": {"m2": "medium"}}) == {
        "m2": "medium",
        "tmpr": "low",
        **osos,
        "containment": "low",
    }


@pytest.mark.parametrize(
    ("changes", "lines"),
    [
        ({"vlos": True}, {"vlos_deconfliction": None}),
        ({"aec": 12}, {"atypical_airspace": None}),
        ({"aec": 1}, {"tmpr": "high"}),
        ({"aec": 1, "airspace_observers": True}, {"airspace_observers": None, "tmpr": "medium"}),
        ({"aec": 9, "demonstrated_density_rating": 1}, {"traffic_density": None, "tmpr": "low"}),
        ({"aec": 9, "demonstrated_density_rating": 2}, {"tmpr": "medium"}),
    ],
)
def test_whatever_lowers_the_air_risk_needs_evidence(changes, lines):
    assert {
        key: level for key, level in compliance(changes).items() if not key.startswith(("oso", "cont"))
    } == lines


def test_the_limits_are_the_edges_of_the_cells_that_were_used():
    result = calculate(MISSION | {"aec": None, "airspace": AIRSPACE, "vlos": True})

    assert result["limits"] == [
        "The operational volume must reach no higher than 120 m above the ground.",
        "Fly no faster than 30 m/s.",
        "Keep the aircraft in sight of the pilot.",
        "Overfly fewer than 50 people per km².",
        "Do not fly with an assembly of people in the footprint.",
        "The adjacent area, out to 5.4 km, must average fewer than 5,000 people per km².",
        "There must be no outdoor assembly of 40,000 people or more within 1 km of the operational volume.",
        "Stay in this airspace: Up to 150 m in uncontrolled airspace over an urban area (AEC 9).",
        "Follow the written de-confliction scheme.",
        "The aircraft must not exceed 2.5 m in characteristic dimension or 20 kg in take-off mass.",
        "Keep the containment working, at low robustness.",
        "Keep meeting the operational safety objectives of SAIL III.",
    ]
    assert "2025/018/R" in result["edition"]


def test_a_class_earned_by_a_steep_impact_carries_its_altitude_and_keeps_the_containment_table():
    rotor = {"type": "multirotor", "dimension_m": 3.4, "mtom_kg": 24, "max_speed_mps": 18}
    mission = MISSION | {
        "aircraft": rotor,
        "density_per_km2": 45,
        "critical_area": {"model": "easa", "min_altitude_m": 100},
    }
    by_table, by_area = calculate(mission), calculate(mission | {"igrc_route": "area_column"})

    assert (by_table["igrc"], by_table["min_altitude_m"], by_area["igrc"]) == (5, None, 4)
    assert any(f"at least {by_area['min_altitude_m']:g} m" in limit for limit in by_area["limits"])
    assert by_area["compliance"][0]["key"] == "critical_area"
    assert any("8 m aircraft" in step["formula"] for step in by_area["trace"])


def test_the_table_is_used_unless_the_best_route_is_asked_for():
    mission = MISSION | {"density_per_km2": 60, "aircraft": WING | {"dimension_m": 1.4}}
    usual, best = calculate(mission), calculate(mission | {"igrc_route": "best"})

    assert (usual["igrc"], usual["igrc_route"], usual["best_route"]) == (5, "table", "t3")
    assert (best["igrc"], best["igrc_route"]) == (4, "t3")
    assert "Overfly fewer than 100 people per km²." in best["limits"]


def test_annex_fs_method_can_need_no_containment():
    adjacent = ADJACENT | {"average_density_per_km2": 4000, "mitigations": {"m1a": "low"}}
    changes = {"containment_method": "annex_f", "adjacent": adjacent}
    result = calculate(MISSION | changes)

    assert (result["sail"], result["adjacent_grc"], result["containment"]) == (3, 5, "none")
    assert compliance(changes).keys() & {"containment", "adjacent_m1a"} == {"adjacent_m1a"}


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({"aircraft": WING | {"dimension_m": 41}}, 2),
        ({"aircraft": WING | {"dimension_m": 8}, "over_assembly": True}, 2),
        ({"over_assembly": True, "igrc_route": "model"}, 2),
        ({"density_per_km2": 50_000}, 3),
        ({"adjacent": ADJACENT | {"assembly_size": 500_000}}, 8),
        ({"aircraft": WING | {"max_speed_mps": 250}, "density_per_km2": 1, "igrc_route": "t4"}, 8),
    ],
)
def test_an_operation_outside_sora_names_the_step_and_has_nothing_to_sign(changes, step):
    result = calculate(MISSION | changes)

    assert (result["verdict"], result["out_of_scope_step"]) == ("out_of_scope", step)
    assert result["out_of_scope_reason"].startswith(f"Step {step} ")
    assert result["compliance"] == result["limits"] == []


@given(
    st.floats(0.2, 45),
    st.floats(5, 210),
    st.floats(-1, 5),
    st.floats(0, 2),
    st.sampled_from(["table", "t2", "t5", "area_column", "model", "best"]),
)
def test_more_people_never_lower_the_sail(size, speed, log_density, more, route):
    mission = MISSION | {
        "aircraft": WING | {"dimension_m": size, "max_speed_mps": speed},
        "igrc_route": route,
    }
    before, after = (
        calculate(mission | {"density_per_km2": 10**n})["sail"] or 7
        for n in (log_density, log_density + more)
    )

    assert after >= before


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"mitigations": {"m1a": "medium", "m1b": "high"}}, "mitigations.m1b"),
        ({"mitigations": {"m1a": "low"}, "over_assembly": True}, "mitigations.m1a"),
        ({"mitigations": {"m1a": "low"}, "density_per_km2": 50_000}, "mitigations.m1a"),
        ({"mitigations": {"m2": "low"}}, "mitigations.m2"),
        ({"density_per_km2": None}, "density_per_km2"),
        ({"density_per_km2": math.nan}, "density_per_km2"),
        ({"density_per_km2": 0, "controlled_ground": True}, "controlled_ground"),
        ({"density_per_km2": None, "controlled_ground": True, "over_assembly": True}, "controlled_ground"),
        ({"aec": None}, "aec"),
        ({"airspace": AIRSPACE}, "airspace"),
        ({"aec": None, "airspace": AIRSPACE | {"above_fl600": True}}, "airspace.above_fl600"),
        (
            {"aec": None, "airspace": AIRSPACE, "critical_area": {"min_altitude_m": 130}},
            "critical_area.min_altitude_m",
        ),
        ({"critical_area": {"scenario": "lighter_than_air"}}, "critical_area.scenario"),
        ({"adjacent": {}}, "adjacent.average_density_per_km2"),
        ({"adjacent": ADJACENT | {"mitigations": {"m2": "high"}}}, "adjacent.mitigations"),
        ({"adjacent": ADJACENT | {"mitigations": {"m1c": "low"}}}, "adjacent.mitigations.m1c"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field, refused):
    assert refused(calculate, MISSION | changes) == field
