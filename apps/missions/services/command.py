from uuid import UUID

from django.db import transaction

from apps.accounts.models import User
from apps.audit.verbs import Verb
from apps.cases import services as cases
from apps.core.errors import ConflictError, require_text
from apps.decisions import services as decisions
from apps.decisions import signing
from apps.decisions.models import Assessment, Decision, Outcome
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.maps.pictures import map_picture
from apps.missions import methods
from apps.missions.map_report import map_report
from apps.missions.models import Mission
from apps.missions.report import report
from apps.missions.services.planning import require_current_policy, require_still_true
from apps.missions.workflow import Workflow
from apps.verifications.reliance import rely_on


@transaction.atomic
def authorise(
    *, actor: User, mission: Mission, assessment: UUID, conditions: str = "", reason: str = ""
) -> Job:
    mission = Workflow.AUTHORISE.begin(mission, actor)
    draft = Decision(
        signer=actor,
        outcome=Outcome.AUTHORISED,
        assessment=signing.ruled_on(mission, assessment),
        valid_until=mission.ends_on,
        conditions=conditions,
        reason=reason,
    )
    _check_authorisation(mission, draft.assessment)
    return signing.request_signature(sign, Workflow.AUTHORISE, mission, draft)


@transaction.atomic
def refuse(*, actor: User, mission: Mission, assessment: UUID, reason: str) -> Job:
    mission = Workflow.REFUSE.begin(mission, actor)
    ruled_on = signing.ruled_on(mission, assessment)
    draft = Decision(signer=actor, outcome=Outcome.REFUSED, assessment=ruled_on, reason=reason)
    return signing.request_signature(sign, Workflow.REFUSE, mission, draft)


def send_back(*, actor: User, mission: Mission, reason: str) -> Mission:
    return cases.send_back(Workflow.SEND_BACK, actor=actor, case=mission, reason=reason)


@transaction.atomic
def complete(*, actor: User, mission: Mission) -> Mission:
    mission = Workflow.COMPLETE.begin(mission, actor)
    Workflow.COMPLETE.finish(mission, actor, Verb.MISSION_COMPLETED)
    return mission


@transaction.atomic
def cancel(*, actor: User, mission: Mission, reason: str) -> Mission:
    mission = Workflow.CANCEL.begin(mission, actor)
    require_text(reason=reason)
    Workflow.CANCEL.finish(mission, actor, Verb.MISSION_CANCELLED, after={"reason": reason})
    return mission


@job_kind("missions.sign", "Signing the decision")
def sign(job: Job) -> None:
    """Everything is checked again here, because rights and dates can change while a job waits."""
    authorises = job.payload["ruling"]["outcome"] == Outcome.AUTHORISED
    move = Workflow.AUTHORISE if authorises else Workflow.REFUSE
    mission = move.begin(Mission.objects.get(pk=job.subject_id), job.requested_by, in_worker=True)
    draft = signing.draft_from(job, mission)
    if authorises:
        rely_on(mission.verification, mission.uas_least_reliable)
        _check_authorisation(mission, draft.assessment)
    context = report(mission, draft.assessment)
    if mission.on_map:
        shown = map_report(mission, draft.assessment)
        context["map"] = shown | {
            "picture": map_picture(shown["layers"], mission.dataset, shown["limit"]),
            "overview": map_picture(shown["layers"], mission.dataset, whole=True),
        }
    decisions.issue(draft, case=mission, move=move, template="pdf/mission_decision.html", context=context)


def _check_authorisation(mission: Mission, assessment: Assessment) -> None:
    if methods.verdict(assessment) != "acceptable":
        raise ConflictError("A mission that fails its assessment cannot be authorised.")
    require_still_true(mission, assessment)
    require_current_policy(mission)
