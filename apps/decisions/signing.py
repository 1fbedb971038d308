"""A signer's ruling on its way to the worker. Until the worker has signed it there is no decision."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import wraps
from typing import Any, Generic, TypeVar, cast
from uuid import UUID

from django.dispatch import receiver

from apps.accounts import assurance
from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.models import Case
from apps.cases.moves import Move
from apps.checklists import citations
from apps.checklists import selectors as checklists
from apps.core.errors import ConflictError, UnavailableError, require_text
from apps.decisions import selectors, services, standing
from apps.decisions.models import Decision, Outcome
from apps.jobs.models import Job
from apps.jobs.services import JobKind, job_kind, retrying
from apps.policy import selectors as policies

C = TypeVar("C", bound=Case)

_SIGNING_JOBS: set[str] = set()


def signing_job(
    name: str, title: str, *, open_to: Action | None = None
) -> Callable[[Callable[[Job], None]], JobKind]:
    """As `job_kind`, for work that signs in its requester's name."""
    _SIGNING_JOBS.add(name)
    return lambda sign: job_kind(name, title, open_to=open_to)(_under_one_policy(sign))


def _under_one_policy(sign: Callable[[Job], None]) -> Callable[[Job], None]:
    """No lock holds back midnight. If a policy's day begins meanwhile, the work is undone and tried again."""

    @wraps(sign)
    def run(job: Job) -> None:
        nation = Organisation.objects.get(pk=job.organisation_id).nation
        policy = policies.current(nation)
        sign(job)
        if policies.current(nation) != policy:
            raise UnavailableError("A new policy took effect while this was being signed.")

    return run


@receiver(retrying)
def _confirm_retry(job: Job, actor: User, **kwargs: Any) -> None:
    """To try a failed signature again is to sign."""
    if job.kind in _SIGNING_JOBS:
        assurance.require_to_sign(actor)


@dataclass(frozen=True)
class Ruling(Generic[C]):
    """A move that has begun, the case that it has locked, and the decision that it would issue."""

    move: Move
    case: C
    draft: Decision

    @property
    def grants(self) -> bool:
        return self.draft.outcome != Outcome.REFUSED

    def as_asked(self) -> dict[str, Any]:
        """For a job's payload, as `ruling`."""
        return self.draft.snapshot(["outcome", "reason", "conditions", "valid_until", "assessment_id"])

    def request_signature(self, kind: JobKind, **payload: Any) -> Job:
        if not self.grants:
            require_text(reason=self.draft.reason)
        issuer, signer = self.move.organisation(self.case), self.draft.signer
        ruling = self.as_asked()
        audit.record(Verb.SIGNATURE_REQUESTED, on=self.case, actor=signer, organisation=issuer, after=ruling)
        return kind.enqueue(subject=self.case, organisation=issuer, actor=signer, ruling=ruling, **payload)

    def issue(self, template: str, context: Mapping[str, Any]) -> Decision:
        return services.issue(self.draft, case=self.case, move=self.move, template=template, context=context)


def begin(move: Move, case: C, signer: User, assessment: UUID, **terms: Any) -> Ruling[C]:
    """`assessment` is the one that the signer read, and `terms` are fields of the decision."""
    return _ruling(move, move.begin(case, signer), signer, assessment, **terms)


def rehearse(move: Move, case: C, signer: User, assessment: UUID, **terms: Any) -> Ruling[C]:
    """As `begin`, for a draft that nobody will sign. So it takes no fresh sign-in."""
    case = case.locked()
    move.require_right(case, signer)
    move.require_status(case)
    return _ruling(move, case, signer, assessment, **terms)


def resume(job: Job, model: type[C], *moves: Move) -> Ruling[C]:
    """In the worker. Rights and status are checked again, because they can change while a job waits."""
    asked, signer = job.payload["ruling"], job.requested_by
    move = next(move for move in moves if move.target == asked["outcome"])
    case = cast(C, model._default_manager.get(pk=job.subject_id))
    citations.read(checklists.entries(case))
    return _ruling(
        move,
        move.begin(case, signer, in_worker=True),
        signer,
        asked["assessment_id"],
        reason=asked["reason"],
        conditions=asked["conditions"],
        valid_until=date.fromisoformat(asked["valid_until"]) if asked["valid_until"] else None,
    )


def _ruling(move: Move, case: C, signer: User, assessment: UUID | str, **terms: Any) -> Ruling[C]:
    case, current = standing.hold(case), selectors.latest_assessment(case)
    if current is None or str(current.pk) != str(assessment):
        raise ConflictError("The assessment that you read is not the current one. Read the case again.")
    standing.require_current(case, current, to_grant=move.target != Outcome.REFUSED)
    if move.target != Outcome.REFUSED:
        citations.require_sound(checklists.entries(case))
    draft = Decision(signer=signer, outcome=Outcome(move.target), assessment=current, **terms)
    return Ruling(move, case, draft)
