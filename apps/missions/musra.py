"""A mission as MUSRA sees it: the checklists that it is asked, and the calculator's input."""

from typing import Any

from apps.cases.models import Sheet
from apps.checklists import selectors as checklists
from apps.missions import ground
from apps.missions.models import Mission
from apps.verifications.data_sheet import DataSheet
from uasrisk.checklist import total
from uasrisk.musra import air, operations, scores
from uasrisk.musra.checklists import ARMS, MDAR, OPERATIONAL

CALCULATOR = "musra-mission"


def sheets(mission: Mission) -> list[Sheet]:
    policy, design = mission.policy.values.musra, mission.data_sheet
    facts = operations.operational_facts(
        shelter_claimed=bool(mission.sheltered_percent or mission.adjacent_sheltered_percent),
        other_uas=bool(mission.has_other_uas),
        dangerous_goods=bool(mission.has_dangerous_goods),
        energy_reduction=design.aircraft["reduced_impact_speed_mps"] is not None,
    )
    operational = Sheet(OPERATIONAL, facts)
    if mission.tec is None:
        return [operational]
    mdar = operations.mdar_checklist(air_risk(mission)["final_tcr"], mission.flight_mode, policy)
    return [
        Sheet(ARMS, operations.arms_facts(mission.tec, policy), optional=True),
        Sheet(mdar, operations.mdar_facts(design.verified_daa_tcr, policy)),
        operational,
    ]


def faults(mission: Mission) -> dict[str, str]:
    if mission.peak_density_per_km2 is None:
        return {}
    if mission.peak_density_per_km2 <= mission.density_per_km2:
        return {"peak_density_per_km2": "The denser ground must have a higher density than the rest."}
    if mission.peak_minutes > mission.flight_minutes:
        return {"peak_minutes": "This cannot be longer than the whole flight."}
    return {}


def air_risk(mission: Mission) -> dict[str, Any]:
    """The Traffic Conflict Risk before and after the mitigations claimed so far."""
    if mission.tec is None:
        return {}
    policy = mission.policy.values.musra
    claimed = dict(mission.answers.filter(checklist=ARMS.key).values_list("question", "values"))
    arms, initial = (
        total(*operations.earned_arms(claimed, mission.tec, policy).values()),
        policy.tcr(mission.tec),
    )
    return {"initial_tcr": initial, "arms": arms, "final_tcr": air.final_tcr(initial, arms, policy)}


def inputs(mission: Mission) -> dict[str, Any]:
    """The scores come from the verification's signed assessment, and from nowhere else."""
    design, answers = mission.data_sheet, checklists.answers(mission)
    figures = ground.required_figures(mission)
    return {
        "aircraft": design.aircraft,
        "dis": design.dis,
        "cs": design.cs,
        "domain_scores": design.domain_scores,
        "verified_daa_tcr": design.verified_daa_tcr,
        "ground": {
            "density_per_km2": figures.reference_density,
            "sheltered_share": (mission.sheltered_percent or 0) / 100,
            "short_exposure": figures.short_exposure,
        },
        "adjacent": {
            "density_per_km2": figures.adjacent_density,
            "sheltered_share": (mission.adjacent_sheltered_percent or 0) / 100,
            "tec": mission.adjacent_tec,
        },
        "tec": mission.tec,
        "flight_mode": mission.flight_mode,
        "people_on_board": mission.people_on_board,
        "dangerous_goods_classes": mission.dangerous_goods_classes,
        "explosive_auw_kg": mission.explosive_auw_kg or 0,
        "explosives_contained": bool(mission.explosives_contained),
        "other_uas": _other_uas(mission),
        "answers": {checklist.key: answers.get(checklist.key, {}) for checklist in (OPERATIONAL, ARMS, MDAR)},
        "policy": mission.policy.document["musra"],
    }


def _other_uas(mission: Mission) -> dict[str, Any] | None:
    if not mission.has_other_uas:
        return None
    other = mission.uas_least_reliable
    worst_dis = DataSheet.of(other).dis if other else 0
    return {
        "count": mission.uas_count,
        "dimension_m": max(mission.uas_dimension_m, mission.data_sheet.aircraft["dimension_m"]),
        "speed_mps": mission.uas_speed_mps,
        "area_km2": mission.uas_area_km2,
        "height_m": mission.uas_height_m,
        "same_operator": mission.uas_same_operator,
        "worst_p_cat": scores.p_cat(worst_dis) if mission.uas_same_operator else None,
        "residual_factor": mission.uas_residual_factor or 1,
    }
