"""Claims and verdicts, and what each adds up to."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.checklists import selectors as checklists
from apps.checklists.entries import Entry, Line, Part, QuestionKey, engine_answers, in_words, lines
from apps.decisions.models import Assessment
from apps.verifications.claims import Claim, before_resubmission
from apps.verifications.models import Finding, FindingStatus, Review, Verification
from uasrisk.checklist import Answer, Item, Mark
from uasrisk.musra.component import ComponentAssessment, ComponentInputs, assess_component
from uasrisk.musra.design import DesignAssessment, DesignInputs, assess_design

CALCULATOR = "musra-design"
COMPONENT_CALCULATOR = "musra-component"

Result = DesignAssessment | ComponentAssessment


@dataclass(frozen=True)
class Compared:
    """One item in words. A value is empty where the item was not asked, or not reviewed."""

    text: str
    claimed: str
    verified: str


@dataclass(frozen=True)
class Verdict:
    """One question: the applicant's claim, and what the reviewer made of it."""

    entry: Entry
    review: Review | None
    findings: Sequence[Finding] = ()
    """Those on this question that are still to be closed. They hold drafts, so no page shows these."""

    @cached_property
    def judged(self) -> Claim | None:
        """The claim as the reviewer had it, if that was recorded."""
        return Claim.load(self.review.claim) if self.review and self.review.claim else None

    @cached_property
    def reviewed(self) -> bool:
        return self.review is not None and (
            self.review.answer_revision == self.answer_revision or self.explanation_changed
        )

    @cached_property
    def explanation_changed(self) -> bool:
        """Nothing else has, and a rescore stands. One above the claim does not: it may rest on the old words."""
        if self.review is None or self.review.accepted or self.judged is None:
            return False
        raised = self._mark_of(self.review.values).score > self.entry.mark.score
        return not raised and self.judged.differs_only_in_explanation(Claim.of(self.entry))

    @property
    def rescored(self) -> bool:
        return self.reviewed and self.review is not None and not self.review.accepted

    @property
    def version(self) -> int:
        return self.review.version if self.review else 0

    @property
    def unchanged(self) -> bool:
        carried_over = self.review is not None and self.review.carried_over
        return self.reviewed and carried_over and not self.explanation_changed

    @property
    def answer_revision(self) -> int:
        return self.entry.answer.revision if self.entry.answer else 0

    @cached_property
    def mark(self) -> Mark:
        """A claim counts for nothing until it is reviewed."""
        return self._mark_of(self.review.values if self.review and self.reviewed else {})

    @property
    def lines(self) -> list[Line]:
        return lines(self.entry.question, self.mark)

    @property
    def figures(self) -> list[Compared]:
        return self._compared(self.entry.declared_items)

    @property
    def differences(self) -> list[Compared]:
        claimed, verified = self.entry.mark.values, self.mark.values
        return self._compared(
            i for i in self.entry.question.items if claimed.get(i.key) != verified.get(i.key)
        )

    def _compared(self, items: Iterable[Item]) -> list[Compared]:
        sides = self.entry.mark.values, self.mark.values
        return [
            Compared(
                item.text, *(in_words(item, side[item.key]) if item.key in side else "" for side in sides)
            )
            for item in items
            if any(item.key in side for side in sides)
        ]

    def against_the_claim(self) -> dict[str, Any]:
        """For the audit trail, so that a verdict reads the same once the answer or the checklist has changed."""
        question, claim = self.entry.question, self.entry.mark
        scores = {"claimed_score": claim.score, "score": self.mark.score} if question.maximum else {}
        return {"claim": question.given(claim), **scores}

    @property
    def can_accept_in_bulk(self) -> bool:
        """Never a claim that a reviewer has doubted: by a finding, or by an earlier verdict, which may be lower."""
        return self.review is None and not self.findings and not self.why_a_reason_is_needed

    @property
    def why_a_reason_is_needed(self) -> str:
        """Empty when the claim can be accepted without comment."""
        entry = self.entry
        if any(item.needs_reason and item.key in entry.mark.values for item in entry.question.items):
            return "You set this figure, so say why."
        if entry.lacks_evidence:
            return "No evidence is attached, so say why you accept the claim."
        if fault := next(filter(None, (attachment.fault for attachment in entry.attachments)), ""):
            return f"A citation cannot be right. {fault} Say why you accept the claim."
        return ""

    def _mark_of(self, values: Answer) -> Mark:
        return self.entry.question.mark(values, self.entry.sheet.facts)


@dataclass(frozen=True)
class ReviewedPart:
    part: Part
    verdicts: list[Verdict]

    @property
    def reviewed(self) -> int:
        return sum(verdict.reviewed for verdict in self.verdicts)


def reviewed_parts(verification: Verification) -> list[ReviewedPart]:
    reviews = Review.objects.filter(answer__case=verification).select_related("reviewer")
    by_answer = {review.answer_id: review for review in reviews}
    unclosed = _unclosed_findings(verification)

    def verdict(entry: Entry) -> Verdict:
        return Verdict(entry, by_answer.get(entry.answer.pk) if entry.answer else None, unclosed[entry.key])

    return [ReviewedPart(part, list(map(verdict, part.entries))) for part in checklists.parts(verification)]


def verdicts(verification: Verification) -> list[Verdict]:
    return [verdict for part in reviewed_parts(verification) for verdict in part.verdicts]


def in_section(verification: Verification, checklist: str, section: str) -> list[Verdict]:
    wanted = checklist, section
    return [
        each for each in verdicts(verification) if (each.entry.checklist, each.entry.section.key) == wanted
    ]


def verdict_on(verification: Verification, checklist: str, number: str) -> Verdict:
    entry = checklists.entry(verification, checklist, number)
    review = Review.objects.filter(answer=entry.answer).first()
    return Verdict(entry, review, _unclosed_findings(verification)[entry.key])


def earlier_claims(verification: Verification, among: Iterable[Verdict]) -> dict[QuestionKey, Claim]:
    """Of those that have changed: the claim that was judged, or else the one that was sent before."""
    sent_before, earlier = before_resubmission(verification), {}
    for verdict in among:
        key, now = verdict.entry.key, Claim.of(verdict.entry)
        if different := [claim for claim in (verdict.judged, sent_before.get(key)) if claim and claim != now]:
            earlier[key] = different[0]
    return earlier


def verified_inputs(verification: Verification) -> dict[str, Any]:
    return _inputs(verification, ((verdict.entry, verdict.mark) for verdict in verdicts(verification)))


def calculator_for(verification: Verification) -> str:
    return COMPONENT_CALCULATOR if verification.is_component else CALCULATOR


def result_in(assessment: Assessment) -> dict[str, Any]:
    """A verification's assessment has one result, whichever calculator made it."""
    [result] = assessment.results.values()
    return dict(result)


def figures_in(assessment: Assessment) -> dict[str, Any]:
    """What other cases take from it, without the wording that an upgrade can change."""
    result = result_in(assessment)
    if COMPONENT_CALCULATOR in assessment.results:
        return dict(result["answers"])
    names = ("aircraft", "dis", "cs", "verified_daa_tcr", "verified_for_bvlos")
    domains = [domain["corrected"] for domain in result["score"]["domains"]]
    return {name: result[name] for name in names} | {"domain_scores": domains}


def contradictions(verification: Verification, result: Mapping[str, Any]) -> list[str]:
    """Between an aircraft's answers and its configuration's own figures."""
    fastest_mps = result.get("aircraft", {}).get("reduced_impact_speed_mps")
    slowest_mps = verification.configuration.parachute_min_sink_rate_mps
    if fastest_mps and slowest_mps and slowest_mps > fastest_mps:
        return [
            f"The configuration's slowest descent under its parachute is {slowest_mps:g} m/s, so it cannot land at "
            f"{fastest_mps:g} m/s, as question A.3.2 says."
        ]
    return []


def claimed(verification: Verification) -> DesignAssessment:
    """An aircraft's provisional score: what it would get if every claim were accepted."""
    return assess_design(DesignInputs.parse(_claimed_inputs(verification)))


def provisional(verification: Verification) -> Result:
    """As `claimed`, for an aircraft or a component."""
    return _assess(verification, _claimed_inputs(verification))


def verified(verification: Verification) -> Result:
    """What the verdicts add up to. A claim that has none earns nothing."""
    return _assess(verification, verified_inputs(verification))


def under_review(verification: Verification) -> Result:
    """The reviewer's running score: verdicts where there are some, and claims for the rest."""
    marks = ((v.entry, v.mark if v.reviewed else v.entry.mark) for v in verdicts(verification))
    return _assess(verification, _inputs(verification, marks))


def _unclosed_findings(verification: Verification) -> dict[QuestionKey, list[Finding]]:
    found: dict[QuestionKey, list[Finding]] = defaultdict(list)
    for finding in verification.findings.exclude(status=FindingStatus.CLOSED):
        found[finding.key].append(finding)
    return found


def _claimed_inputs(verification: Verification) -> dict[str, Any]:
    return _inputs(verification, ((entry, entry.mark) for entry in checklists.entries(verification)))


def _inputs(verification: Verification, marks: Iterable[tuple[Entry, Mark]]) -> dict[str, Any]:
    configuration, answers = verification.configuration, engine_answers(marks)
    policy = verification.policy.document["musra"]
    if verification.is_component:
        [answered] = answers.values()
        return {"kind": configuration.design.kind, "answers": answered, "policy": policy}
    return {
        "aircraft": configuration.airframe(),
        "propulsion": configuration.propulsion,
        "has_daa": configuration.has_daa,
        "answers": answers,
        "policy": policy,
    }


def _assess(verification: Verification, inputs: dict[str, Any]) -> Result:
    if verification.is_component:
        return assess_component(ComponentInputs.parse(inputs))
    return assess_design(DesignInputs.parse(inputs))
