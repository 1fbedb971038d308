"""How each of several verified designs fares on one mission."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self, TypeVar

from uasrisk.inputs import Inputs
from uasrisk.musra.advice.air_remedies import detect_and_avoid
from uasrisk.musra.advice.changes import Change, Plan, applied, effort_of, listed
from uasrisk.musra.advice.ground_remedies import parachute_checks
from uasrisk.musra.advice.mission import require_checklists
from uasrisk.musra.impact import Aircraft
from uasrisk.musra.mission import assess_mission
from uasrisk.musra.operations import earned_arms
from uasrisk.musra.scenario import MissionInputs

K = TypeVar("K")

_PROBE_SPEED_MPS = 1
_BEST_FIRST = ["acceptable", "not_acceptable", "out_of_scope"]


class VerifiedDesign(Inputs):
    """What a mission takes from a data sheet."""

    aircraft: Aircraft
    dis: float
    cs: float
    domain_scores: list[float]
    verified_daa_tcr: int
    verified_for_bvlos: bool = True


def rank(inputs: MissionInputs, designs: Mapping[K, VerifiedDesign]) -> list[tuple[K, Plan]]:
    """Those that pass first, and the widest margin of DIS first within each verdict.

    A plan's changes answer the questions that the design itself brings up, by its parachute or its
    detect-and-avoid system. Give `other_uas.dimension_m` for the other aircraft alone.
    """
    require_checklists(inputs)
    checks = list(_parachute_checks(inputs))
    plain, softened = _Marked.of(inputs, [], None), _Marked.of(inputs, checks, _PROBE_SPEED_MPS)
    plans = [
        (key, (softened if design.aircraft.reduced_impact_speed_mps else plain).plan(design))
        for key, design in designs.items()
    ]
    return sorted(plans, key=lambda each: (_BEST_FIRST.index(each[1].verdict), -_dis_margin(each[1])))


@dataclass(frozen=True)
class _Marked:
    """A mission with its two long checklists marked once, which is nearly all of an assessment's work."""

    inputs: MissionInputs
    unmarked: MissionInputs
    changes: list[Change]
    credits_parachute: bool

    @classmethod
    def of(cls, inputs: MissionInputs, changes: list[Change], reduced_speed_mps: float | None) -> Self:
        """A light aircraft earns every credit that the answers allow, so its result shows which those are."""
        inputs = applied(changes, inputs)
        probe = inputs.aircraft.model_copy(
            update={"mtom_kg": 1, "reduced_impact_speed_mps": reduced_speed_mps}
        )
        result, answers = assess_mission(inputs.model_copy(update={"aircraft": probe})), inputs.answers
        marked: dict[str, object] = {
            "answers": answers.model_copy(update={"operational": None, "arms": None}),
            "failed_operational_areas": result.failed_operational_areas,
            "arms": earned_arms(answers.arms or {}, inputs.tec, inputs.policy, answers.evidenced.get("arms")),
        }
        for area, factor in (("ground", result.shelter_factor), ("adjacent", result.adjacent_shelter_factor)):
            if not factor:
                marked[area] = getattr(inputs, area).model_copy(update={"sheltered_share": 0})
        return cls(inputs.model_copy(update=marked), inputs, changes, result.energy_reduction > 0)

    def plan(self, design: VerifiedDesign) -> Plan:
        flown = _flown_with(self.inputs, design)
        if not self.credits_parachute:
            unaided = design.aircraft.model_copy(update={"reduced_impact_speed_mps": None})
            flown = flown.model_copy(update={"aircraft": unaided})
        result = assess_mission(flown)
        detects_more = design.verified_daa_tcr > self.inputs.verified_daa_tcr
        if detects_more and (more := list(detect_and_avoid(flown, result))):
            # A new answer on detection can show that an operational question applies, so all are marked again.
            whole = applied(more, _flown_with(self.unmarked, design))
            return Plan.of(self.changes + more, assess_mission(whole))
        return Plan.of(self.changes, result)


def _flown_with(inputs: MissionInputs, design: VerifiedDesign) -> MissionInputs:
    changed = dict(design)
    if others := inputs.other_uas:
        dimension_m = max(others.dimension_m, design.aircraft.dimension_m)
        changed["other_uas"] = others.model_copy(update={"dimension_m": dimension_m})
    return inputs.model_copy(update=changed)


def _parachute_checks(inputs: MissionInputs) -> Iterator[Change]:
    if repairs := parachute_checks(inputs):
        yield Change(
            kind="operational_area",
            key="parachute_checks",
            title="Meet the checks on its parachute",
            detail=listed(repairs),
            effort=effort_of(repairs),
            repairs=repairs,
        )


def _dis_margin(plan: Plan) -> float:
    return next(requirement.margin or 0 for requirement in plan.requirements if requirement.key == "dis")
