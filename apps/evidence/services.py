from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from apps.accounts.models import User
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.models import Case
from apps.core.limits import upload_refusal
from apps.core.storage import open_stored, store
from apps.evidence.models import Evidence
from apps.evidence.scanning import require_clean


def upload(*, actor: User, case: Case, file: "File[Any]") -> Evidence:
    """Add a file to the case. The same bytes sent again give the record that is already there."""
    case.EDIT.require_right(case, actor)
    case.EDIT.require_status(case)
    if not file.size:
        raise ValidationError({"file": "This file is empty."})
    if file.size > settings.UPLOAD_LIMIT_BYTES:
        raise ValidationError({"file": upload_refusal()})
    require_clean(file)
    # Hashing a large file takes seconds, so it happens before the case is locked.
    stored_name, sha256 = store(f"evidence/{case.organisation_id}", file)
    details = {"name": file.name, "size": file.size}
    with transaction.atomic():
        case.EDIT.require_status(case.locked())
        evidence, created = Evidence.objects.get_or_create(
            case=case, sha256=sha256, defaults=details | {"file": stored_name, "uploaded_by": actor}
        )
        if created:
            _record(Verb.EVIDENCE_UPLOADED, actor, case, evidence)
    return evidence


@transaction.atomic
def open_for_download(*, actor: User, case: Case, evidence: Evidence) -> IO[bytes]:
    """The caller found `evidence` through a selector, which is the permission check."""
    content = open_stored(evidence.file)
    _record(Verb.EVIDENCE_DOWNLOADED, actor, case, evidence)
    return content


def copy_to(case: Case, evidence: Evidence) -> Evidence:
    """Share the stored file with another case of the same organisation."""
    kept = {field: getattr(evidence, field) for field in ("name", "size", "file", "uploaded_by_id")}
    return Evidence.objects.get_or_create(case=case, sha256=evidence.sha256, defaults=kept)[0]


def _record(verb: Verb, actor: User, case: Case, evidence: Evidence) -> None:
    """By hash alone: auditors read the trail, and a file may never be attached for them to see."""
    details, unnamed = evidence.snapshot(["sha256", "size"]), Evidence(pk=evidence.pk, name=evidence.sha256)
    audit.record(verb, on=case, actor=actor, organisation=case.capacity_of(actor), obj=unnamed, after=details)
