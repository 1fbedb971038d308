from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.services import next_reference
from apps.checklists import selectors as checklists
from apps.checklists.services import carry_over, require_answered
from apps.core.errors import ConflictError, check_version
from apps.decisions import selectors as decision_selectors
from apps.decisions import services as decisions
from apps.decisions.models import Assessment
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.missions import map_record, marks, methods, starting, surveying, topics
from apps.missions.choices import Method
from apps.missions.consistency import faults
from apps.missions.models import Mission
from apps.missions.services import mapping
from apps.missions.topics import Topic
from apps.missions.workflow import IN_PLANNING, Workflow
from apps.policy import selectors as policies
from apps.verifications.models import Scenario
from uasrisk import __version__

_MAY_WAIT = {"assemblies", "footprint_gap_per_km2", "adjacent_gap_per_km2"}
"""Their faults stop an assessment, but not a save: the remedy may be on another page."""


@transaction.atomic
def create(
    *,
    actor: User,
    organisation: Organisation,
    scenario: Scenario | None = None,
    like: Mission | None = None,
    **fields: Any,
) -> Mission:
    """A draft with its basics, and any other topics that are given whole.

    A standard `scenario` fills in its conditions. An earlier mission, `like`, gives its description and answers.
    """
    actor.require(Action.PLAN, organisation)
    if like and like.organisation_id != organisation.pk:
        raise ValidationError({"organisation": "A mission can be copied only within its own unit."})
    if scenario and scenario.verification != fields.get("verification"):
        raise ValidationError({"verification": "The scenario was published for another design."})
    preset = starting.description(scenario, like)
    mission = Mission(organisation=organisation, policy=policies.current(organisation.nation), **preset)
    _assign(mission, fields, topics.BASICS)
    mission.reference = next_reference(mission)
    Workflow.EDIT.finish(mission, actor, Verb.MISSION_CREATED, after=mission.snapshot(preset | fields))
    if like:
        carry_over(actor=actor, source=like, target=mission)
    mapping.request_survey(actor, mission)
    return mission


@transaction.atomic
def describe(*, actor: User, mission: Mission, version: int, **fields: Any) -> Mission:
    """Change the description. Each topic that is touched must end up complete."""
    mission = Workflow.EDIT.begin(mission, actor)
    before = mission.snapshot(topics.FIELDS)
    _assign(mission, fields)
    changed = [name for name, value in mission.snapshot(topics.FIELDS).items() if value != before[name]]
    if not changed:
        return mission.locked()
    check_version(version, mission.version)
    mission.version += 1
    before = {name: before[name] for name in changed}
    Workflow.EDIT.finish(
        mission, actor, Verb.MISSION_DESCRIBED, before=before, after=mission.snapshot(changed)
    )
    mapping.request_survey(actor, mission)
    return mission


@transaction.atomic
def request_assessment(*, actor: User, mission: Mission) -> Job:
    mission = Workflow.REQUEST_ASSESSMENT.begin(mission, actor)
    _require_described(mission)
    Workflow.REQUEST_ASSESSMENT.finish(mission, actor, Verb.ASSESSMENT_REQUESTED)
    return assess.enqueue(subject=mission, organisation=mission.organisation, actor=actor)


@job_kind("missions.assess", "Assessing the mission")
def assess(job: Job) -> None:
    mission = Mission.objects.get(pk=job.subject_id).locked()
    if mission.status not in IN_PLANNING:
        return
    mission = Workflow.ASSESS.begin(mission, job.requested_by)
    mission.policy = policies.current(mission.organisation.nation)
    if mission.on_map:
        mapping.bring_up_to_date(mission)
    _require_described(mission)
    assessment = _assessment(mission)
    details = {"verdict": methods.verdict(assessment)}
    Workflow.ASSESS.finish(mission, job.requested_by, Verb.CASE_ASSESSED, obj=assessment, after=details)


@transaction.atomic
def submit(*, actor: User, mission: Mission) -> Mission:
    mission = Workflow.SUBMIT.begin(mission, actor)
    require_answered(checklists.entries(mission))
    require_still_true(mission, decision_selectors.current_assessment(mission))
    require_current_policy(mission)
    mission.submitted_at, mission.returned_because = timezone.now(), ""
    audit.open_to_auditors(mission, mission.organisation.nation)
    Workflow.SUBMIT.finish(mission, actor, Verb.MISSION_SUBMITTED)
    return mission


def require_still_true(mission: Mission, assessment: Assessment | None) -> None:
    """Raise unless the mission can still be flown as it was assessed."""
    _require_described(mission)
    if (
        not assessment
        or (mission.on_map and not _map_still_holds(mission, assessment))
        or (assessment.engine_version, assessment.inputs) != (__version__, methods.inputs(mission))
    ):
        raise ConflictError("The assessment is out of date. The mission must be assessed again.")


def require_current_policy(mission: Mission) -> None:
    if mission.policy.values.musra != policies.current(mission.organisation.nation).values.musra:
        raise ConflictError(
            "The national policy has changed since the assessment. The mission must be assessed again."
        )


def _map_still_holds(mission: Mission, assessment: Assessment) -> bool:
    survey, rules = surveying.current(mission), policies.current(mission.organisation.nation).values
    return (
        survey is not None
        and survey.inputs_sha256 == assessment.results.get(map_record.KEY, {}).get("inputs_sha256")
        and rules.adjacent_density == mission.policy.values.adjacent_density
    )


def _assessment(mission: Mission) -> Assessment:
    """The map is among the results only: it cannot be recomputed without the dataset, as a calculator's can."""
    inputs = methods.inputs(mission)
    if (survey := surveying.current(mission)) is None:
        return decisions.assess(mission, inputs)
    return decisions.assess(
        mission, inputs, lambda results: {map_record.KEY: map_record.record(mission, survey, results)}
    )


def _assign(mission: Mission, fields: dict[str, Any], *also: Topic) -> None:
    """Each topic with a field that is given must end up complete. A new method leaves the others to be filled in."""
    mission.assign(marks.checked(fields), topics.FIELDS)
    vars(mission).pop("data_sheet", None)  # It may be of the design before.
    if mission.peak_density_per_km2 and not mission.uses(Method.MUSRA):
        # SORA asks for one density, and the denser ground must not vanish along with MUSRA's questions.
        mission.density_per_km2 = max(mission.density_per_km2 or 0, mission.peak_density_per_km2)
    touched = [topic for topic in topics.TOPICS if topic in also or fields.keys() & set(topic.names)]
    for topic in topics.TOPICS:
        topic.clear_what_is_not_asked(mission)
    if missing := [name for topic in touched for name in topic.missing(mission)]:
        raise ValidationError(dict.fromkeys(missing, "This field is required."))
    mission.clean_fields(
        exclude=[field.name for field in mission._meta.fields if field.name not in topics.FIELDS]
    )
    names = {name for topic in touched for name in topic.names}
    names -= _MAY_WAIT
    if found := {name: fault for name, fault in faults(mission).items() if name in names}:
        raise ValidationError(found)


def _require_described(mission: Mission) -> None:
    if undescribed := topics.undescribed(mission):
        raise ValidationError(f"Describe these first: {'; '.join(topic.title for topic in undescribed)}.")
    if found := faults(mission):
        raise ValidationError([f"{topics.label(name)}: {fault}" for name, fault in found.items()])
