import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.uasrisk.musra.advice.support import CLAIMS, DETECTS, READY, assess, design, mission
from uasrisk.musra.scenario import Adjacent, Ground, MissionInputs, OtherUas

OTHERS = {
    "count": 3,
    "dimension_m": 1,
    "speed_mps": 10,
    "area_km2": 1,
    "height_m": 100,
    "same_operator": True,
    "worst_p_cat": 1e-4,
    "residual_factor": 0.02,
}
BUSY = mission(
    tec=4,
    arms={"M.1": CLAIMS["M.1"], "M.2": CLAIMS["M.2"]},
    flight_mode="bvlos",
    mdar={"MY.4": DETECTS["MY.4"]},
    ground={"density_per_km2": 400, "sheltered_share": 0.8},
    adjacent={"density_per_km2": 20_000, "sheltered_share": 0.7, "tec": 4},
    other_uas=OTHERS,
    hold_to_design="where_needed",
    **design(dis=75, cs=1.7, daa=2, reduced_impact_speed_mps=5.5),
)
BUSY["answers"]["collisions"] = {"U.1": {"means": "coordination", "assessed": True}}
ARMED = mission(explosive_auw_kg=2, explosives_contained=True, dangerous_goods_classes=[1])
IN_SIGHT = mission(tec=7, uses_observers=False)
PEAK = {
    "peak_density_per_km2": 900,
    "minutes": 5,
    "flight_minutes": 40,
    "includes_take_off_or_landing": False,
}
PASSING_OVER = mission(ground={"density_per_km2": 150, "short_exposure": PEAK})

FLIPS = [
    (BUSY, "aircraft.dimension_m", 4, "exceed 2 m"),
    (BUSY, "aircraft.mtom_kg", 40, "or 10 kg"),
    (BUSY, "aircraft.cruise_speed_mps", 200, "design as it was verified"),
    (BUSY, "aircraft.reduced_impact_speed_mps", None, "armed and serviceable"),
    (BUSY, "dis", 60, "Integrity Score of at least 75."),
    (BUSY, "cs", 1, "Containment Score of at least 1.7."),
    (BUSY, "hold_to_design", False, "enough only with that score"),
    (BUSY, "ground.density_per_km2", 900, "no more than 400 people"),
    (BUSY, "ground.sheltered_share", 0, "80% of the people overflown"),
    (BUSY, "adjacent.density_per_km2", 40_000, "no more than 20,000 people"),
    (BUSY, "adjacent.sheltered_share", 0, "70% of the people in the adjacent"),
    (BUSY, "adjacent.tec", 2, "adjacent airspace must be no busier than this: Uncontrolled"),
    (BUSY, "tec", 2, "Stay in this airspace: Uncontrolled"),
    (BUSY, "verified_daa_tcr", 1, "on-board system that is verified for TCR 2"),
    (BUSY, "verified_for_bvlos", False, "design as it was verified"),
    (BUSY, "people_on_board", True, "Carry no people"),
    (BUSY, "explosive_auw_kg", 1, "dangerous goods or explosives"),
    (BUSY, "other_uas.count", 30, "no more than 3 UAS"),
    (BUSY, "other_uas.dimension_m", 3, "of up to 1 m"),
    (BUSY, "other_uas.speed_mps", 80, "up to 10 m/s"),
    (BUSY, "other_uas.area_km2", 0.1, "at least 1 km²"),
    (BUSY, "other_uas.height_m", 10, "100 m of height"),
    (BUSY, "other_uas.same_operator", False, "one operator"),
    (BUSY, "other_uas.worst_p_cat", 0.01, "P_cat of at most 1\u00a0×\u00a010⁻⁴"),
    (BUSY, "other_uas.residual_factor", 1, "no more than 2% of their collisions"),
    (BUSY, "answers.collisions", {}, "apart by coordination"),
    (BUSY, "answers.mdar", {}, "de-confliction scheme"),
    (BUSY, "answers.arms", {"M.1": CLAIMS["M.1"]}, "Time of exposure; Day and time"),
    (BUSY, "answers.arms", BUSY["answers"]["arms"] | {"M.1": CLAIMS["M.1"] | {"minutes": 60}}, "10 minutes"),
    (BUSY, "answers.operational", READY | {"A.1": {"met": False}}, "training, procedures and organisation"),
    (ARMED, "explosives_contained", False, "2 kg of munitions, inside their blast containment"),
    (IN_SIGHT | {"verified_for_bvlos": False}, "flight_mode", "bvlos", "in sight of the pilot."),
    (IN_SIGHT, "answers.mdar", DETECTS | {"MY.2": {"used": True}}, "observers watch for traffic"),
    (IN_SIGHT, "answers.mdar", DETECTS | {"MY.3": {"used": True}}, "delay under 3 seconds"),
    (IN_SIGHT, "other_uas", OTHERS | {"count": 5000}, "no other unmanned aircraft"),
    (mission(tec=7, flight_mode="bvlos"), "answers.mdar", {}, "the external service"),
    (PASSING_OVER, "ground.short_exposure.minutes", 9, "no more than 5 minutes"),
    (PASSING_OVER, "ground.short_exposure.peak_density_per_km2", 2000, "up to 900 people"),
    (PASSING_OVER, "ground.short_exposure.flight_minutes", 20, "at least 40 minutes"),
    (PASSING_OVER, "ground.short_exposure.includes_take_off_or_landing", True, "neither take off nor land"),
]  # fmt: skip


def changed(data, path, value):
    key, _, rest = path.partition(".")
    return data | {key: changed(data[key], rest, value) if rest else value}


def bounds(result):
    return {limit["subject"]: limit["bound"] for limit in result["typed_limits"]}


@pytest.mark.parametrize(("data", "path", "worse", "words"), FLIPS, ids=[flip[1] for flip in FLIPS])
def test_what_can_flip_the_verdict_is_in_a_limit(data, path, worse, words):
    result = assess(data)

    assert result["verdict"] == "acceptable"
    assert assess(changed(data, path, worse))["verdict"] != "acceptable"
    assert any(words in limit for limit in result["limits"])
    assert result["limits"] == [limit["text"] for limit in result["typed_limits"]]


def test_no_input_is_left_out_of_those_flips():
    parts = {"": MissionInputs, "ground.": Ground, "adjacent.": Adjacent, "other_uas.": OtherUas}
    fields = {prefix + name for prefix, model in parts.items() for name in model.model_fields}
    of_the_nation = {"policy", "p_kill"}
    acting_through_answers = {
        "arms",
        "domain_scores",
        "failed_operational_areas",
        "uses_observers",
        "dangerous_goods_classes",
    }

    untried = {name for name in fields if not any(f"{path}.".startswith(f"{name}.") for _, path, *_ in FLIPS)}

    assert untried == of_the_nation | acting_through_answers


def test_an_assessed_density_is_never_rounded_below_itself():
    result = assess(mission(adjacent={"density_per_km2": 34_177.3, "tec": 8}))

    assert "The adjacent area must have no more than 34,180 people per km²." in result["limits"]


slack = st.sampled_from([1e-9, 1e-6, 1e-4, 0.3])


@given(st.floats(20, 99), st.floats(0, 2), slack, slack, st.sampled_from([True, False, "where_needed"]))
def test_limits_admit_what_was_assessed_and_only_what_passes(dis, cs, spare, spare_nearby, hold):
    edge = 1 / ((0.0175 * 2 + 3.2858) * 2**2 * 0.1 * math.exp(-0.069 * dis))
    density = edge * (1 - spare)
    nearby = (edge if hold else density) * 10**cs * (1 - spare_nearby)

    def flown(density, nearby, dis):
        adjacent = {"density_per_km2": nearby, "tec": 8}
        return assess(mission(density, adjacent=adjacent, hold_to_design=hold, **design(dis, cs)))

    result = flown(density, nearby, dis)
    limit = bounds(result)

    assert result["verdict"] == "acceptable"
    assert density <= limit["density"] <= density * 1.001
    assert nearby <= limit["adjacent_density"] <= nearby * 1.001
    assert dis >= limit["assurance"] >= dis * 0.999
    for overflown in (density, limit["density"]):
        assert flown(overflown, limit["adjacent_density"], limit["assurance"])["verdict"] == "acceptable"
