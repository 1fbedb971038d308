import hashlib
from collections.abc import Collection, Mapping
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.cases.models import Case
from apps.casework.models import Preview
from apps.casework.spreadsheets import cells
from apps.casework.spreadsheets.documents import Upload
from apps.casework.spreadsheets.plan import Change, Filed, Plan
from apps.casework.spreadsheets.reading import plan_for
from apps.casework.verbs import CaseworkVerb
from apps.checklists import selectors as checklists
from apps.checklists.entries import Entry
from apps.checklists.services import attach, detach, save_answer
from apps.core.downloads import download
from apps.core.errors import ConflictError, StaleEditError
from apps.evidence import library, references
from apps.evidence.models import Evidence, Revision, State
from apps.evidence.services import cite
from uasrisk.inputs import InputError
from uasrisk.tabular import MAX_BYTES

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def previews_visible_to(user: User, case: Case) -> QuerySet[Preview]:
    """Of a case that the user may see."""
    return Preview.objects.filter(case=case, uploaded_by=user)


def export(*, actor: User, case: Case) -> FileResponse:
    """Only claims and citations, which every reader of the case sees. The caller found `case` through a selector."""
    from apps.casework.spreadsheets.writing import workbook  # openpyxl is slow to import.

    content = workbook(case, checklists.parts(case))
    audit.record(CaseworkVerb.ANSWERS_EXPORTED, on=case, actor=actor, organisation=case.capacity_of(actor))
    return download(content, f"{case.reference}-checklists.xlsx", XLSX)


def preview(
    *, actor: User, case: Case, file: "File[Any]", documents: Collection["File[Any]"] = ()
) -> Preview:
    """Work out what the file would change. It replaces the actor's earlier previews of this case.

    `documents`, loose or in zips, join the library at once, where a worker counts their pages.
    """
    case.EDIT.require_right(case, actor)
    case.EDIT.require_status(case)
    content = file.read(MAX_BYTES + 1)
    try:
        plan = plan_for(content, case, checklists.entries(case), Upload(actor, documents))
    except InputError as error:
        raise ValidationError({"file": [f"{problem}." for problem in error.problems]}) from None
    with transaction.atomic():
        previews_visible_to(actor, case).delete()
        return Preview.objects.create(
            case=case,
            uploaded_by=actor,
            name=file.name or "",
            sha256=hashlib.sha256(content).hexdigest(),
            plan=plan.model_dump(mode="json"),
        )


def plan_of(preview: Preview) -> Plan:
    """With the cited pages checked, as far as their files have been read."""
    plan = Plan.model_validate(preview.plan)
    cited, revisions = [each for change in plan.changes for each in change.cite], _revisions(plan)
    for each in cited:
        revision = revisions[each.revision]
        for pages, place in each.cells:
            if fault := references.fault(pages, revision.page_count):
                plan.errors.append(place.model_copy(update={"message": f"{each.citation}: {fault}"}))
        if (
            revision.state == State.WAITING
            and references.spans(each.pages)
            and revision.name not in plan.unread
        ):
            plan.unread.append(revision.name)
    plan.order_remarks()
    return plan


@transaction.atomic
def apply(
    *, actor: User, case: Case, preview: Preview, replace: Collection[str] = (), keep: Collection[str] = ()
) -> int:
    """Save every change or none, and return how many. Each conflict must be named in `replace` or `keep`."""
    case = case.EDIT.begin(case, actor)
    if (
        not previews_visible_to(actor, case)
        .filter(pk=preview.pk, applied_at=None)
        .update(applied_at=timezone.now())
    ):
        raise ConflictError("This preview has been imported already, or a newer one has replaced it.")
    plan = plan_of(preview)
    if plan.errors:
        raise ValidationError(
            "The file has errors, so nothing is imported. Correct them and upload it again."
        )
    if plan.unread:
        raise ConflictError(
            f"These files are still being read: {', '.join(plan.unread)}. Try again in a moment."
        )
    _require_settled(plan, set(replace), set(keep))
    changes = [change for change in plan.changes if change.name not in keep]
    entries = {entry.key: entry for entry in checklists.entries(case)}
    if moved := [change.number for change in changes if not _still_fits(change, entries.get(change.key))]:
        raise ConflictError(
            f"These questions changed after the preview, so nothing is imported: {', '.join(moved)}. "
            "Upload the file again to compare it with them."
        )
    for filed in (each for each in plan.documents if each.corrections):
        _correct(actor, filed)
    wanted = dict.fromkeys(each.revision for change in changes for each in change.cite)
    revisions = _revisions(plan)
    files = {each: cite(actor=actor, case=case, revision=revisions[each]) for each in wanted}
    # Last first, because an earlier checklist's answers and evidence can change what a later one asks.
    for change in reversed(changes):
        _save(actor, case, change, entries[change.key], files)
    if changes:
        details = {"sha256": preview.sha256, "answers": len(changes)}
        party = case.EDIT.organisation(case)
        audit.record(CaseworkVerb.ANSWERS_IMPORTED, on=case, actor=actor, organisation=party, after=details)
    return len(changes)


def _revisions(plan: Plan) -> dict[UUID, Revision]:
    cited = {each.revision for change in plan.changes for each in change.cite}
    return Revision.objects.select_related("document").in_bulk(cited)


def _correct(actor: User, filed: Filed) -> None:
    revision = Revision.objects.get(pk=filed.revision)
    try:
        library.correct(actor=actor, revision=revision, version=filed.version, **filed.corrections)
    except StaleEditError:
        raise ConflictError(
            f"The details of {filed.name} changed after the preview, so nothing is imported. Upload the file again."
        ) from None
    except ValidationError as error:
        raise ValidationError([f"{filed.name}: {message}" for message in error.messages]) from None


def _save(actor: User, case: Case, change: Change, entry: Entry, files: Mapping[UUID, Evidence]) -> None:
    if not change.evidence_only:
        answer: dict[str, Any] = {"values": change.values, "note": change.note, "version": change.version}
        save_answer(actor=actor, case=case, key=change.key, **answer)
    for each in change.cite:
        attach(actor=actor, case=case, evidence=files[each.revision], keys=[change.key], pages=each.pages)
    for attachment in entry.attachments:
        if attachment.evidence.source_id in change.uncite:
            detach(actor=actor, case=case, attachment=attachment)


def _require_settled(plan: Plan, replace: set[str], keep: set[str]) -> None:
    conflicts = {change.name for change in plan.conflicts}
    for field, named in (("replace", replace), ("keep", keep)):
        if strays := named - conflicts:
            raise ValidationError({field: f"These are not conflicts: {', '.join(sorted(strays))}."})
    if both := replace & keep:
        raise ValidationError({"keep": f"These are also to be replaced: {', '.join(sorted(both))}."})
    if unsettled := conflicts - replace - keep:
        raise ConflictError(f"Say whether to keep or replace these answers: {', '.join(sorted(unsettled))}.")


def _still_fits(change: Change, entry: Entry | None) -> bool:
    if entry is None or change.cited not in (None, cells.citations_state(entry)):
        return False
    if change.evidence_only:
        return True
    if entry.supplied_by or entry.version != change.version:
        return False
    return entry.question.given(entry.question.mark(change.values, entry.sheet.facts)) == change.values
