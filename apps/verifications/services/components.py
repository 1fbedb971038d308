"""An aircraft's verification takes a verified component's answers, without its maker's evidence."""

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts.models import User
from apps.audit.verbs import Verb
from apps.checklists.services import supply_answers
from apps.designs.models import DesignKind
from apps.verifications import scoring
from apps.verifications.models import Verification
from apps.verifications.workflow import Workflow
from uasrisk.musra.component import checklist_for


@transaction.atomic
def fit(*, actor: User, verification: Verification, component: Verification) -> Verification:
    """It takes the place of any other component of its kind."""
    verification = Workflow.EDIT.begin(verification, actor)
    if misfit := _misfit(verification, component):
        raise ValidationError({"component": misfit})
    kind = component.configuration.design.kind
    verification.components.remove(*verification.components.filter(configuration__design__kind=kind))
    verification.components.add(component)
    answers = scoring.result_in(component.decision.assessment)["answers"]
    supply_answers(actor=actor, case=verification, checklist=checklist_for(kind).key, answers=answers)
    Workflow.EDIT.finish(verification, actor, Verb.COMPONENT_FITTED, obj=component.decision)
    return verification


@transaction.atomic
def remove(*, actor: User, verification: Verification, component: Verification) -> Verification:
    """Its questions are then open again."""
    verification = Workflow.EDIT.begin(verification, actor)
    verification.components.remove(component)
    covered = checklist_for(component.configuration.design.kind)
    supply_answers(
        actor=actor, case=verification, checklist=covered.key, answers={n: {} for n in covered.questions}
    )
    Workflow.EDIT.finish(verification, actor, Verb.COMPONENT_REMOVED, obj=component.decision)
    return verification


def require_fit(verification: Verification) -> None:
    if misfits := [
        misfit for part in verification.components.all() if (misfit := _misfit(verification, part.holder))
    ]:
        raise ValidationError(misfits)


def _misfit(verification: Verification, component: Verification) -> str:
    aircraft, limits = verification.configuration, component.configuration
    if verification.is_component or not component.is_component:
        return "Only an aircraft can use a component."
    if not component.is_valid:
        return f"The verification of {limits} is {component.standing.replace('_', ' ')}."
    if aircraft.mtom_kg > limits.mtom_kg or aircraft.max_speed_mps > limits.max_speed_mps:
        return f"{limits} is verified for aircraft of up to {limits.mtom_kg:g} kg and {limits.max_speed_mps:g} m/s."
    if limits.design.kind == DesignKind.DAA and not aircraft.has_daa:
        return "The configuration says that the aircraft carries no detect-and-avoid system."
    return ""
