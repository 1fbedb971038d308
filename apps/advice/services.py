from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from apps.accounts.models import User
from apps.advice import selectors
from apps.advice.options import SOURCES
from apps.advice.statements import Confirmation, blank_name, confirmations, file_name, question_of
from apps.advice.verbs import AdviceVerb
from apps.audit import services as audit
from apps.checklists import selectors as checklists
from apps.checklists.services import attach, save_answer
from apps.core.errors import ConflictError
from apps.evidence.models import Evidence
from apps.evidence.services import upload
from apps.jobs.models import Job
from apps.missions.models import Mission
from apps.missions.services import planning
from apps.missions.workflow import Workflow
from apps.verifications.models import Verification
from uasrisk.checklist import Given, Item
from uasrisk.musra.advice.repairs import Repair

OUT_OF_DATE = "The mission has changed since this advice was given, so nothing was applied."


@dataclass(frozen=True)
class Applied:
    job: Job
    """The new assessment."""
    open_questions: list[str]
    """Until the planner completes these, the mission does not get the stated result."""


@transaction.atomic
def apply(
    *,
    actor: User,
    mission: Mission,
    assessment: UUID,
    option: str,
    confirmed: Collection[str] = (),
    words: Mapping[str, Given] = {},
    files: Mapping[str, "File[Any] | Evidence"] = {},
) -> Applied:
    """Write an option into the draft, and have it assessed again.

    `confirmed` must hold the key of each of its changes. `words` and `files` fill its blanks, by name.
    """
    mission = mission.locked()
    Workflow.EDIT.require_right(mission, actor)
    Workflow.EDIT.require_status(mission)
    advice = selectors.mission_advice(actor, mission)
    if advice.assessment.pk != assessment or (chosen := advice.option(option)) is None:
        raise ConflictError(OUT_OF_DATE)
    if chosen.obstacle:
        raise ConflictError(chosen.obstacle)
    _check(confirmations(advice, chosen), confirmed, words, files)

    fields: dict[str, Any] = advice.description(chosen.plan) | {
        name: words[name] for name in SOURCES.values() if name in words
    }
    if chosen.design:
        fields["verification"] = Verification.objects.get(pk=chosen.design.id)
    if fields:
        mission = planning.describe(actor=actor, mission=mission, version=mission.version, **fields)
    left_open = [
        each.number
        for each in chosen.plan.repairs
        if not _answer(actor, mission, each, words, files.get(file_name(each)))
    ]

    details = {"confirmed": [change.title for change in chosen.plan.changes], "open_questions": left_open}
    audit.record(
        AdviceVerb.ADVICE_APPLIED, on=mission, actor=actor, organisation=mission.organisation, after=details
    )
    return Applied(planning.request_assessment(actor=actor, mission=mission), left_open)


def _check(
    needed: list[Confirmation], confirmed: Collection[str], words: Mapping[str, Given], files: Collection[str]
) -> None:
    blanks = {blank.name: blank for each in needed for blank in each.blanks}
    faults = {
        each.change.key: "Confirm that this is true of the mission."
        for each in needed
        if each.change.key not in confirmed
    }
    unknown = (words.keys() - blanks.keys()) | set(files).difference(*(each.files for each in needed))
    faults |= dict.fromkeys(unknown, "This field is not known.")
    for name, blank in blanks.items():
        item = Item(key=name, text=blank.label, kind="text" if blank.is_text else "yes_no")
        if name in words and (fault := item.fault(words[name], {})):
            faults[name] = f"{fault}."
        elif name not in words and blank.required:
            faults[name] = "This field is required."
    if faults:
        raise ValidationError(faults)


def _answer(
    actor: User,
    mission: Mission,
    repair: Repair,
    words: Mapping[str, Given],
    file: "File[Any] | Evidence | None",
) -> bool:
    """Save what was confirmed and written, never a stand-in. Return whether the question now holds."""
    key = (repair.checklist, repair.number)
    if not any(question_of(repair) in sheet.checklist.questions.values() for sheet in mission.sheets()):
        return False  # A mitigation is still open, so the mission is not yet at the TCR that asks this.
    entry = checklists.entry(mission, *key)
    before, note = (entry.answer.values, entry.answer.note) if entry.answer else ({}, "")
    own = {item: words.get(blank_name(repair, item), before.get(item)) for item in repair.open}
    values = repair.settled | {item: value for item, value in own.items() if value is not None}
    saved = save_answer(actor=actor, case=mission, key=key, values=values, version=entry.version, note=note)
    if file is not None:
        evidence = file if isinstance(file, Evidence) else upload(actor=actor, case=mission, file=file)
        attach(actor=actor, case=mission, evidence=evidence, keys=[key])
    return saved.mark.holds and (file is not None or not repair.needs_file)
