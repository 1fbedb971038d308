"""A clearance, from its start to its submission."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.services import next_reference
from apps.checklists import selectors as checklists
from apps.checklists.services import require_answered
from apps.core.errors import ConflictError, check_version, require_text
from apps.decisions import services as decisions
from apps.decisions.models import Assessment
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.missions.models import Mission
from apps.notifications.services import notify_role
from apps.policy import selectors as policies
from apps.ranges import engine, standing, topics
from apps.ranges.experience import ServiceRecord
from apps.ranges.models import Clearance, Range
from apps.ranges.services.ranges import fingerprint
from apps.ranges.verbs import RangeVerb
from apps.ranges.workflow import IN_PREPARATION, UNDECIDED, Workflow
from uasrisk.inputs import InputError
from uasrisk.ranges.checklists import LAUNCH
from uasrisk.ranges.overflight import OverflightInputs
from uasrisk.ranges.sortie import Sortie


@transaction.atomic
def start(*, actor: User, mission: Mission, area: Range, replaces: Clearance | None = None) -> Clearance:
    unit = mission.organisation
    actor.require(Action.MANAGE_RANGES, unit)
    if area.organisation_id != unit.pk:
        raise ValidationError({"range": "Choose a range of the mission's own unit."})
    clearance = Clearance(
        organisation=unit,
        policy=policies.current(unit.nation),
        mission=mission,
        range=area,
        verification=mission.verification,
        replaces=replaces,
    )
    if reason := standing.bar(clearance):
        raise ValidationError({"mission": reason})
    if replaces:
        same_aircraft = replaces.verification.configuration_id == mission.verification.configuration_id
        clearance.assign(
            replaces.snapshot(topics.FIELDS if same_aircraft else topics.FLIGHT.names), topics.FIELDS
        )
    _settle(clearance)
    clearance.reference = next_reference(clearance)
    details = clearance.snapshot(["range", "verification", "replaces"]) | {"mission": mission.reference}
    Workflow.EDIT.finish(clearance, actor, RangeVerb.CLEARANCE_STARTED, after=details)
    return clearance


@transaction.atomic
def renew(*, actor: User, clearance: Clearance) -> Clearance:
    """Review a clearance by preparing it afresh: its description is copied, but every check is made again."""
    clearance = clearance.locked()
    actor.require(Action.MANAGE_RANGES, clearance.organisation)
    if clearance.status in UNDECIDED:
        raise ConflictError(f"{clearance.reference} is not decided yet, so change it or withdraw it.")
    if under_way := clearance.replacements.filter(status__in=UNDECIDED).first():
        return under_way
    renewal = start(actor=actor, mission=clearance.mission, area=clearance.range, replaces=clearance)
    renewal.contributors.add(*clearance.contributors.all())  # The figures are still theirs.
    return renewal


@transaction.atomic
def describe(*, actor: User, clearance: Clearance, version: int, **fields: Any) -> Clearance:
    """Change the description. Each topic that is touched must end up complete."""
    clearance = Workflow.EDIT.begin(clearance, actor)
    old = _description(clearance)
    _assign(clearance, fields)
    new = {name: value for name, value in _description(clearance).items() if value != old[name]}
    if new:
        check_version(version, clearance.version)
        clearance.version += 1
        before = {name: old[name] for name in new}
        Workflow.EDIT.finish(clearance, actor, RangeVerb.CLEARANCE_DESCRIBED, before=before, after=new)
    return clearance.locked()


@transaction.atomic
def request_assessment(*, actor: User, clearance: Clearance) -> Job:
    clearance = Workflow.REQUEST_ASSESSMENT.begin(clearance, actor)
    _checked_inputs(clearance, standing.basis(clearance))
    Workflow.REQUEST_ASSESSMENT.finish(clearance, actor, Verb.ASSESSMENT_REQUESTED)
    return assess.enqueue(subject=clearance, organisation=clearance.organisation, actor=actor)


@job_kind("ranges.assess", "Assessing the sortie")
def assess(job: Job) -> None:
    clearance = Clearance.objects.get(pk=job.subject_id).locked()
    if clearance.status in IN_PREPARATION:
        clearance = Workflow.ASSESS.begin(clearance, job.requested_by)
        basis, clearance.basis = decisions.begin_assessing(clearance), standing.basis(clearance)
        assessment = decisions.assess(clearance, basis, _checked_inputs(clearance, clearance.basis))
        details = {"verdict": engine.verdict(clearance, assessment), **clearance.basis["log"]}
        Workflow.ASSESS.finish(clearance, job.requested_by, Verb.CASE_ASSESSED, obj=assessment, after=details)


@transaction.atomic
def submit(*, actor: User, clearance: Clearance) -> Clearance:
    clearance = Workflow.SUBMIT.begin(clearance, actor)
    require_answered(checklists.entries(clearance))
    require_current(clearance)
    clearance.submitted_at, clearance.returned_because = timezone.now(), ""
    for subject in (clearance, clearance.range):
        audit.open_to_auditors(subject, clearance.organisation.nation)
    Workflow.SUBMIT.finish(clearance, actor, RangeVerb.CLEARANCE_SUBMITTED)
    news = f"{clearance} waits for a decision."
    notify_role(clearance.organisation, Action.CLEAR, news, clearance.get_absolute_url(), but=actor)
    return clearance


@transaction.atomic
def withdraw(*, actor: User, clearance: Clearance, reason: str) -> Clearance:
    clearance = Workflow.WITHDRAW.begin(clearance, actor)
    require_text(reason=reason)
    clearance.withdrawn_because = reason
    Workflow.WITHDRAW.finish(clearance, actor, RangeVerb.CLEARANCE_WITHDRAWN, after={"reason": reason})
    tell_unit(clearance, actor, "is withdrawn")
    return clearance


def tell_unit(clearance: Clearance, actor: User, news: str) -> None:
    url = clearance.get_absolute_url()
    notify_role(clearance.organisation, Action.SEE_MISSIONS, f"{clearance} {news}.", url, but=actor)


def require_current(clearance: Clearance) -> Assessment:
    """The assessment, provided that the sortie can still be flown as it was assessed."""
    if reason := standing.bar(clearance):
        raise ConflictError(reason)
    if (assessment := standing.assessment_of(clearance)) is None:
        raise ConflictError(
            " ".join([*standing.stale_because(clearance), "The sortie must be assessed again."])
        )
    return assessment


def _description(clearance: Clearance) -> dict[str, Any]:
    values = clearance.snapshot(topics.FIELDS)
    return values | {name: fingerprint(values[name]) for name in topics.SHAPES}


def _settle(clearance: Clearance) -> None:
    """Take what the data sheet supplies, and drop the answers in branches that are closed."""
    clearance.assign(topics.settled_by(clearance.data_sheet), topics.FIELDS)
    applying = {name for topic in topics.TOPICS for name in topic.applying(clearance)}
    for name in set(topics.FIELDS) - applying:
        setattr(clearance, name, topics.column(name).get_default())


def _assign(clearance: Clearance, fields: dict[str, Any]) -> None:
    settled = topics.settled_by(clearance.data_sheet)
    if typed := [name for name, value in fields.items() if value != settled.get(name, value)]:
        raise ValidationError(
            dict.fromkeys(typed, "The design's data sheet settles this, so it cannot be given.")
        )
    clearance.assign(fields, topics.FIELDS)
    _settle(clearance)
    touched = [topic for topic in topics.TOPICS if not fields.keys().isdisjoint(topic.names)]
    names = {name for topic in touched for name in topic.names} - settled.keys()
    if missing := [name for topic in touched for name in topic.missing(clearance)]:
        raise ValidationError(dict.fromkeys(missing, "This field is required."))
    clearance.clean_fields(exclude={field.name for field in clearance._meta.fields} - names)
    if faults := {name: fault for name, fault in topics.faults(clearance).items() if name in names}:
        raise ValidationError(faults)


def _checked_inputs(clearance: Clearance, basis: dict[str, Any]) -> dict[str, Any]:
    if reason := standing.bar(clearance):
        raise ConflictError(reason)
    problems = [f"Describe this first: {t.title.lower()}." for t in topics.TOPICS if t.missing(clearance)]
    problems += [f"{topics.label(name)}: {fault}" for name, fault in topics.faults(clearance).items()]
    hazards = (entry for entry in checklists.entries(clearance) if entry.checklist == LAUNCH.key)
    if numbers := [entry.question.number for entry in hazards if not entry.mark.holds]:
        problems.append(f"These launch hazards are not yet assessed and controlled: {', '.join(numbers)}.")
    if problems:
        raise ValidationError(problems)
    inputs = engine.inputs(clearance, ServiceRecord(clearance.verification, basis["log"]))
    try:
        Sortie.parse(inputs[engine.DANGER_AREA])
        OverflightInputs.parse(inputs[engine.OVERFLIGHT])
    except InputError as error:
        raise ValidationError([f"{problem}." for problem in error.problems]) from None
    return inputs
