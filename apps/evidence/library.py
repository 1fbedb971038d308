"""An organisation's documents. Each revision has an audit chain of its own, which no other organisation reads."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.core.errors import check_version
from apps.core.limits import upload_refusal
from apps.core.storage import open_stored, store
from apps.evidence import naming, reading
from apps.evidence.models import Document, Revision, State
from apps.evidence.scanning import require_clean
from apps.evidence.unpacking import unpacked
from apps.evidence.verbs import DocumentVerb

DETAILS = ("title", "number", "label", "issued_on")


@dataclass(frozen=True)
class Added:
    """What became of one file among many."""

    name: str
    revision: Revision | None = None
    is_new: bool = False
    refusal: str = ""


def add(
    *, actor: User, organisation: Organisation, file: "File[Any]", to: Document | None = None, **details: Any
) -> Revision:
    """The same bytes sent again give the revision that is already there. `to` makes it one of that document.

    Without `DETAILS`, they are taken from the file's name, as far as they contradict nothing in the library.
    """
    actor.require(Action.KEEP_DOCUMENTS, organisation)
    return _add(actor, organisation, file, to, details)[0]


def revise(*, actor: User, document: Document, file: "File[Any]", **details: Any) -> Revision:
    """As `add`, but a file that the library has is refused: it is the old one, chosen by mistake."""
    actor.require(Action.KEEP_DOCUMENTS, document.organisation)
    revision, is_new = _add(actor, document.organisation, file, document, details)
    if not is_new:
        raise ValidationError({"file": f"This file is already in the library, as “{revision}”."})
    return revision


def add_many(
    *,
    actor: User,
    organisation: Organisation,
    files: Iterable["File[Any]"],
    details_of: Callable[[str], Mapping[str, Any]] = lambda name: {},
) -> list[Added]:
    """Zips are opened. A file that is refused, by the library or by `details_of`, costs no other."""
    actor.require(Action.KEEP_DOCUMENTS, organisation)
    outcomes = []
    for upload in files:
        try:
            for file in unpacked([upload]):
                try:
                    details = details_of(file.name or "")
                    outcomes.append(Added(file.name or "", *_add(actor, organisation, file, None, details)))
                except ValidationError as error:
                    outcomes.append(Added(file.name or "", refusal=" ".join(error.messages)))
        except ValidationError as error:
            outcomes.append(Added(upload.name or "", refusal=" ".join(error.messages)))
    return outcomes


@transaction.atomic
def correct(*, actor: User, revision: Revision, version: int | None = None, **details: Any) -> Revision:
    """A new number moves it to the document of that number. Cases that have been sent keep the details they had."""
    actor.require(Action.KEEP_DOCUMENTS, revision.organisation)
    _lock_library(revision.organisation)
    revision = revision.locked()
    before, left = revision.snapshot(DETAILS), revision.document
    if (after := before | details) == before:
        return revision
    check_version(revision.version if version is None else version, revision.version)
    if after["number"].upper() == left.number.upper() or (
        not left.number and not _numbered(revision.organisation, after["number"])
    ):
        left.number = after["number"]
    else:
        revision.document = _numbered(revision.organisation, after["number"]) or Document(
            organisation=revision.organisation, number=after["number"]
        )
    revision.version += 1
    _save(revision, after)
    if revision.document != left:
        _settle(left)
    _settle(revision.document)
    for each in revision.document.revisions.all():
        each.evidence.filter(case__submitted_at=None).update(**as_cited(each))
    _record(DocumentVerb.DOCUMENT_CORRECTED, actor, revision, before=before, after=after)
    return revision


@transaction.atomic
def retire(*, actor: User, document: Document, retired: bool = True) -> Document:
    actor.require(Action.KEEP_DOCUMENTS, document.organisation)
    document = document.locked()
    if document.retired != retired and document.current:
        document.retired = retired
        document.save()
        verb = DocumentVerb.DOCUMENT_RETIRED if retired else DocumentVerb.DOCUMENT_RESTORED
        _record(verb, actor, document.current)
    return document


@transaction.atomic
def open_for_download(*, actor: User, revision: Revision) -> IO[bytes]:
    """The caller found `revision` through a selector, which is the permission check."""
    content = open_stored(revision.file)
    _record(DocumentVerb.DOCUMENT_DOWNLOADED, actor, revision)
    return content


def as_cited(revision: Revision) -> dict[str, Any]:
    """Its details, as the fields of `Evidence`."""
    return revision.snapshot(["title", "number", "issued_on"]) | {"revision": revision.label}


def _add(
    actor: User,
    organisation: Organisation,
    file: "File[Any]",
    to: Document | None,
    details: Mapping[str, Any],
) -> tuple[Revision, bool]:
    if not file.size:
        raise ValidationError({"file": "This file is empty."})
    if file.size > settings.UPLOAD_LIMIT_BYTES:
        raise ValidationError({"file": upload_refusal()})
    require_clean(file)
    state = State.WAITING if reading.can_be_shown(next(file.chunks(1024))[:1024]) else State.OTHER_FORMAT
    # Hashing a large file takes seconds, so it happens before anything is locked.
    stored_name, sha256 = store(f"evidence/{organisation.pk}", file)
    with transaction.atomic():
        _lock_library(organisation)
        if known := Revision.objects.filter(organisation=organisation, sha256=sha256).first():
            if to and known.document != to:
                raise ValidationError({"file": f"This file is already in the library, as “{known}”."})
            retire(actor=actor, document=known.document, retired=False)
            return known, False
        details = {name: value for name, value in details.items() if value}
        if to:
            details = {"title": to.current.title if to.current else ""} | details
        details = details or _guessed(organisation, file.name or "")
        number = details.get("number", "")
        revision = Revision(
            organisation=organisation,
            document=to
            or _numbered(organisation, number)
            or Document(organisation=organisation, number=number),
            name=file.name or "",
            size=file.size,
            sha256=sha256,
            file=stored_name,
            uploaded_by=actor,
            state=state,
        )
        revision.document.retired = False
        _save(revision, details)
        _settle(revision.document)
        _record(DocumentVerb.DOCUMENT_ADDED, actor, revision, after=revision.snapshot([*DETAILS, "sha256"]))
        if state == State.WAITING:
            reading.ask_to_read(revision.pk)
    return revision, True


def _guessed(organisation: Organisation, name: str) -> dict[str, Any]:
    """What looks like a number may be the aircraft's. So it joins a document only as a new label of the same title."""
    details = naming.details_in(name)
    if document := _numbered(organisation, details.get("number", "")):
        revisions, label = document.revisions, details.get("label")
        same_title = not details["title"] or revisions.filter(title__iexact=details["title"]).exists()
        if not (label and same_title) or revisions.filter(label__iexact=label).exists():
            return {}
    return details


def _numbered(organisation: Organisation, number: str) -> Document | None:
    return organisation.documents.filter(number__iexact=number).first() if number else None


def _save(revision: Revision, details: Mapping[str, Any]) -> None:
    revision.assign({name: details[name] for name in details.keys() - {"number"}}, DETAILS)
    revision.document.clean_fields(exclude=["current"])
    revision.document.save()
    revision.clean_fields()
    others = revision.document.revisions.exclude(pk=revision.pk)
    if others.filter(label__iexact=revision.label).exists():
        which = f"a revision {revision.label}" if revision.label else "a file that names no revision"
        raise ValidationError({"label": f"{revision.document} already has {which}. Give this one its own."})
    revision.save()


def _settle(document: Document) -> None:
    if revisions := list(document.revisions.all()):
        document.current = naming.latest(revisions)
        document.save()
    else:
        document.delete()


def _lock_library(organisation: Organisation) -> None:
    organisation.locked()


def _record(verb: DocumentVerb, actor: User, revision: Revision, **change: Any) -> None:
    audit.record(verb, on=revision, actor=actor, organisation=revision.organisation, **change)
