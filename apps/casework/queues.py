"""The open cases of a person's organisations, soonest due first."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any
from uuid import UUID

from django.db import models
from django.db.models import F, FilteredRelation, Q, QuerySet
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import PERMISSIONS
from apps.cases.kinds import CaseKind, all_kinds
from apps.cases.models import Case
from apps.casework import parties
from apps.core.limits import PAGE_SIZE
from apps.core.paging import Page, page_of


class Show(models.TextChoices):
    MINE = "mine", "For you"
    UNASSIGNED = "unassigned", "Unassigned"
    OVERDUE = "overdue", "Overdue"
    ALL = "all", "All open cases"


@dataclass(frozen=True)
class Work:
    """One open case, as one of its parties sees it."""

    kind: CaseKind
    case: Case
    organisation: Organisation
    assignee: User | None
    due_on: date | None

    @property
    def overdue(self) -> bool:
        return self.due_on is not None and self.due_on < timezone.localdate()

    @property
    def waits_for(self) -> str:
        """A role of one's own organisation, or just the name of the other."""
        move = self.kind.steps[self.case.status]
        if (holder := move.organisation(self.case)) != self.organisation:
            return str(holder)
        return " or ".join(role.label for role in PERMISSIONS[move.action]).capitalize()


def open_cases(cases: QuerySet[Any], kind: CaseKind, organisation: Organisation) -> QuerySet[Any]:
    """Those of `cases` that the organisation works on, each with its `assignee_id` and `due_on` there."""
    own = FilteredRelation("assignments", condition=Q(assignments__organisation=organisation))
    found: QuerySet[Any] = (
        cases.filter(party_to(kind, organisation), status__in=list(kind.steps))
        .alias(own=own)
        .annotate(assignee_id=F("own__assignee"), due_on=F("own__due_on"))
    )
    return found


def party_to(kind: CaseKind, organisation: Organisation) -> Q:
    return Q(*((party, organisation) for party in kind.parties), _connector=Q.OR)


def queue(user: User, show: str = Show.MINE, page: int = 1) -> Page[Work]:
    """Each kind gives the keys of its first rows. Only the cases on the page are then loaded."""
    keys: list[_Key] = []
    people: dict[Organisation, dict[UUID, User]] = {}
    for organisation in parties.employers(user):
        people[organisation] = parties.staff(organisation).in_bulk()
        for kind in all_kinds():
            cases = open_cases(kind.visible_to(user), kind, organisation)
            first = cases.filter(_shown(show, user, kind, organisation)).order_by("due_on", "created_at")
            rows = first.values_list("pk", "due_on", "created_at", "assignee_id")[: page * PAGE_SIZE + 1]
            keys += [_Key(kind, organisation, *row) for row in rows]
    found = page_of(sorted(keys, key=lambda key: (key.due_on or date.max, key.created_at)), page)
    loaded = {
        kind: kind.visible_to(user).in_bulk([key.pk for key in found.rows if key.kind is kind])
        for kind in all_kinds()
    }
    work = [
        Work(key.kind, case, key.organisation, people[key.organisation].get(key.assignee_id), key.due_on)
        for key in found.rows
        if (case := loaded[key.kind].get(key.pk)) and case.status in key.kind.steps
    ]
    return replace(found, rows=work)


@dataclass(frozen=True)
class _Key:
    kind: CaseKind
    organisation: Organisation
    pk: UUID
    due_on: date | None
    created_at: datetime
    assignee_id: UUID | None


def _shown(show: str, user: User, kind: CaseKind, organisation: Organisation) -> Q:
    if show == Show.MINE:
        return Q(assignee_id=user.pk) | _free_for(user, kind, organisation)
    if show == Show.UNASSIGNED:
        return _not_with(parties.staff(organisation))
    return Q(due_on__lt=timezone.localdate()) if show == Show.OVERDUE else Q()


def _free_for(user: User, kind: CaseKind, organisation: Organisation) -> Q:
    """The user can take the next step, and the case is not assigned to a colleague who can."""
    free, worked_on = Q(pk__in=[]), Case.contributors.through.objects.filter(case=models.OuterRef("pk"))
    for status, move in kind.steps.items():
        if user.may(move.action, organisation):
            untaken = _not_with(parties.staff(organisation, move.action))
            if move.signs:
                untaken |= Q(models.Exists(worked_on.filter(user=models.OuterRef("assignee_id"))))
            free |= Q((move.party, organisation), status=status) & untaken
    return free & kind.turn_of(user)


def _not_with(people: QuerySet[User]) -> Q:
    return Q(assignee_id=None) | ~Q(assignee_id__in=people.values("pk"))
