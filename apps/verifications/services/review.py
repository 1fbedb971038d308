"""The reviewer's part."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.checklists import citations
from apps.checklists import selectors as checklists
from apps.checklists.services import QuestionKey, clean_values
from apps.core.errors import ConflictError, check_version, require_text
from apps.decisions import services as decisions
from apps.evidence.opened import opened_by
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.verifications import scoring
from apps.verifications.claims import Claim
from apps.verifications.models import (
    Finding,
    FindingStatus,
    Passage,
    Recommendation,
    Review,
    Severity,
    Verification,
)
from apps.verifications.scoring import Verdict
from apps.verifications.services import finding_files
from apps.verifications.workflow import Status, Workflow
from uasrisk.checklist import Given

_SENT = ("question", "text", "severity", "due_on", "passage_evidence", "passage_page", "passage_text")


@transaction.atomic
def start_review(*, actor: User, verification: Verification) -> Verification:
    verification = Workflow.START_REVIEW.begin(verification, actor)
    Workflow.START_REVIEW.finish(verification, actor, Verb.REVIEW_STARTED)
    return verification


@transaction.atomic
def review_question(
    *,
    actor: User,
    verification: Verification,
    key: QuestionKey,
    answer_revision: int,
    version: int,
    values: Mapping[str, Given] | None = None,
    reason: str = "",
) -> Verdict:
    """Accept the claim or, with `values`, rescore it. The revision and version are those that were read."""
    verification = Workflow.REVIEW.begin(verification, actor)
    verdict = scoring.verdict_on(verification, *key)
    if verdict.answer_revision != answer_revision:
        raise ConflictError("The applicant has changed this answer since you loaded it. Read it again.")
    check_version(version, verdict.version, verdict.review.reviewer if verdict.review else None)
    return _save_verdict(actor, verification, verdict, values, reason)


@transaction.atomic
def accept_remaining(
    *,
    actor: User,
    verification: Verification,
    checklist: str,
    section: str,
    revision: int,
    leave: Collection[str] = (),
) -> int:
    """Accept the section's claims that can be accepted in bulk, but for the numbers in `leave`. Return how many."""
    verification = Workflow.REVIEW.begin(verification, actor)
    if verification.revision != revision:
        raise ConflictError("The case has changed since you loaded this page. Reload it.")
    remaining = [
        verdict
        for verdict in scoring.in_section(verification, checklist, section)
        if verdict.can_accept_in_bulk and verdict.entry.question.number not in leave
    ]
    for verdict in remaining:
        _save_verdict(actor, verification, verdict, None, "", in_bulk=True)
    return len(remaining)


def raise_finding(
    *,
    actor: User,
    verification: Verification,
    text: str,
    key: QuestionKey | None = None,
    severity: str = "",
    due_on: date | None = None,
    passage: Passage | None = None,
    files: finding_files.Uploads = (),
) -> Finding:
    """The trail gets its words once it is sent."""
    stored = finding_files.store(actor, verification, Workflow.REVIEW, files)
    with transaction.atomic():
        verification = Workflow.REVIEW.begin(verification, actor)
        require_text(text=text)
        if key and key not in {entry.key for entry in checklists.entries(verification)}:
            raise ValidationError({"question": "This design is not asked that question."})
        if severity and severity not in Severity.values:
            raise ValidationError({"severity": f"Choose one of: {', '.join(Severity.values)}."})
        if due_on and due_on < timezone.localdate():
            raise ValidationError({"due_on": "This date has passed."})
        checklist, question = key or ("", "")
        finding = verification.findings.create(
            number=verification.findings.count() + 1,
            checklist=checklist,
            question=question,
            text=text,
            severity=severity,
            due_on=due_on,
            raised_by=actor,
            **(_marked(verification, passage) if passage else {}),
        )
        Workflow.REVIEW.finish(verification, actor, Verb.FINDING_RAISED, obj=finding)
        finding_files.link(actor, finding, stored)
    return finding


@transaction.atomic
def close_finding(*, actor: User, finding: Finding, reason: str = "") -> Finding:
    verification = Workflow.REVIEW.begin(finding.verification, actor)
    finding = finding.locked()
    if finding.status != FindingStatus.CLOSED:
        finding.status, finding.closing_reason = FindingStatus.CLOSED, reason
        finding.save()
        details = {"reason": reason} if finding.sent_at else {}
        Workflow.REVIEW.finish(verification, actor, Verb.FINDING_CLOSED, obj=finding, after=details)
    elif reason and reason != finding.closing_reason:
        raise ConflictError(f"{finding} is closed already, so your reason is not saved.")
    return finding


@transaction.atomic
def request_information(*, actor: User, verification: Verification) -> Verification:
    """Send the new findings, and open the answers to the applicant again."""
    verification = Workflow.REQUEST_INFORMATION.begin(verification, actor)
    if not (unsent := list(verification.findings.filter(status=FindingStatus.DRAFT))):
        raise ValidationError("Raise a finding first, so that the applicant knows what you need.")
    authority = Workflow.REQUEST_INFORMATION.organisation(verification)
    for finding in unsent:
        finding.status, finding.sent_at = FindingStatus.OPEN, timezone.now()
        finding.save()
        details = {name: value for name, value in finding.snapshot(_SENT).items() if value}
        audit.record(
            Verb.FINDING_SENT,
            on=verification,
            actor=actor,
            organisation=authority,
            obj=finding,
            after=details,
        )
    finding_files.send(actor, authority, unsent)
    _note_what_was_judged(verification)
    Workflow.REQUEST_INFORMATION.finish(
        verification, actor, Verb.INFORMATION_REQUESTED, after={"findings": len(unsent)}
    )
    return verification


@transaction.atomic
def recommend(
    *, actor: User, verification: Verification, recommendation: str, reason: str, conditions: str = ""
) -> Job:
    """Hand the case to an approver, once a worker has assessed the verdicts."""
    verification = Workflow.RECOMMEND.begin(verification, actor)
    require_text(reason=reason)
    if Recommendation(recommendation) == Recommendation.APPROVE:
        bars = unfinished_review(verification) or scoring.under_review(verification).bars_to_approval
        if bars:
            raise ValidationError(bars)
        citations.require_sound(checklists.entries(verification))
    verification.recommendation, verification.recommendation_reason = recommendation, reason
    verification.proposed_conditions, verification.recommended_by = conditions, actor
    verification.returned_because = ""
    details = verification.snapshot(["recommendation", "recommendation_reason", "proposed_conditions"])
    Workflow.RECOMMEND.finish(verification, actor, Verb.VERIFICATION_RECOMMENDED, after=details)
    return assess.enqueue(
        subject=verification, organisation=Workflow.RECOMMEND.organisation(verification), actor=actor
    )


def unfinished_review(verification: Verification) -> list[str]:
    unreviewed = sum(not verdict.reviewed for verdict in scoring.verdicts(verification))
    unclosed = verification.findings.exclude(status=FindingStatus.CLOSED).count()
    counts = {"Questions still to be reviewed": unreviewed, "Findings still to be closed": unclosed}
    return [f"{what}: {count}." for what, count in counts.items() if count]


@job_kind("verifications.assess", "Assessing the design", open_to=Action.REVIEW)
def assess(job: Job) -> None:
    verification = Verification.objects.get(pk=job.subject_id).locked()
    if verification.status != Status.RECOMMENDED:
        return
    basis = decisions.begin_assessing(verification)
    verification.save(update_fields=["policy"])
    inputs = {scoring.calculator_for(verification): scoring.verified_inputs(verification)}
    assessment = decisions.assess(verification, basis, inputs)
    result = scoring.result_in(assessment)
    audit.record(
        Verb.CASE_ASSESSED,
        on=verification,
        actor=job.requested_by,
        organisation=Workflow.RECOMMEND.organisation(verification),
        obj=assessment,
        after={name: result[name] for name in ("dis", "cs", "summary") if name in result},
    )


def _marked(verification: Verification, passage: Passage) -> dict[str, Any]:
    evidence = checklists.attached_evidence(verification).filter(pk=passage.evidence).first()
    if evidence is None:
        raise ValidationError({"passage": "The application cites no such file."})
    if not 1 <= passage.page <= (evidence.source.page_count or 0):
        raise ValidationError({"passage": f"{evidence} has no page {passage.page} that can be shown."})
    return {"passage_evidence": evidence, "passage_page": passage.page, "passage_text": passage.text}


def _note_what_was_judged(verification: Verification) -> None:
    """Verdicts of the first release lack it, and the answers are about to open."""
    for verdict in scoring.verdicts(verification):
        if verdict.review and verdict.reviewed and verdict.judged is None:
            verdict.review.claim = Claim.of(verdict.entry).dump()
            verdict.review.save(update_fields=["claim"])


def _save_verdict(
    actor: User,
    verification: Verification,
    verdict: Verdict,
    values: Mapping[str, Given] | None,
    reason: str,
    *,
    in_bulk: bool = False,
) -> Verdict:
    entry = verdict.entry
    if entry.answer is None:
        raise ConflictError("The applicant has not answered this question.")
    claim = entry.question.given(entry.mark)
    values = claim if values is None else clean_values(entry, values)
    if missing := entry.question.mark(values, entry.sheet.facts).missing:
        raise ValidationError(dict.fromkeys(missing, "Answer this too."))
    needed = verdict.why_a_reason_is_needed if values == claim else "Say why you rescore this question."
    if needed and not reason.strip():
        raise ValidationError({"reason": needed})
    review = verdict.review or Review(answer=entry.answer)
    fields = ["accepted", "values", "reason", "in_bulk", "pages_cited", "pages_opened"]
    before = review.snapshot(fields) if verdict.review else None
    review.accepted, review.values, review.reason, review.reviewer = values == claim, values, reason, actor
    review.answer_revision, review.version = entry.answer.revision, review.version + 1
    review.carried_over, review.in_bulk = False, in_bulk
    opened = opened_by(actor, entry.attachments)
    review.claim, review.pages_cited, review.pages_opened = Claim.of(entry).dump(), opened.cited, opened.seen
    review.save()
    verdict = Verdict(entry, review, verdict.findings)
    after = review.snapshot(fields) | verdict.against_the_claim()
    Workflow.REVIEW.finish(
        verification, actor, Verb.QUESTION_REVIEWED, obj=review, before=before, after=after
    )
    return verdict
