"""The range safety officer's part."""

from datetime import date, timedelta
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.cases import services as cases
from apps.cases.basis import announce
from apps.core.errors import ConflictError
from apps.decisions import signing
from apps.jobs.models import Job
from apps.ranges import engine, report
from apps.ranges.mission_sources import clearances_key
from apps.ranges.models import Clearance
from apps.ranges.services.preparation import require_current, tell_unit
from apps.ranges.verbs import RangeVerb
from apps.ranges.workflow import Status, Workflow

LONGEST_WITHOUT_REVIEW = timedelta(days=365)


def usual_review_date(clearance: Clearance) -> date:
    return min(clearance.mission.ends_on + timedelta(days=1), timezone.localdate() + LONGEST_WITHOUT_REVIEW)


@transaction.atomic
def clear(
    *,
    actor: User,
    clearance: Clearance,
    assessment: UUID,
    review_on: date,
    conditions: str = "",
    reason: str = "",
) -> Job:
    clearance.mission.locked()
    ruling = signing.begin(Workflow.CLEAR, clearance, actor, assessment, reason=reason)
    clearance, today = ruling.case, timezone.localdate()
    _require_safe(clearance)
    if not today < review_on <= today + LONGEST_WITHOUT_REVIEW:
        raise ValidationError({"review_on": "Choose a day after today, and at most a year from now."})
    # As a condition, the date is in the record that the signed file embeds.
    review = f"Review this clearance by {review_on.day} {review_on:%B %Y}, or when the design's configuration changes."
    ruling.draft.conditions = f"{conditions}\n{review}".strip()
    ruling.draft.valid_until = clearance.mission.ends_on
    return ruling.request_signature(sign, review_on=review_on)


@transaction.atomic
def refuse(*, actor: User, clearance: Clearance, assessment: UUID, reason: str) -> Job:
    return signing.begin(Workflow.REFUSE, clearance, actor, assessment, reason=reason).request_signature(sign)


@transaction.atomic
def send_back(*, actor: User, clearance: Clearance, reason: str) -> Clearance:
    clearance = cases.send_back(Workflow.SEND_BACK, actor=actor, case=clearance, reason=reason)
    tell_unit(clearance, actor, "was sent back")
    return clearance


@signing.signing_job("ranges.sign", "Signing the clearance")
def sign(job: Job) -> None:
    Clearance.objects.get(pk=job.subject_id).mission.locked()
    ruling = signing.resume(job, Clearance, Workflow.CLEAR, Workflow.REFUSE)
    clearance = ruling.case
    if ruling.grants:
        _require_safe(clearance)  # The range and the log can change while a job waits.
        clearance.verification = clearance.verification.holder
        vars(clearance).pop("data_sheet", None)
        clearance.review_on = date.fromisoformat(job.payload["review_on"])
    ruling.issue("pdf/range_clearance.html", report.for_document(clearance, ruling.draft.assessment))
    tell_unit(clearance, job.requested_by, f"is {clearance.status}")
    announce(clearances_key(clearance.mission))
    if ruling.grants:
        _supersede_earlier(clearance, job.requested_by)


def _require_safe(clearance: Clearance) -> None:
    if obstacles := engine.obstacles(clearance, require_current(clearance)):
        raise ConflictError(" ".join(["A sortie that fails its assessment cannot be cleared.", *obstacles]))


def _supersede_earlier(clearance: Clearance, signer: User) -> None:
    earlier = clearance.replaces
    while earlier:
        if (earlier := earlier.locked()).status == Status.CLEARED:
            earlier = Workflow.SUPERSEDE.begin(earlier, signer)
            Workflow.SUPERSEDE.finish(earlier, signer, RangeVerb.CLEARANCE_SUPERSEDED, obj=clearance)
        earlier = earlier.replaces
