"""An unsigned draft of the decision, for the approver to read first."""

from datetime import date
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts.models import User
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError, require_text
from apps.decisions import services as decisions
from apps.decisions import signing
from apps.decisions.models import Decision, Outcome
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.verifications import selectors
from apps.verifications.models import Verification
from apps.verifications.services import approval
from apps.verifications.workflow import Workflow

MOVES = {Outcome.APPROVED.value: Workflow.APPROVE, Outcome.REFUSED.value: Workflow.REFUSE}

_OUT_OF_DATE = "The case has moved on, or a later preview has taken this one's place."


@transaction.atomic
def request_preview(
    *,
    actor: User,
    verification: Verification,
    assessment: UUID,
    outcome: str = Outcome.APPROVED,
    valid_until: date | None = None,
    conditions: str = "",
    reason: str = "",
) -> Job:
    """Whatever would stop the signature stops its preview too."""
    if outcome not in MOVES:
        raise ValidationError({"outcome": f"Choose one of: {', '.join(MOVES)}."})
    terms = {"valid_until": valid_until, "conditions": conditions} if outcome == Outcome.APPROVED else {}
    ruling = signing.rehearse(MOVES[outcome], verification, actor, assessment, reason=reason, **terms)
    case, authority, asked = ruling.case, ruling.move.organisation(ruling.case), ruling.as_asked()
    if ruling.grants:
        approval.check_approval(case, ruling.draft)
    else:
        require_text(reason=reason)
    case.previews.filter(approver=actor).delete()
    preview = case.previews.create(approver=actor, assessment=ruling.draft.assessment)
    audit.record(Verb.DECISION_PREVIEWED, on=case, actor=actor, organisation=authority)
    return make.enqueue(subject=preview, organisation=authority, actor=actor, ruling=asked)


@job_kind("verifications.preview", "Making the draft PDF")
def make(job: Job) -> None:
    """Takes no lock on the case, so that a preview never holds up a signature."""
    from apps.decisions import pdf  # A slow import that the web server never needs.

    wanted = selectors.previews_visible_to(job.requested_by).filter(pk=job.subject_id)
    if (preview := wanted.first()) is None:
        raise ConflictError(_OUT_OF_DATE)
    case, draft = preview.verification, Decision(signer=preview.approver, **job.payload["ruling"])
    draft.valid_until = Decision._meta.get_field("valid_until").to_python(draft.valid_until)
    content = decisions.draft_pdf(
        draft,
        case=case,
        move=MOVES[draft.outcome],
        template=approval.TEMPLATE,
        context=approval.for_document(case, draft),
    )
    if not wanted.update(pdf=content, first_page=pdf.first_page(content)):
        raise ConflictError(_OUT_OF_DATE)
