"""The Design and Integrity Score: question scores, then corrections, penalties and caps (MUSRA C.1)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from uasrisk.checklist import Facts, total
from uasrisk.display import show
from uasrisk.inputs import InputError, Probability, Problem
from uasrisk.musra import working
from uasrisk.musra.checklists import DIAC
from uasrisk.musra.domains import BLOCKS, DOMAIN_MAXIMA, DOMAIN_TITLES, Propulsion, corrected, domain_scores
from uasrisk.musra.impact import Mass
from uasrisk.musra.operations import operational_dis
from uasrisk.musra.policy import OperationalArea, UnderPolicy
from uasrisk.musra.rules import Assurance, mass_class
from uasrisk.musra.scores import required_dis
from uasrisk.trace import Record, Result, Trace

CORRECTIONS = {
    1: "No quality system, or no usable flight manual",
    2: "No configuration management",
    3: "Weak human-machine interface",
    4: "Weak evidence of structural integrity",
    5: "Weak evidence of propulsion integrity",
    6: "Electromagnetic effects not dealt with",
    7: "No fault tree analysis",
    8: "Weak software or hardware assurance",
    9: "Weak instructions for continued airworthiness",
}
PROVISIONAL_MATRIX_NOTE = (
    "This score uses provisional correction factors. MUSRA's Figure 6 was not available, so all but one of its "
    "cells are Skycase's own choice until the national policy replaces them."
)
_ASSURANCE_PENALTIES = {"adequate": 0, "lower": 10, "none": 25}


class DisInputs(UnderPolicy):
    mtom_kg: Mass
    propulsion: Propulsion
    scores: dict[str, float]
    """By question number, with domain 10 as the blocks `10.sw` and `10.hw`. What is left out scores 0."""
    fta_done: bool = False
    declared_p_cat: Probability | None = None
    critical_systems: Annotated[int, Field(ge=1, le=1000)] | None = None
    non_redundant_systems: Annotated[int, Field(ge=0, le=1000)] | None = None
    e3_limitations_in_place: bool = False
    software_assurance: Assurance = "none"
    hardware_assurance: Assurance = "none"
    failed_operational_areas: list[OperationalArea] = []

    def score(self, *numbers: str) -> float:
        return total(*(self.scores.get(number, 0) for number in numbers))

    def is_asked(self, number: str) -> bool:
        return number in BLOCKS or DIAC.questions[number].asked(self._facts)

    @property
    def _facts(self) -> Facts:
        return {"propulsion": self.propulsion, "mass_class": mass_class(self.mtom_kg)}

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        problems = [Problem(f"scores.{n}", fault) for n in self.scores if (fault := self._fault(n))]
        if self.non_redundant_systems is not None and self.non_redundant_systems > (
            self.critical_systems or 0
        ):
            problems.append(Problem("non_redundant_systems", "This cannot be more than critical_systems"))
        if problems:
            raise InputError.of(problems)
        return self

    def _fault(self, number: str) -> str:
        question = DIAC.questions.get(number)
        if question is None:
            return "This question is not known"
        if any(number in parts for parts in BLOCKS.values()):
            return "Give domain 10 as the blocks 10.sw and 10.hw"
        if not self.is_asked(number):
            return f"This question does not apply to {self.propulsion} propulsion"
        lowest = question.mark({}, self._facts).score
        if not lowest <= self.scores[number] <= question.maximum:
            return f"The score must be from {lowest:g} to {question.maximum:g}"
        return ""


class Domain(Record):
    number: int
    title: str
    maximum: float
    initial: float
    corrected: float


class Adjustment(Record):
    """A penalty, with the points that it takes, or a cap, with the score that it allows."""

    number: int
    reason: str
    points: float


class Dis(Result):
    domains: list[Domain]
    initial_score: float
    corrections: list[int]
    corrected_score: float
    penalties: list[Adjustment]
    penalty_points: float
    caps: list[Adjustment]
    operational_loss: float
    dis: float
    p_cat: float
    provisional_matrix_used: bool
    bars_to_approval: list[str]


def score_design(inputs: DisInputs) -> Dis:
    trace = Trace()
    initial = domain_scores(inputs.scores, inputs.propulsion)
    initial_score = trace.step(
        "Initial score",
        total(*initial),
        {f"domain_{number}": score for number, score in enumerate(initial, 1)},
        formula="Sum of the domain scores",
        source="MUSRA 2.3.1.1",
        rounding="down",
    )
    corrections = _corrections(inputs, initial)
    domains = _apply(corrections, initial, inputs, trace)
    corrected_score = total(*domains)
    penalties, caps = _penalties(inputs, trace), _caps(inputs, corrected_score, trace)
    penalty_points = total(*(penalty.points for penalty in penalties))
    lowest_cap = min((cap.points for cap in caps), default=100)
    verified = trace.step(
        "Design and Integrity Score (DIS)",
        max(0.0, min(total(corrected_score, -penalty_points), lowest_cap)),
        formula="DIS = max(0, min(corrected score − penalties, lowest cap))",
        source="MUSRA C.1.3",
        rounding="down",
        corrected_score=corrected_score,
        penalties=penalty_points,
        lowest_cap=lowest_cap,
    )
    dis = operational_dis(verified, domains, inputs.failed_operational_areas, inputs.policy, trace)
    p_cat = working.p_cat(dis, trace)
    if provisional := bool(corrections) and inputs.policy.design_matrix_provisional:
        trace.note(PROVISIONAL_MATRIX_NOTE)
    if inputs.fta_done and _lacks_fault_tree(inputs):
        trace.note("The fault tree analysis does not count, because no P_cat is declared with it.")
    return Dis(
        domains=[
            Domain(
                number=i + 1, title=title, maximum=DOMAIN_MAXIMA[i], initial=initial[i], corrected=domains[i]
            )
            for i, title in enumerate(DOMAIN_TITLES)
        ],
        initial_score=initial_score,
        corrections=corrections,
        corrected_score=corrected_score,
        penalties=penalties,
        penalty_points=penalty_points,
        caps=caps,
        operational_loss=verified - dis,
        dis=dis,
        p_cat=p_cat,
        provisional_matrix_used=provisional,
        bars_to_approval=_bars(inputs),
        trace=trace.steps,
        notes=trace.notes,
    )


def _corrections(inputs: DisInputs, domains: list[float]) -> list[int]:
    """C.1.2: each is judged on the initial scores."""
    score, domain, initial = inputs.score, dict(enumerate(domains, 1)), total(*domains)
    applies = {
        1: score("1.1") == 0 or score("11.1", "11.2") == 0,
        2: score("1.6") == 0,
        3: domain[5] < 2.5,
        4: domain[6] < 3 and initial > 35,
        5: domain[7] < 3,
        6: score("8.3") == 0 and not inputs.e3_limitations_in_place,
        7: _lacks_fault_tree(inputs) and initial > 50,
        8: min(score("10.sw"), score("10.hw")) < 6 and initial > 44,
        9: domain[11] < 5,
    }
    return [number for number, fires in applies.items() if fires]


def _apply(corrections: list[int], initial: list[float], inputs: DisInputs, trace: Trace) -> list[float]:
    rows, domains = [], initial
    for number in corrections:
        rows.append(row := inputs.policy.design_matrix[number - 1])
        domains = corrected(initial, rows)
        trace.step(
            f"After correction {number}: {CORRECTIONS[number]}",
            total(*domains),
            {f"factor_for_domain_{domain}": factor for domain, factor in enumerate(row, 1) if factor != 1},
            formula="Each positive domain score × its factor",
            source="MUSRA C.1.2",
            rounding="down",
        )
    return domains


def _penalties(inputs: DisInputs, trace: Trace) -> list[Adjustment]:
    """C.1.3, rows 1, 2 and 5 to 8."""
    score, heavy = inputs.score, mass_class(inputs.mtom_kg) == "heavy"
    rows = [
        (1, "Question 5.1 (human-machine interface) is under 1", 5 * (score("5.1") < 1)),
        (2, "Question 8.3 (electromagnetic effects) is under 2", 20 * (score("8.3") < 2)),
        (5, "Software assurance is too low", heavy * _ASSURANCE_PENALTIES[inputs.software_assurance]),
        (6, "Hardware assurance is too low", heavy * _ASSURANCE_PENALTIES[inputs.hardware_assurance]),
        (7, "Question 11.3 (maintenance manual) is 0", 10 * (score("11.3") == 0)),
        (8, "Questions 11.7 and 11.8 (occurrences) are under 1", 5 * (score("11.7", "11.8") < 1)),
    ]
    penalties = [Adjustment(number=n, reason=reason, points=points) for n, reason, points in rows if points]
    for penalty in penalties:
        trace.step(f"Penalty {penalty.number}", penalty.points, formula=penalty.reason, source="MUSRA C.1.3")
    return penalties


def _caps(inputs: DisInputs, corrected_score: float, trace: Trace) -> list[Adjustment]:
    """C.1.3, rows 3 and 4."""
    caps = []

    def cap(number: int, reason: str, points: float, formula: str, **values: float) -> None:
        caps.append(Adjustment(number=number, reason=reason, points=points))
        label = f"Cap {number}: {reason}"
        trace.step(label, points, values, formula=formula, source="MUSRA C.1.3", rounding="down")

    if _lacks_fault_tree(inputs):
        # Systems that nobody has counted are all taken to lack redundancy.
        counted = inputs.critical_systems is not None and inputs.non_redundant_systems is not None
        share = (inputs.non_redundant_systems or 0) / (inputs.critical_systems or 1) if counted else 1
        factor = {"heavy": 1, "under_150_kg": 1 / 2}.get(mass_class(inputs.mtom_kg), 1 / 8)
        formula = "100 − (20 + 60 × share of critical systems without redundancy) × class factor"
        cap(3, CORRECTIONS[7], 100 - (20 + 60 * share) * factor, formula, share=share, class_factor=factor)
    if inputs.declared_p_cat is None:
        if corrected_score > 66:
            cap(4, "No declared P_cat", 66, "A score above 66 needs a declared P_cat")
    elif (declared := inputs.declared_p_cat) > 1e-4:
        cap(4, "Declared P_cat", required_dis(declared), "−ln(10 × P_cat) / 0.069", declared_p_cat=declared)
    return caps


def _bars(inputs: DisInputs) -> list[str]:
    return [
        f"Question {number} ({question.title.lower()}) scores {show(inputs.score(number))}."
        for number, question in DIAC.questions.items()
        if number in inputs.policy.mandatory_questions
        and inputs.is_asked(number)
        and inputs.score(number) <= 0
    ]


def _lacks_fault_tree(inputs: DisInputs) -> bool:
    """C.1.3 asks for P_cat wherever a tree is claimed, so a tree without one is no tree."""
    return inputs.mtom_kg > 4 and not (inputs.fta_done and inputs.declared_p_cat is not None)
