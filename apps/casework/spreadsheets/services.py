import hashlib
from collections.abc import Collection
from typing import Any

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
from apps.casework.spreadsheets.plan import Change, Plan
from apps.casework.spreadsheets.reading import plan_for
from apps.casework.verbs import CaseworkVerb
from apps.checklists import selectors as checklists
from apps.checklists.entries import Entry
from apps.checklists.services import save_answer
from apps.core.downloads import download
from apps.core.errors import ConflictError
from uasrisk.inputs import InputError
from uasrisk.tabular import MAX_BYTES

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def previews_visible_to(user: User, case: Case) -> QuerySet[Preview]:
    """Of a case that the user may see."""
    return Preview.objects.filter(case=case, uploaded_by=user)


def export(*, actor: User, case: Case) -> FileResponse:
    """The claims only, which every reader of the case sees. The caller found `case` through a selector."""
    from apps.casework.spreadsheets.writing import workbook  # openpyxl is slow to import.

    content = workbook(case, checklists.parts(case))
    audit.record(CaseworkVerb.ANSWERS_EXPORTED, on=case, actor=actor, organisation=case.capacity_of(actor))
    return download(content, f"{case.reference}-checklists.xlsx", XLSX)


def preview(*, actor: User, case: Case, file: "File[Any]") -> Preview:
    """Work out what the file would change. It replaces the actor's earlier previews of this case."""
    case.EDIT.require_right(case, actor)
    case.EDIT.require_status(case)
    content = file.read(MAX_BYTES + 1)
    try:
        plan = plan_for(content, case, checklists.entries(case))
    except InputError as error:
        raise ValidationError({"file": [f"{problem}." for problem in error.problems]}) from None
    with transaction.atomic():
        previews_visible_to(actor, case).delete()
        return Preview.objects.create(
            case=case,
            uploaded_by=actor,
            name=file.name or "",
            sha256=hashlib.sha256(content).hexdigest(),
            plan=plan.model_dump(),
        )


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
    plan = Plan.model_validate(preview.plan)
    if plan.errors:
        raise ValidationError(
            "The file has errors, so nothing is imported. Correct them and upload it again."
        )
    _require_settled(plan, set(replace), set(keep))
    changes = [change for change in plan.changes if change.name not in keep]
    entries = {entry.key: entry for entry in checklists.entries(case)}
    if moved := [change.number for change in changes if not _still_fits(change, entries.get(change.key))]:
        raise ConflictError(
            f"These questions changed after the preview, so nothing is imported: {', '.join(moved)}. "
            "Upload the file again to compare it with them."
        )
    # Last first, because an earlier checklist's answers can change what a later one asks.
    for change in reversed(changes):
        answer: dict[str, Any] = {"values": change.values, "note": change.note, "version": change.version}
        save_answer(actor=actor, case=case, key=change.key, **answer)
    if changes:
        details = {"sha256": preview.sha256, "answers": len(changes)}
        party = case.EDIT.organisation(case)
        audit.record(CaseworkVerb.ANSWERS_IMPORTED, on=case, actor=actor, organisation=party, after=details)
    return len(changes)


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
    if entry is None or entry.supplied_by or entry.version != change.version:
        return False
    return entry.question.given(entry.question.mark(change.values, entry.sheet.facts)) == change.values
