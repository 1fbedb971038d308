"""A signer's ruling on its way to the worker. Until the worker has signed it there is no decision."""

from datetime import date
from typing import Any
from uuid import UUID

from django.dispatch import receiver

from apps.accounts import assurance
from apps.accounts.models import User
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.models import Case
from apps.cases.moves import Move
from apps.core.errors import ConflictError, require_text
from apps.decisions import selectors
from apps.decisions.models import Assessment, Decision, Outcome
from apps.jobs.models import Job
from apps.jobs.services import JobKind, retrying


def ruled_on(case: Case, assessment_id: UUID | str) -> Assessment:
    """The assessment that the signer read, provided that it is still the case's current one."""
    assessment = selectors.current_assessment(case)
    if assessment is None or str(assessment.pk) != str(assessment_id):
        raise ConflictError("The assessment that you read is not the current one. Read the case again.")
    return assessment


def request_signature(kind: JobKind, move: Move, case: Case, draft: Decision, **extra: Any) -> Job:
    """The caller began the move, and so holds the case's lock."""
    if draft.outcome == Outcome.REFUSED:
        require_text(reason=draft.reason)
    issuer = move.organisation(case)
    ruling = draft.snapshot(["outcome", "reason", "conditions", "valid_until", "assessment_id"])
    audit.record(Verb.SIGNATURE_REQUESTED, on=case, actor=draft.signer, organisation=issuer, after=ruling)
    return kind.enqueue(subject=case, organisation=issuer, actor=draft.signer, ruling=ruling, **extra)


@receiver(retrying)
def _confirm_retry(job: Job, actor: User, **kwargs: Any) -> None:
    """To try a failed signature again is to sign."""
    if "ruling" in job.payload:
        assurance.require_to_sign(actor)


def draft_from(job: Job, case: Case) -> Decision:
    ruling = job.payload["ruling"]
    signer: User = job.requested_by
    return Decision(
        signer=signer,
        assessment=ruled_on(case, ruling["assessment_id"]),
        outcome=ruling["outcome"],
        reason=ruling["reason"],
        conditions=ruling["conditions"],
        valid_until=date.fromisoformat(ruling["valid_until"]) if ruling["valid_until"] else None,
    )
