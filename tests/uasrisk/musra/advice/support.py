"""Missions as plain data, and advice applied to them without the library's help."""

from copy import deepcopy

from hypothesis import strategies as st

from uasrisk.calculators import CALCULATORS
from uasrisk.musra import operations
from uasrisk.musra.checklists import ARMS, MDAR, OPERATIONAL
from uasrisk.musra.domains import DOMAIN_MAXIMA
from uasrisk.musra.examples import best_answers
from uasrisk.musra.policy import DEFAULT_POLICY

assess = CALCULATORS["musra-mission"]

AIRCRAFT = {"type": "fixed_wing", "mtom_kg": 10, "dimension_m": 2, "cruise_speed_mps": 20}
_PLAIN, _LOADED = (
    best_answers(OPERATIONAL, dict.fromkeys(OPERATIONAL.facts, fact)) for fact in (False, True)
)
READY = {number: _PLAIN.get(number, {}) | answer for number, answer in _LOADED.items()}
CLAIMS = best_answers(ARMS, operations.arms_facts(4, DEFAULT_POLICY))
DETECTS = best_answers(MDAR, operations.mdar_facts(3, DEFAULT_POLICY))
SWARM = {
    "count": 3,
    "dimension_m": 1,
    "speed_mps": 10,
    "area_km2": 400,
    "height_m": 500,
    "same_operator": False,
}


def design(dis=80, cs=4, daa=1, **aircraft):
    return {
        "aircraft": AIRCRAFT | aircraft,
        "dis": dis,
        "cs": cs,
        "domain_scores": [top * dis / 100 for top in DOMAIN_MAXIMA],
        "verified_daa_tcr": daa,
    }


def mission(density=10, tec=8, operational=READY, arms=None, mdar=DETECTS, **changes):
    described = {
        "ground": {"density_per_km2": density},
        "adjacent": {"density_per_km2": 10, "tec": 8},
        "tec": tec,
        "flight_mode": "vlos",
        "answers": {"operational": operational, "arms": arms or {}, "mdar": mdar},
    }
    return design() | described | changes


def after(data, changes):
    data = deepcopy(data)
    for change in changes:
        for repair in change.repairs:
            own_words = {k: "My words" for k in repair.open if isinstance(repair.answer[k], str)}
            data["answers"][repair.checklist][repair.number] = repair.answer | own_words
            if repair.needs_file:
                data["answers"]["evidenced"][repair.checklist].append(repair.number)
        match change.kind:
            case "airspace":
                data["tec"] = int(change.value)
            case "adjacent_airspace":
                data["adjacent"]["tec"] = int(change.value)
            case "fly_alone":
                data["other_uas"] = None
            case "density":
                data["ground"] |= {"density_per_km2": change.value, "short_exposure": None}
            case "adjacent_density":
                data["adjacent"]["density_per_km2"] = change.value
            case "parachute":
                data["aircraft"]["reduced_impact_speed_mps"] = change.value
    return data


def _some(draw, answers, most):
    return draw(st.sets(st.sampled_from(sorted(answers)), max_size=most))


densities = st.floats(-1, 4.3).map(lambda power: 10**power)
designs = st.builds(
    design,
    dis=st.integers(20, 100),
    cs=st.integers(0, 6),
    daa=st.integers(1, 3),
    mtom_kg=st.sampled_from([1, 6, 20, 200]),
    dimension_m=st.sampled_from([0.5, 2, 6]),
    reduced_impact_speed_mps=st.sampled_from([None, None, 4.5]),
)


@st.composite
def missions(draw):
    blank, denied, undetected = _some(draw, READY, 3), _some(draw, READY, 3), _some(draw, DETECTS, 10)
    operational = {
        n: dict.fromkeys(a, False) if n in denied else a for n, a in READY.items() if n not in blank
    }
    arms = {
        n: CLAIMS[n] | {"points": draw(st.sampled_from([0, 2.5, 6]))} for n in sorted(_some(draw, CLAIMS, 3))
    }
    density = draw(densities)
    data = mission(
        density,
        draw(st.integers(1, 8)),
        operational,
        arms,
        {number: answer for number, answer in DETECTS.items() if number not in undetected},
        adjacent={"density_per_km2": draw(densities), "tec": draw(st.integers(1, 8))},
        flight_mode=draw(st.sampled_from(["vlos", "bvlos"])),
        other_uas=draw(st.sampled_from([None, None, SWARM])),
        policy={"p_kill": draw(st.sampled_from([1e-6, 1e-7, 1e-5]))},
        **draw(designs),
        **draw(st.sampled_from([{}, {}, {}, {"explosive_auw_kg": 1, "explosives_contained": True}])),
    )
    if draw(st.booleans()):
        data["ground"]["sheltered_share"] = 0.8
    for number in _some(draw, dict.fromkeys(["B.3.1", "C.8"]), 2):
        operational[number] = {"met": False}
    for number in _some(draw, dict.fromkeys(["D.7", "F.1"]), 2):
        operational[number] = {"met": "not_applicable", "reason": "We have none"}
    data["uses_observers"] = draw(st.booleans())
    data["hold_to_design"] = draw(st.sampled_from([False, "where_needed"]))
    data["answers"]["evidenced"] = {
        key: sorted(answers.keys() - _some(draw, answers, 5))
        for key, answers in (("arms", CLAIMS), ("mdar", DETECTS), ("operational", READY))
        if draw(st.booleans())
    }
    if draw(st.booleans()):
        peak = {"peak_density_per_km2": density * 4, "minutes": draw(st.sampled_from([1, 30]))}
        data["ground"]["short_exposure"] = peak | {
            "flight_minutes": 60,
            "includes_take_off_or_landing": False,
        }
    return data
