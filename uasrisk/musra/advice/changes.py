"""A change to a mission, and a plan: some changes, with what the engine made of them."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from uasrisk.musra import air, scores
from uasrisk.musra.advice.repairs import Repair
from uasrisk.musra.mission import MissionAssessment, Requirement, Verdict
from uasrisk.musra.scenario import Ground, MissionInputs
from uasrisk.trace import Record

Kind = Literal[
    "operational_area",
    "mitigations",
    "detect_and_avoid",
    "airspace",
    "adjacent_airspace",
    "fly_alone",
    "density",
    "adjacent_density",
    "parachute",
]


class Change(Record):
    kind: Kind
    key: str
    """Tells it from the other changes that one mission is offered."""
    title: str
    detail: str
    effort: float
    """Our own rough measure, which only ranks plans. Turning one "no" into a "yes" is 2."""
    value: float = 0
    """The TEC, the people per km² or the impact speed in m/s, for the kinds that set one."""
    repairs: list[Repair] = []

    def applied_to(self, inputs: MissionInputs) -> MissionInputs:
        evidenced = {key: list(numbers) for key, numbers in inputs.answers.evidenced.items()}
        sheets: dict[str, Any] = {"evidenced": evidenced}
        for repair in self.repairs:
            answers = sheets.setdefault(repair.checklist, dict(getattr(inputs.answers, repair.checklist)))
            answers[repair.number] = repair.answer
            if repair.needs_file:
                evidenced[repair.checklist].append(repair.number)
        return inputs.model_copy(
            update={"answers": inputs.answers.model_copy(update=sheets), **self._description(inputs)}
        )

    def _description(self, inputs: MissionInputs) -> dict[str, Any]:
        match self.kind:
            case "airspace":
                return {"tec": int(self.value)}
            case "adjacent_airspace":
                return {"adjacent": inputs.adjacent.model_copy(update={"tec": int(self.value)})}
            case "fly_alone":
                return {"other_uas": None}
            case "density":
                share = inputs.ground.sheltered_share
                return {"ground": Ground(density_per_km2=self.value, sheltered_share=share)}
            case "adjacent_density":
                return {"adjacent": inputs.adjacent.model_copy(update={"density_per_km2": self.value})}
            case "parachute":
                speed = {"reduced_impact_speed_mps": self.value}
                return {"aircraft": inputs.aircraft.model_copy(update=speed)}
        return {}


class Plan(Record):
    changes: list[Change]
    verdict: Verdict
    final_tcr: int
    requirements: list[Requirement]

    @classmethod
    def of(cls, changes: Iterable[Change], result: MissionAssessment) -> Self:
        return cls(
            changes=list(changes),
            verdict=result.verdict,
            final_tcr=result.final_tcr,
            requirements=result.requirements,
        )

    @property
    def keys(self) -> set[str]:
        return {change.key for change in self.changes}

    @property
    def effort(self) -> float:
        return sum(change.effort for change in self.changes)

    @property
    def repairs(self) -> list[Repair]:
        return [repair for change in self.changes for repair in change.repairs]

    def change(self, kind: Kind) -> Change | None:
        return next((change for change in self.changes if change.kind == kind), None)


def applied(changes: Iterable[Change], inputs: MissionInputs) -> MissionInputs:
    for change in changes:
        inputs = change.applied_to(inputs)
    return inputs


def judged_p_exit(inputs: MissionInputs, result: MissionAssessment) -> float:
    """The chance of leaving the volume that equation 8 set against what the surroundings allow."""
    required_p_cat = min(result.p_cat_ground or 1, air.P_CAT_AIR[result.final_tcr])
    return scores.p_exit(result.p_cat if result.held_to_design else required_p_cat, inputs.cs)


def effort_of(repairs: Iterable[Repair]) -> float:
    """A blank question must be answered anyway, so it weighs far less than a "no"."""
    return sum(2 if repair.reverses else 0.25 for repair in repairs)


def listed(repairs: list[Repair]) -> str:
    return f"These must hold: {', '.join(repair.number for repair in repairs)}.{files_needed(repairs)}"


def files_needed(repairs: list[Repair]) -> str:
    numbers = ", ".join(repair.number for repair in repairs if repair.needs_file)
    return f" Evidence must be attached to {numbers}." if numbers else ""
