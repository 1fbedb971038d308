import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError
from uasrisk.musra import operations
from uasrisk.musra.checklists import ARMS, COLLISIONS, MDAR, OPERATIONAL
from uasrisk.musra.examples import best_answers
from uasrisk.musra.policy import DEFAULT_POLICY

FULL_DOMAINS = [11, 2, 7, 19, 3, 6, 15, 11, 5, 15, 6]
AIRCRAFT = {"type": "fixed_wing", "mtom_kg": 10, "dimension_m": 2, "cruise_speed_mps": 20}
ALL_OPERATIONAL = {
    number: {item.key: True for item in question.items if item.kind == "yes_no"}
    for number, question in OPERATIONAL.questions.items()
}
ALL_MDAR = best_answers(MDAR, operations.mdar_facts(3, DEFAULT_POLICY))
ALL_ARMS = best_answers(ARMS, operations.arms_facts(4, DEFAULT_POLICY))


def assess(**changes):
    mission = {
        "aircraft": AIRCRAFT,
        "dis": 90,
        "cs": 4,
        "domain_scores": FULL_DOMAINS,
        "tec": 8,
        "ground": {"density_per_km2": 10},
        "adjacent": {"density_per_km2": 10, "tec": 8},
    }
    return CALCULATORS["musra-mission"](mission | changes)


def test_bare_calculation_says_that_mdar_was_not_assessed():
    result = assess(tec=4)
    assert (result["verdict"], result["mdar_assessed"]) == ("acceptable", False)
    assert "were not assessed" in result["notes"][0]


@pytest.mark.parametrize(
    ("tec", "mode", "daa_tcr", "answers", "met"),
    [
        (8, "bvlos", 1, {}, True),
        (7, "vlos", 1, {}, False),
        (7, "vlos", 1, ALL_MDAR, True),
        (7, "vlos", 1, ALL_MDAR | {"MY.3": {"used": False}}, True),
        (7, "vlos", 1, ALL_MDAR | {"MY.3": {"used": True, "latency": True, "duplex": False}}, False),
        (7, "bvlos", 1, {"MY.8": ALL_MDAR["MY.8"]}, True),
        (7, "bvlos", 2, {"MY.4": ALL_MDAR["MY.4"]}, True),
        (7, "bvlos", 1, {"MY.4": ALL_MDAR["MY.4"] | {"verified": True}}, False),
        (4, "bvlos", 3, ALL_MDAR | {"MO.8": {"available": False}}, True),
        (4, "bvlos", 2, ALL_MDAR, False),
        (4, "bvlos", 3, ALL_MDAR | {"MO.4": ALL_MDAR["MO.4"] | {"percent": 85}}, False),
        (2, "bvlos", 3, ALL_MDAR, False),
    ],
)
def test_minimum_detect_and_avoid_requirements(tec, mode, daa_tcr, answers, met):
    result = assess(tec=tec, flight_mode=mode, verified_daa_tcr=daa_tcr, answers={"mdar": answers})
    assert ("mdar" not in result["failed"]) is met
    assert (result["verdict"] == "acceptable") is met


@pytest.mark.parametrize(
    ("answer", "dis"),
    [
        ({"met": True}, 90),
        ({"met": "not_applicable", "reason": "No provider is used"}, 90),
        ({"met": "not_applicable"}, 90 - 3.5 - 9.5),
        ({"met": False}, 90 - 3.5 - 9.5),
        ({}, 90 - 3.5 - 9.5),
    ],
)
def test_one_no_halves_domains_3_and_4_for_external_services(answer, dis):
    assert assess(answers={"operational": ALL_OPERATIONAL | {"F.2": answer}})["dis"] == dis


def test_mitigation_counts_only_with_its_conditions():
    corridor = ALL_ARMS["M.3"]
    assert assess(tec=4, answers={"arms": {"M.3": corridor}})["final_tcr"] == 2
    assert assess(tec=4, answers={"arms": {"M.3": corridor | {"procedures": False}}})["final_tcr"] == 3


def test_flight_plan_earns_nothing_in_controlled_airspace():
    assert assess(tec=3, answers={"arms": {"M.4": ALL_ARMS["M.4"]}})["arms_total"] == 0


@pytest.mark.parametrize(
    ("minutes", "flight", "landing", "density"),
    [(28, 60, False, 38.17), (29, 600, False, 81.61), (28, 50, False, 81.61), (1, 60, True, 81.61)],
)
def test_short_exposure_is_a_concession_with_a_limit(minutes, flight, landing, density):
    peak = {"peak_density_per_km2": 81.61, "minutes": minutes, "includes_take_off_or_landing": landing}
    peak["flight_minutes"] = flight
    result = assess(ground={"density_per_km2": 38.17, "short_exposure": peak})
    assert result["density_per_km2"] == density
    assert any("no more than 28 minutes" in limit for limit in result["limits"]) is (density == 38.17)


@pytest.mark.parametrize(("certified", "area_m2"), [(True, (0.0175 * 2 + 3.2858) * 4), (False, 1.263e6 * 2)])
def test_blast_containment_counts_only_when_its_checks_hold(certified, area_m2):
    answers = {"operational": ALL_OPERATIONAL | {"C.2": {"met": certified}}}
    result = assess(explosive_auw_kg=8, explosives_contained=True, answers=answers)
    assert result["impact_area_m2"] == pytest.approx(area_m2)


def test_dangerous_goods_bring_up_questions_that_cannot_be_skipped():
    answers = {"operational": ALL_OPERATIONAL | {"C.2": {"met": "not_applicable"}}}
    assert assess(answers=answers)["failed_operational_areas"] == []
    with pytest.raises(InputError, match=r"answers\.operational\.C\.2\.met"):
        assess(dangerous_goods_classes=[3], answers=answers)


def test_people_on_board_are_out_of_scope():
    assert assess(people_on_board=True)["verdict"] == "out_of_scope"


FLEET = {"count": 2, "dimension_m": 1, "speed_mps": 10, "area_km2": 1, "height_m": 100}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"arms": {"corridor": 31}}, "arms.corridor"),
        ({"arms": {"flight_plan": 3}}, "arms.flight_plan"),
        ({"arms": {"luck": 3}}, "arms.luck"),
        ({"tec": 9}, "tec"),
        ({"tec": True}, "tec"),
        ({"hold_to_design": "maybe"}, "hold_to_design"),
        ({"hold_to_design": 1}, "hold_to_design"),
        (
            {"answers": {"collisions": {"U.2": {}}}, "other_uas": FLEET | {"same_operator": False}},
            "answers.collisions.U.2",
        ),
        ({"ground": {}}, "ground.density_per_km2"),
        ({"other_uas": FLEET | {"same_operator": True}}, "other_uas.worst_p_cat"),
        ({"dangerous_goods_classes": [1]}, "explosive_auw_kg"),
        ({"explosives_contained": True}, "explosives_contained"),
        ({"answers": {"mdar": {}}}, "flight_mode"),
        ({"domain_scores": [0] * 11}, "domain_scores"),
        ({"domain_scores": None, "failed_operational_areas": ["crew"]}, "domain_scores"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field):
    with pytest.raises(InputError) as refusal:
        assess(**changes)
    assert [problem.field for problem in refusal.value.problems] == [field]


scores = st.tuples(st.floats(0, 100), st.floats(0, 6))
densities = st.floats(0, 1e5)
tecs = st.integers(1, 8)


@given(scores, densities, densities, tecs, tecs)
def test_acceptable_mission_meets_the_target_level_of_safety(score, density, nearby, tec, adjacent_tec):
    """Checked against the definition of the risk, without the required scores."""
    dis, cs = score
    adjacent = {"density_per_km2": nearby, "tec": adjacent_tec}
    result = assess(dis=dis, cs=cs, tec=tec, ground={"density_per_km2": density}, adjacent=adjacent)
    crashes = 0.1 * 2.718281828459045 ** (-0.069 * dis)
    area_km2 = (0.0175 * 2 + 3.2858) * 4e-6
    if max(crashes * area_km2 * density, crashes * 10**-cs * area_km2 * nearby) > 1.000001e-6:
        assert result["verdict"] != "acceptable"


@given(scores, st.floats(0, 1))
def test_envelope_is_the_edge_of_what_a_mission_may_overfly(score, share):
    design = {"aircraft": AIRCRAFT, "dis": score[0], "cs": score[1]}
    edge = CALCULATORS["musra-envelope"](design | {"sheltered_share": share})["max_density_per_km2"]
    for factor, fails in ((0.999, False), (1.001, True)):
        result = assess(**design, ground={"density_per_km2": edge * factor, "sheltered_share": share})
        assert ("dis" in result["failed"]) is fails


@pytest.mark.parametrize("in_sight_of_observers", [True, False])
@pytest.mark.parametrize(
    ("answer", "met"),
    [
        ({"used": False}, True),
        ({"used": True, "phraseology": True}, True),
        ({"used": True, "phraseology": False}, False),
        ({"phraseology": True}, True),
        ({"phraseology": False}, False),
        ({}, False),
    ],
)
def test_observers_who_watch_for_traffic_are_asked_apart(in_sight_of_observers, answer, met):
    answers = {"mdar": ALL_MDAR | {"MY.2": answer}}
    result = assess(tec=7, flight_mode="vlos", uses_observers=in_sight_of_observers, answers=answers)
    assert (result["failed"] == []) is met


def test_design_for_line_of_sight_cannot_fly_beyond_it():
    assert assess(flight_mode="bvlos", verified_for_bvlos=False)["verdict"] == "out_of_scope"
    assert assess(flight_mode="vlos", verified_for_bvlos=False)["verdict"] == "acceptable"


@pytest.mark.parametrize(("number", "credit"), [("B.3.1", "shelter_factor"), ("C.9", "energy_reduction")])
def test_credit_goes_when_the_units_check_on_it_fails(number, credit):
    credited = {
        "aircraft": AIRCRAFT | {"reduced_impact_speed_mps": 3},
        "ground": {"density_per_km2": 9, "sheltered_share": 1},
    }
    assert assess(answers={"operational": ALL_OPERATIONAL}, **credited)[credit] > 0
    assert (
        assess(answers={"operational": ALL_OPERATIONAL | {number: {"met": False}}}, **credited)[credit] == 0
    )


def test_claims_without_evidence_do_not_hold_where_evidence_is_listed():
    def outcome(**evidenced):
        answers = {
            "arms": {"M.3": ALL_ARMS["M.3"]},
            "mdar": ALL_MDAR | {"MY.2": {"used": False}, "MY.3": {"used": False}},
            "evidenced": evidenced,
        }
        result = assess(tec=4, flight_mode="vlos", uses_observers=False, answers=answers)
        return result["final_tcr"], result["failed"]

    assert outcome(arms=["M.3"], mdar=["MY.1"]) == (2, [])
    assert outcome(arms=["M.3"], mdar=[]) == (2, ["mdar"])
    assert outcome(arms=[]) == (3, [])


def test_dangerous_goods_staff_cannot_be_called_not_applicable_when_there_are_such_goods():
    answers = {"operational": ALL_OPERATIONAL | {"E.5": {"met": "not_applicable", "reason": "None"}}}
    assert assess(answers=answers)["failed_operational_areas"] == []
    assert assess(dangerous_goods_classes=[3], answers=answers)["failed_operational_areas"] == [
        "organisation"
    ]


@pytest.mark.parametrize(("minutes", "points"), [({"minutes": 59.9}, 18), ({"minutes": 60}, 0), ({}, 0)])
def test_time_of_exposure_earns_nothing_from_an_hour_or_without_its_minutes(minutes, points):
    claim = {key: value for key, value in ALL_ARMS["M.1"].items() if key != "minutes"} | minutes
    assert assess(tec=4, answers={"arms": {"M.1": claim}})["arms_total"] == points


SWARM = FLEET | {"same_operator": False, "residual_factor": 0.1}
BY_U_SPACE = {"U.1": {"means": "external_service", "assessed": True}}


@pytest.mark.parametrize(
    ("number", "changes", "answers", "areas"),
    [
        ("F.1", {}, {}, []),
        ("F.1", {}, {"mdar": {"MY.8": {"used": False}}}, []),
        ("F.1", {}, {"mdar": {"MY.8": ALL_MDAR["MY.8"]}}, ["external_services"]),
        ("F.2", {}, {"arms": {"M.6": ALL_ARMS["M.6"]}}, ["external_services"]),
        ("F.3", {"other_uas": SWARM}, {"collisions": BY_U_SPACE}, ["external_services"]),
        ("D.7", {}, {}, []),
        ("D.7", {"flight_mode": "vlos", "uses_observers": False}, {}, []),
        ("D.7", {"flight_mode": "vlos", "uses_observers": True}, {}, ["procedures"]),
        ("D.8", {}, {"mdar": {"MY.2": ALL_MDAR["MY.2"]}}, ["procedures"]),
        ("D.8", {}, {"mdar": {"MO.3": ALL_MDAR["MO.3"]}}, ["procedures"]),
    ],
)
def test_not_applicable_is_no_where_another_answer_shows_that_it_applies(number, changes, answers, areas):
    skipped = ALL_OPERATIONAL | {number: {"met": "not_applicable", "reason": "We have none"}}
    result = assess(**{"flight_mode": "bvlos"} | changes, answers=answers | {"operational": skipped})
    assert result["failed_operational_areas"] == areas
    assert any(f'counts as "no" for {number}' in note for note in result["notes"]) is bool(areas)


@pytest.mark.parametrize(
    ("others", "answer", "changes", "factor"),
    [
        ({}, {"means": "external_service"}, {}, 0.1),
        ({}, {"means": "external_service", "assessed": False}, {}, 1),
        ({}, {"means": "coordination"}, {}, 1),
        ({"same_operator": True, "worst_p_cat": 1e-6}, {"means": "coordination"}, {}, 0.1),
        ({}, {"means": "daa"}, {}, 1),
        ({}, {"means": "daa"}, {"verified_daa_tcr": 2}, 0.1),
        ({"residual_factor": 1e-6}, {"means": "external_service"}, {}, 0.01),
        ({}, {"means": "external_service"}, {"policy": {"least_residual_factor": 0.5}}, 0.5),
    ],
)
def test_a_residual_factor_needs_a_means_that_can_earn_it(others, answer, changes, factor):
    answers = {"collisions": {"U.1": {"assessed": True} | answer}}
    result = assess(other_uas=SWARM | others, answers=answers, **changes)
    assert result["p_mac_uas"] == pytest.approx(result["p_mac_unmitigated"] * factor)


@pytest.mark.parametrize(
    ("answers", "factor"),
    [
        ({"collisions": BY_U_SPACE, "evidenced": {"collisions": ["U.1"]}}, 0.1),
        ({"collisions": BY_U_SPACE, "evidenced": {"collisions": []}}, 1),
        ({"mdar": {}}, 1),
        ({}, 0.1),
    ],
)
def test_only_the_bare_calculation_takes_a_residual_factor_on_trust(answers, factor):
    result = assess(other_uas=SWARM, flight_mode="bvlos", answers=answers)
    assert result["p_mac_uas"] == pytest.approx(result["p_mac_unmitigated"] * factor)


@pytest.mark.parametrize(
    ("hold", "cs", "allowed", "held", "failed"),
    [
        (False, 2, True, False, ["cs"]),
        ("where_needed", 2, True, True, []),
        ("where_needed", 2.5, True, False, []),
        ("where_needed", 1, True, True, ["cs"]),
        ("where_needed", 2, False, False, ["cs"]),
        (True, 2.5, True, True, []),
        (True, 2, False, False, ["cs"]),
    ],
)
def test_a_mission_is_held_to_its_design_where_it_asks_and_the_policy_allows(hold, cs, allowed, held, failed):
    # As printed, RCS is log(3,000 / 10) = 2.48. DIS 81 may overfly 201.4 per km², so held it is 1.17.
    result = assess(
        dis=81,
        cs=cs,
        adjacent={"density_per_km2": 3000, "tec": 8},
        hold_to_design=hold,
        policy={"allows_hold_to_design": allowed},
    )
    assert (result["held_to_design"], result["failed"]) == (held, failed)
    assert result["rcs"] == pytest.approx(1.173 if held else 2.477, abs=1e-3)
    assert any("held to its design" in note for note in result["notes"]) is held
    assert any("81. The containment is enough only" in limit for limit in result["limits"]) is held


powers = st.floats(-2, 3)


@given(scores, powers, powers, st.floats(0, 3), st.floats(0, 1), tecs, tecs)
def test_more_people_never_turn_a_fail_into_a_pass(
    score, below, beside, more, more_beside, tec, adjacent_tec
):
    def passes(below, beside):
        where = {
            "ground": {"density_per_km2": 10**below},
            "adjacent": {"density_per_km2": 10**beside, "tec": adjacent_tec},
        }
        result = assess(dis=score[0], cs=score[1], tec=tec, hold_to_design="where_needed", **where)
        return result["verdict"] == "acceptable"

    assert passes(below, beside) >= passes(below + more, beside) >= passes(below + more, beside + more_beside)


def test_what_belongs_to_one_place_or_time_is_marked():
    marked = {
        checklist.key: [number for number, each in checklist.questions.items() if each.of_place_and_time]
        for checklist in (ARMS, MDAR, OPERATIONAL, COLLISIONS)
    }
    assert marked == {
        "arms": list(ARMS.questions),
        "mdar": ["MO.4", "MO.8", "MY.4", "MY.8"],
        "operational": ["B.1", "B.2", "B.3.1", "B.4", "B.6", "B.7"],
        "collisions": ["U.1"],
    }
