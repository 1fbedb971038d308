import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum
from typing import Any, Protocol
from uuid import UUID

from celery import current_app
from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, InterfaceError, OperationalError, models, transaction
from django.dispatch import Signal
from django.utils import timezone

from apps.core.errors import ConflictError, UnavailableError
from apps.core.request_context import current_request_id, within_request
from apps.jobs.models import UNFINISHED, Job, JobStatus
from uasrisk.inputs import InputError

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
RESEND_AFTER = timedelta(seconds=settings.RESEND_AFTER_S)

retrying = Signal()
"""Sent with `job` and `actor` before a failed job is tried again. A receiver refuses by raising."""


class Actor(Protocol):
    pk: Any

    def organisations_where_allowed(self, action: Any) -> models.QuerySet[Any]: ...


@dataclass(frozen=True)
class JobKind:
    name: str
    title: str
    work: Callable[[Job], None]
    open_to: Enum | None = None
    """The right that lets anybody in the organisation try it again. Without one, the job is its requester's own act."""

    def enqueue(
        self, *, subject: models.Model, organisation: models.Model, actor: models.Model, **payload: Any
    ) -> Job:
        """Write the job in the caller's transaction, which holds the subject's lock, and send it on commit."""
        if waiting := Job.objects.filter(
            subject_id=subject.pk, kind=self.name, status__in=UNFINISHED
        ).first():
            return waiting
        job = Job.objects.create(
            kind=self.name,
            title=self.title,
            subject_id=subject.pk,
            organisation_id=organisation.pk,
            requested_by_id=actor.pk,
            request_id=current_request_id.get(),
            payload=payload,
        )
        _send_on_commit(job.pk)
        return job


_KINDS: dict[str, JobKind] = {}


def job_kind(
    name: str, title: str, *, open_to: Enum | None = None
) -> Callable[[Callable[[Job], None]], JobKind]:
    """Register a function as the work of one kind of job. An app's `tasks` module must import it."""

    def register(work: Callable[[Job], None]) -> JobKind:
        _KINDS[name] = JobKind(name, title, work, open_to)
        return _KINDS[name]

    return register


def run(job_id: UUID | str) -> None:
    """Safe to repeat: the work and the job's end commit together, under the job's row lock."""
    claimable = Job.objects.select_for_update(skip_locked=True).filter(pk=job_id, status__in=UNFINISHED)
    with transaction.atomic():
        if (job := claimable.first()) is None:
            return
        if job.attempts >= MAX_ATTEMPTS:
            _finish(job, f"The work was interrupted {MAX_ATTEMPTS} times.")
            return
        job.status, job.attempts = JobStatus.RUNNING, job.attempts + 1
        job.save(update_fields=["status", "attempts"])
    with transaction.atomic():
        if job := claimable.first():
            try:
                _finish(job, _attempt(job))
            except UnavailableError as error:  # Left unfinished, the job is resent by the sweeper.
                logger.exception("Job %s is held up", job.pk)
                if job.attempts >= MAX_ATTEMPTS:
                    _finish(job, str(error))


def may_retry(actor: Actor, job: Job) -> bool:
    if right := _right_to_retry(job):
        return actor.organisations_where_allowed(right).filter(pk=job.organisation_id).exists()
    return bool(actor.pk == job.requested_by_id)


@transaction.atomic
def retry(*, actor: Actor, job: Job) -> Job:
    """The job then runs in the name of `actor`."""
    if not may_retry(actor, job):
        right = _right_to_retry(job)
        who = f"somebody who may {right.value}" if right else "the person who started this"
        raise PermissionDenied(f"Only {who} can try it again.")
    if job.status != JobStatus.FAILED or (job := job.locked()).status != JobStatus.FAILED:
        raise ConflictError("Only a job that has failed can be tried again.")
    if Job.objects.filter(subject_id=job.subject_id, created_at__gt=job.created_at).exists():
        raise ConflictError("A later job has taken this one's place.")
    retrying.send(Job, job=job, actor=actor)
    job.status, job.attempts, job.error, job.finished_at = JobStatus.QUEUED, 0, "", None
    job.sent_at, job.requested_by_id = timezone.now(), actor.pk
    try:
        job.save()
    except IntegrityError:
        raise ConflictError("A later job has taken this one's place.") from None
    _send_on_commit(job.pk)
    return job


@transaction.atomic
def resend_lost() -> int:
    """Send again each overdue job that no worker holds: the broker lost it, or its worker died."""
    overdue = Job.objects.filter(status__in=UNFINISHED, sent_at__lt=timezone.now() - RESEND_AFTER)
    lost = list(overdue.select_for_update(skip_locked=True).values_list("pk", flat=True))
    Job.objects.filter(pk__in=lost).update(sent_at=timezone.now())
    for job_id in lost:
        _send_on_commit(job_id)
    return len(lost)


def _right_to_retry(job: Job) -> Enum | None:
    return _KINDS[job.kind].open_to if job.kind in _KINDS else None


def _attempt(job: Job) -> str:
    """Do the work, all or nothing, and return the reason if it failed."""
    try:
        with within_request(job.request_id), transaction.atomic():
            _KINDS[job.kind].work(job)
    except (InterfaceError, OperationalError, UnavailableError):
        raise  # No fault of the job's, so it is worth another attempt.
    except ValidationError as error:
        return " ".join(error.messages)
    except (ConflictError, InputError, PermissionDenied) as error:
        return str(error)
    except Exception as error:
        logger.exception("Job %s failed", job.pk)
        return (
            f"An unexpected fault ({type(error).__name__}). The worker's log has the details under {job.pk}."
        )
    return ""


def _finish(job: Job, error: str) -> None:
    """A failure undoes the work's writes, so what must outlive one is left in the job's payload."""
    job.status, job.error = JobStatus.FAILED if error else JobStatus.DONE, error
    job.finished_at = timezone.now()
    job.save(update_fields=["status", "error", "finished_at", "payload"])


def _send_on_commit(job_id: UUID) -> None:
    def send() -> None:
        current_app.send_task("apps.jobs.tasks.run", [str(job_id)], ignore_result=True)

    # If the broker is down, the request still succeeds and the sweeper sends the job later.
    transaction.on_commit(send, robust=True)
