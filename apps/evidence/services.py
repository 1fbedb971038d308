from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb, Verbs
from apps.cases.models import Case
from apps.core.storage import open_stored
from apps.evidence import library
from apps.evidence.models import Evidence, Opening, Revision
from apps.evidence.verbs import DocumentVerb


def upload(*, actor: User, case: Case, file: "File[Any]") -> Evidence:
    """Add a file to the library and the case. The same bytes sent again give the record that is already there."""
    case.EDIT.require_right(case, actor)
    case.EDIT.require_status(case)
    revision = library.add(actor=actor, organisation=case.organisation, file=file)
    return cite(actor=actor, case=case, revision=revision, name=file.name or "")


@transaction.atomic
def cite(*, actor: User, case: Case, revision: Revision, name: str = "") -> Evidence:
    """Bring a revision into the case. Nobody outside sees it until it is attached to a question."""
    case.EDIT.require_right(case, actor)
    case.EDIT.require_status(case.locked())
    if revision.organisation_id != case.organisation_id:
        raise ValidationError({"document": "This document belongs to another organisation."})
    evidence, created = _bring(case, revision, name or revision.name)
    if created:
        _record(Verb.EVIDENCE_UPLOADED, actor, case, evidence)
    return evidence


@transaction.atomic
def open_for_download(*, actor: User, case: Case, evidence: Evidence) -> IO[bytes]:
    """The caller found `evidence` through a selector, which is the permission check."""
    content = open_stored(evidence.file)
    _record(Verb.EVIDENCE_DOWNLOADED, actor, case, evidence)
    note_opening(actor=actor, case=case, evidence=evidence, page=Opening.DOWNLOAD)
    return content


@transaction.atomic
def note_opening(*, actor: User, case: Case, evidence: Evidence, page: int) -> None:
    """Every page that an outside reader is shown is kept. The trail has the first of each file."""
    if actor.may(Action.SEE_OWN_WORK, case.organisation):
        return
    is_first = not evidence.openings.filter(reader=actor).exists()
    Opening.objects.bulk_create([Opening(evidence=evidence, reader=actor, page=page)], ignore_conflicts=True)
    if is_first and page != Opening.DOWNLOAD:
        _record(DocumentVerb.EVIDENCE_OPENED, actor, case, evidence, title=evidence.citation)


def copy_to(case: Case, evidence: Evidence) -> Evidence:
    """Share the stored file with another case of the same organisation."""
    return _bring(case, evidence.source, evidence.name)[0]


def _bring(case: Case, revision: Revision, name: str) -> tuple[Evidence, bool]:
    file = revision.snapshot(["size", "file", "uploaded_by_id"]) | {"name": name, "source": revision}
    return Evidence.objects.get_or_create(
        case=case, sha256=revision.sha256, defaults=file | library.as_cited(revision)
    )


def _record(verb: Verbs, actor: User, case: Case, evidence: Evidence, **cited: str) -> None:
    """By hash alone until it is cited: auditors read the trail, and a file may never be attached for them to see."""
    details, unnamed = evidence.snapshot(["sha256", "size"]), Evidence(pk=evidence.pk, name=evidence.sha256)
    audit.record(
        verb, on=case, actor=actor, organisation=case.capacity_of(actor), obj=unnamed, after=cited | details
    )
