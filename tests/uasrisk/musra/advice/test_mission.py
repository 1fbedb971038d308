import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.uasrisk.musra.advice.support import READY, after, assess, design, designs, mission, missions
from uasrisk.inputs import InputError
from uasrisk.musra.advice.fleet import VerifiedDesign, rank
from uasrisk.musra.advice.mission import ways_to_pass
from uasrisk.musra.scenario import MissionInputs


def plans_for(data):
    return ways_to_pass(MissionInputs.parse(data))


def only(kind, data):
    """The plan that consists of one change of this kind."""
    return next(plan.changes[0] for plan in plans_for(data) if [c.kind for c in plan.changes] == [kind])


def stated(plan):
    return plan.verdict, plan.final_tcr, [each.model_dump() for each in plan.requirements]


def found(result):
    return result["verdict"], result["final_tcr"], result["requirements"]


@settings(max_examples=30)
@given(missions())
def test_each_plan_once_applied_gives_the_stated_result_and_needs_every_change(data):
    plans = plans_for(data)
    assert bool(plans) == (assess(data)["verdict"] != "acceptable")
    assert [plan.effort for plan in plans] == sorted(plan.effort for plan in plans)
    for plan in plans:
        assert plan.verdict == "acceptable"
        assert found(assess(after(data, plan.changes))) == stated(plan)
        for change in plan.changes:
            rest = [other for other in plan.changes if other is not change]
            assert assess(after(data, rest))["verdict"] != "acceptable", change.key
            if change.kind.endswith("density"):
                denser = change.model_copy(update={"value": change.value * 1.011})
                assert assess(after(data, [*rest, denser]))["verdict"] != "acceptable"


@settings(max_examples=30)
@given(missions(), st.lists(designs, min_size=2, max_size=5))
def test_each_ranked_design_once_chosen_gives_the_stated_result(data, fleet):
    ranked = rank(MissionInputs.parse(data), {i: VerifiedDesign.parse(each) for i, each in enumerate(fleet)})
    assert sorted(index for index, _ in ranked) == list(range(len(fleet)))
    order = []
    for index, plan in ranked:
        flown = after(data | fleet[index], plan.changes)
        if others := flown["other_uas"]:
            others["dimension_m"] = max(others["dimension_m"], flown["aircraft"]["dimension_m"])
        result = assess(flown)
        assert found(result) == stated(plan)
        order.append((result["verdict"], round(result["rdis"] - result["dis"], 9)))
    assert order == sorted(order)


def test_highest_density_is_that_of_equation_3():
    area_m2, p_cat = (0.0175 * 2 + 3.2858) * 2**2, 0.1 * math.exp(-0.069 * 80)
    assert only("density", mission(500)).value == math.floor(1 / (area_m2 * p_cat)) == 187


def test_parachute_speed_is_the_highest_that_passes():
    # 500 people per km² need Er ≥ 1 − 187.9 / 500 = 0.624, which eq. 21 gives up to 143.3 J: 5.35 m/s at 10 kg.
    assert only("parachute", mission(500)).value == 5.3


def test_only_the_area_that_costs_too_much_is_put_right():
    # The crew's factors cost 31.4 points, and the external services' 10.4. Ten people per km² need 37.5.
    failing = READY | {"A.2": {"met": False}, "F.1": {"met": False}, "F.2": {"met": False}}
    change = only("operational_area", mission(40, operational=failing))
    assert [(r.number, r.answer, r.reverses) for r in change.repairs] == [("A.2", {"met": True}, True)]


def test_cheapest_mitigation_claims_only_the_points_that_are_missing_and_leaves_its_words_open():
    held = {"M.2": {"claimed": True, "how": "At night", "traffic": True, "points": 18}}
    (repair,) = only("mitigations", mission(tec=4, arms=held, **design(dis=60))).repairs
    assert (repair.number, repair.open) == ("M.6", ["how"])
    assert repair.settled == {"claimed": True, "assured": True, "points": 12}


def test_claim_that_only_lacks_its_file_keeps_its_points():
    claim = {"claimed": True, "how": "Corridor 7", "assured": True, "points": 30}
    data = mission(tec=4, arms={"M.6": claim}, **design(dis=60))
    data["answers"]["evidenced"] = {"arms": []}
    change = only("mitigations", data)
    assert [(r.answer, r.asserted, r.needs_file) for r in change.repairs] == [(claim, [], True)]
    assert "Evidence must be attached to M.6" in change.detail


def test_no_answer_can_stand_in_for_an_unverified_detect_and_avoid_system():
    plans = plans_for(mission(tec=4, flight_mode="bvlos", mdar={}))
    assert {r.number for plan in plans for r in plan.repairs if r.checklist == "mdar"} == {"MY.8"}
    assert all(plan.final_tcr < 3 for plan in plans)


def test_nothing_helps_with_people_on_board():
    assert plans_for(mission(people_on_board=True)) == []


def test_advice_needs_the_checklists():
    with pytest.raises(InputError, match=r"answers\.operational"):
        plans_for(mission(answers={}))
