"""Each party gives a case to one of its people, with a date."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.audit import services as audit
from apps.cases import kinds
from apps.cases.models import Case
from apps.casework import parties
from apps.casework.models import Assignment
from apps.casework.verbs import CaseworkVerb
from apps.core.errors import ConflictError, check_version
from apps.notifications.services import notify

DAY = timedelta(days=1)
FURTHEST_DUE_YEARS = 5


def assignment_of(case: Case, organisation: Organisation) -> Assignment:
    """An unsaved one, at version 0, until somebody assigns the case."""
    found = case.assignments.filter(organisation=organisation).select_related("assignee").first()
    return found or Assignment(case=case, organisation=organisation)


def visible_to(user: User, case: Case) -> list[Assignment]:
    return [assignment_of(case, party) for party in parties.own_parties(user, case)]


@transaction.atomic
def assign(
    *,
    actor: User,
    case: Case,
    assignee: User | None,
    due_on: date | None,
    version: int,
    organisation: Organisation | None = None,
) -> Assignment:
    case = case.locked()
    party = parties.acting_for(actor, case, organisation)
    if not kinds.next_step(case):
        raise ConflictError(f"{case.reference} is {case.status}, so there is no work left to assign.")
    assignment = assignment_of(case, party)
    if (assignment.assignee, assignment.due_on) == (assignee, due_on):
        return assignment
    check_version(version, assignment.version, assignment.updated_by)
    if assignee and not parties.staff(party).contains(assignee):
        raise ValidationError({"assignee": f"Choose somebody who works on cases in {party}."})
    if due_on and due_on != assignment.due_on:
        _check_date(due_on)

    before, former = assignment.snapshot(["case_id", "assignee", "due_on"]), assignment.assignee
    assignment.assignee, assignment.due_on, assignment.remind_on = assignee, due_on, due_on and due_on - DAY
    assignment.version, assignment.updated_by = version + 1, actor
    assignment.save()
    # The case's own chain can reach the other party, so this goes on the organisation's.
    audit.record(
        CaseworkVerb.CASE_ASSIGNED,
        on=party,
        actor=actor,
        organisation=party,
        obj=assignment,
        before=before,
        after=assignment.snapshot(before),
    )
    _tell(actor, case, assignment, former)
    return assignment


def remind() -> int:
    """Once on the eve of a due date, and once when it has passed. Return the number of reminders."""
    today, sent = timezone.localdate(), 0
    ripe = Assignment.objects.filter(remind_on__lte=today)
    for pk in list(ripe.values_list("pk", flat=True)):
        with transaction.atomic():
            assignment = ripe.select_for_update(skip_locked=True).filter(pk=pk).first()
            if assignment and assignment.due_on:
                sent += _remind_of(assignment, assignment.due_on)
                assignment.remind_on = None if assignment.overdue else assignment.due_on + DAY
                assignment.save(update_fields=["remind_on"])
    return sent


def _check_date(due_on: date) -> None:
    today = timezone.localdate()
    if due_on < today:
        raise ValidationError({"due_on": "This date has passed. Choose today or later."})
    if due_on > today + timedelta(days=366 * FURTHEST_DUE_YEARS):
        raise ValidationError({"due_on": f"Choose a date within {FURTHEST_DUE_YEARS} years."})


def _tell(actor: User, case: Case, assignment: Assignment, former: User | None) -> None:
    party, url = assignment.organisation, case.get_absolute_url()
    others = parties.staff(party).exclude(pk=actor.pk)
    due = f"It is due on {_day(assignment.due_on)}." if assignment.due_on else "It has no due date."
    if assignment.assignee == former:
        text = f"{actor} changed the due date of {case}. {due}"
    else:
        text = f"{actor} assigned {case} to you. {due}"
        if former:
            notify(others.filter(pk=former.pk), party, f"{case} is no longer assigned to you.", url)
    if assignment.assignee:
        notify(others.filter(pk=assignment.assignee.pk), party, text, url)


def _remind_of(assignment: Assignment, due_on: date) -> bool:
    """With nobody assigned, or an assignee who has left, the whole party is told."""
    case = assignment.case.as_its_kind()
    if not kinds.next_step(case):
        return False
    people = parties.staff(assignment.organisation)
    told = [person for person in people if person.pk == assignment.assignee_id] or people
    text = f"{case} {'was' if assignment.overdue else 'is'} due on {_day(due_on)}."
    notify(told, assignment.organisation, text, case.get_absolute_url())
    return True


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
