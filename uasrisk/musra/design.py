"""Steps A to C in one: from a design's checklist answers to its scores and envelope."""

from collections.abc import Mapping

from uasrisk.checklist import Answers, Mark, total
from uasrisk.inputs import InputError
from uasrisk.musra import EDITION
from uasrisk.musra.checklists import DAA, DESIGN_CHECKLISTS
from uasrisk.musra.containment import containment_score
from uasrisk.musra.dis import Dis, DisInputs, score_design
from uasrisk.musra.domains import BLOCKS, Propulsion
from uasrisk.musra.envelope import Envelope, EnvelopeInputs, operating_envelope
from uasrisk.musra.impact import Aircraft, Airframe
from uasrisk.musra.policy import Policy, UnderPolicy
from uasrisk.musra.rules import BLOCK_BASE_AND_FACTOR, assurance, mass_class
from uasrisk.trace import Result, Trace, Value

Marks = Mapping[str, Mark]


class DesignInputs(UnderPolicy):
    aircraft: Airframe
    propulsion: Propulsion
    has_daa: bool = False
    answers: dict[str, Answers]
    """By checklist: `diac`, `declarations`, `cac` and `daa`."""


class DesignAssessment(Result):
    edition: str = EDITION
    dis: float
    cs: float
    verified_daa_tcr: int
    """The highest TCR at which the on-board system may be relied on; 1 where there is none."""
    verified_for_bvlos: bool
    """Question 5.1 asks less of a control station that is meant for line of sight only."""
    aircraft: Aircraft
    question_scores: dict[str, float]
    unanswered: list[str]
    bars_to_approval: list[str]
    score: Dis
    envelope: Envelope


def design_facts(mtom_kg: float, propulsion: str, has_daa: bool, policy: Policy) -> dict[str, Value]:
    """What decides which questions a design is asked."""
    return {
        "mass_class": mass_class(mtom_kg),
        "propulsion": propulsion,
        "has_daa": has_daa,
        "detection_percent": policy.detection_percent,
    }


def assess_design(inputs: DesignInputs) -> DesignAssessment:
    trace, marks = Trace(), _mark(inputs)
    question_scores = _question_scores(marks["diac"], inputs.aircraft.mtom_kg, trace)
    score = score_design(_dis_inputs(inputs, question_scores, marks))
    trace.steps += score.trace[:-1]  # The envelope's working opens with the same step, P_cat.
    cs = containment_score(marks["cac"], trace)
    verified_daa_tcr = _verified_daa_tcr(marks["daa"], trace)
    reduced_speed = marks["declarations"]["A.3.2"].values.get("speed_mps")
    aircraft = Aircraft.parse(inputs.aircraft.model_dump() | {"reduced_impact_speed_mps": reduced_speed})
    envelope = operating_envelope(
        EnvelopeInputs(aircraft=aircraft, dis=score.dis, cs=cs, policy=inputs.policy)
    )
    unanswered = [number for sheet in marks.values() for number, mark in sheet.items() if not mark.complete]
    return DesignAssessment(
        dis=score.dis,
        cs=cs,
        verified_daa_tcr=verified_daa_tcr,
        verified_for_bvlos=marks["diac"]["5.1"].values.get("flown") == "bvlos",
        aircraft=aircraft,
        question_scores=question_scores,
        unanswered=unanswered,
        bars_to_approval=score.bars_to_approval
        + (["Some questions are not answered."] if unanswered else []),
        score=score,
        envelope=envelope,
        trace=trace.steps + envelope.trace,
        notes=score.notes + envelope.notes,
    )


def _mark(inputs: DesignInputs) -> dict[str, dict[str, Mark]]:
    facts = design_facts(inputs.aircraft.mtom_kg, inputs.propulsion, inputs.has_daa, inputs.policy)
    marks = {}
    for checklist in DESIGN_CHECKLISTS:
        try:
            marks[checklist.key] = checklist.mark(inputs.answers.get(checklist.key, {}), facts)
        except InputError as error:
            raise error.under("answers", checklist.key) from None
    if unknown := sorted(inputs.answers.keys() - marks.keys()):
        raise InputError(f"answers.{unknown[0]}", "This checklist is not known")
    return marks


def _question_scores(marks: Marks, mtom_kg: float, trace: Trace) -> dict[str, float]:
    scores = {number: mark.score for number, mark in marks.items()}
    if mass_class(mtom_kg) == "heavy":
        return scores
    base, factor = BLOCK_BASE_AND_FACTOR[mass_class(mtom_kg)]
    for block, numbers in BLOCKS.items():
        points = total(*(scores.pop(number) for number in numbers))
        answered = all(marks[number].complete for number in numbers)
        scores[block] = trace.step(
            f"Questions {numbers[0]} to {numbers[-1]}",
            min(7.5, total(base, factor * points)) if answered else 0.0,
            formula="base + factor × points, once all three are answered",
            source="MUSRA C.1.1, domain 10",
            rounding="down",
            base=base,
            factor=factor,
            points=points,
        )
    return scores


def _dis_inputs(inputs: DesignInputs, scores: dict[str, float], marks: Mapping[str, Marks]) -> DisInputs:
    diac, fault_tree = marks["diac"], marks["declarations"]["P.3"]
    counts = {key: int(value) for key, value in fault_tree.values.items() if key != "done"}
    return DisInputs.parse(
        {
            "mtom_kg": inputs.aircraft.mtom_kg,
            "propulsion": inputs.propulsion,
            "policy": inputs.policy,
            "scores": scores,
            "fta_done": fault_tree.values.get("done", False),
            **(counts if fault_tree.complete else {}),
            "declared_p_cat": marks["declarations"]["P.4"].values.get("p_cat"),
            "e3_limitations_in_place": diac["8.3"].values.get("limitations_in_place", False),
            "software_assurance": assurance(diac["10.sw"].values if "10.sw" in diac else {}),
            "hardware_assurance": assurance(diac["10.hw"].values if "10.hw" in diac else {}),
        }
    )


def _verified_daa_tcr(marks: Marks, trace: Trace) -> int:
    if not marks:
        return 1
    low, medium = (all(marks[q.number].holds for q in section.questions) for section in DAA.sections)
    return trace.step(
        "Highest TCR for the on-board detect-and-avoid system",
        3 if medium else 2 if low else 1,
        formula="3 when MO.1 to MO.7 all hold; 2 when MY.5 to MY.10 all hold",
        source="MUSRA Table 17",
        low_performance_met=low,
        medium_performance_met=medium,
    )
