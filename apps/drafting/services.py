from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.core.errors import ConflictError, StaleEditError, check_version
from apps.drafting import documents, impact, selectors
from apps.drafting.documents import Document
from apps.drafting.models import ChangedCase, DraftStatus, Impact, PolicyDraft
from apps.drafting.verbs import DraftVerb
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.maps.selectors import usable_by
from apps.policy import selectors as current_policies
from apps.policy import services as policies
from apps.policy.models import Policy
from apps.policy.values import PolicyValues
from uasrisk.inputs import InputError

PROVISIONAL = "musra.design_matrix_provisional"
MAX_RULES = 30
OVERTAKEN = "Another policy has been published since this draft began. Carry the changes over to a new draft."


@transaction.atomic
def start(*, actor: User, authority: Organisation, title: str) -> PolicyDraft:
    """A copy of the nation's current policy."""
    actor.require(Action.SET_POLICY, authority)
    base = current_policies.current(authority.nation)
    draft = PolicyDraft(
        authority=authority, title=title, base=base, document=base.values.model_dump(), updated_by=actor
    )
    draft.clean_fields(exclude=["document"])
    _save(draft, actor, DraftVerb.DRAFT_STARTED, after=draft.snapshot(["title", "base"]))
    return draft


@transaction.atomic
def change(*, actor: User, draft: PolicyDraft, version: int, changes: Mapping[str, Any]) -> PolicyDraft:
    """`changes` are by path. The design matrix stays provisional, whatever its cells, until `PROVISIONAL` is false."""
    draft = _open(actor, draft)
    before = PolicyValues.parse(draft.document).model_dump()
    after = _checked(draft, before, changes)
    if not (changed := documents.changed(before, after)):
        return draft
    check_version(version, draft.version, draft.updated_by)
    draft.document, draft.version = after, version + 1
    was = {path: value for path, value in documents.flattened(before).items() if path in changed}
    _save(draft, actor, DraftVerb.DRAFT_CHANGED, before=was, after=changed)
    if changed.get(PROVISIONAL) is False:
        _record(
            draft, actor, DraftVerb.MATRIX_ADOPTED, after={"design_matrix": after["musra"]["design_matrix"]}
        )
    return draft


@transaction.atomic
def request_impact(*, actor: User, draft: PolicyDraft) -> Job:
    draft = _open(actor, draft)
    _record(draft, actor, DraftVerb.IMPACT_REQUESTED, after={"version": draft.version})
    return find_impact.enqueue(subject=draft, organisation=draft.authority, actor=actor)


@job_kind("drafting.impact", "Checking the live cases")
def find_impact(job: Job) -> None:
    """The draft is not locked meanwhile. If it is edited, this result is for an earlier version and is not shown."""
    draft = PolicyDraft.objects.get(pk=job.subject_id)
    job.requested_by.require(Action.SET_POLICY, draft.authority)
    found, cases = impact.survey(draft, job.report_progress)
    if draft.locked().is_open:
        Impact.objects.filter(draft=draft).delete()
        found.save()
        ChangedCase.objects.bulk_create(cases, batch_size=1000)


@transaction.atomic
def publish(*, actor: User, draft: PolicyDraft, version: int) -> Policy:
    """`version` is the one whose changes and impact the officer read."""
    draft = _open(actor, draft)
    if version != draft.version:
        raise ConflictError(f"{draft.updated_by} changed the draft after you read it. Read it again first.")
    if selectors.is_overtaken(draft):
        raise ConflictError(OVERTAKEN)
    if selectors.current_impact(draft) is None:
        raise ConflictError("Check what the draft does to the live cases before you publish it.")
    _require_usable_dataset(draft, draft.document["population_dataset"])
    try:
        policy = policies.publish(
            actor=actor, authority=draft.authority, version=draft.base.number, changes=draft.document
        )
    except StaleEditError:
        raise ConflictError(OVERTAKEN) from None
    draft.status, draft.published_as = DraftStatus.PUBLISHED, policy
    _save(draft, actor, DraftVerb.DRAFT_PUBLISHED, after=draft.snapshot(["published_as"]))
    return policy


@transaction.atomic
def carry_over(*, actor: User, draft: PolicyDraft) -> PolicyDraft:
    """Replace an overtaken draft by one that makes the same changes to the current policy.

    Adopting the design matrix does not carry over, since the matrix that was adopted may have changed.
    """
    draft = _open(actor, draft)
    if not selectors.is_overtaken(draft):
        raise ConflictError("This draft already starts from the current policy.")
    changes = documents.changed(draft.base.values.model_dump(), draft.values.model_dump())
    changes.pop(PROVISIONAL, None)
    successor = start(actor=actor, authority=draft.authority, title=draft.title)
    discard(actor=actor, draft=draft)
    return change(actor=actor, draft=successor, version=successor.version, changes=changes)


@transaction.atomic
def discard(*, actor: User, draft: PolicyDraft) -> PolicyDraft:
    draft = _open(actor, draft)
    draft.status = DraftStatus.DISCARDED
    _save(draft, actor, DraftVerb.DRAFT_DISCARDED)
    return draft


def _open(actor: User, draft: PolicyDraft) -> PolicyDraft:
    actor.require(Action.SET_POLICY, draft.authority)
    draft = draft.locked()
    if not draft.is_open:
        raise ConflictError(f"This draft has been {draft.status}.")
    return draft


def _checked(draft: PolicyDraft, document: Document, changes: Mapping[str, Any]) -> Document:
    if unknown := changes.keys() - documents.flattened(document).keys():
        raise ValidationError(dict.fromkeys(unknown, "This value is not known."))
    if long := [
        path for path, value in changes.items() if isinstance(value, list) and len(value) > MAX_RULES
    ]:
        raise ValidationError(dict.fromkeys(long, f"Give at most {MAX_RULES} entries."))
    try:
        values = PolicyValues.parse(documents.updated(document, changes))
    except InputError as error:
        raise ValidationError({_value_at_fault(path): f"{why}." for path, why in error.problems}) from None
    if values.musra.design_matrix_provisional and not draft.base.values.musra.design_matrix_provisional:
        raise ValidationError({PROVISIONAL: "The nation has adopted its matrix, so it is not provisional."})
    if "population_dataset" in changes:
        _require_usable_dataset(draft, values.population_dataset)
    return values.model_dump()


def _value_at_fault(path: str) -> str:
    return next((whole for whole in documents.WHOLE if path.startswith(whole)), path)


def _require_usable_dataset(draft: PolicyDraft, chosen: str | None) -> None:
    """The lock keeps the dataset from being withdrawn before the transaction ends."""
    usable = usable_by(draft.authority)
    dataset = next((each for each in usable if str(each.pk) == chosen), None)
    if chosen is not None and not (dataset and usable.filter(pk=dataset.locked().pk).exists()):
        raise ValidationError(
            {"population_dataset": "Choose a dataset that is ready, from an authority of this nation."}
        )


def _save(draft: PolicyDraft, actor: User, verb: DraftVerb, **details: Any) -> None:
    draft.updated_by = actor
    draft.save()
    _record(draft, actor, verb, **details)


def _record(draft: PolicyDraft, actor: User, verb: DraftVerb, **details: Any) -> None:
    audit.record(verb, on=draft.authority, actor=actor, organisation=draft.authority, obj=draft, **details)
