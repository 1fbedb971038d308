from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from apps.accounts import selectors as accounts
from apps.accounts.models import User
from apps.accounts.roles import Action, Role
from apps.crossborder import selectors as referrals
from apps.crossborder.workflow import Status as ReferralStatus
from apps.missions import selectors as missions
from apps.missions.workflow import IN_PLANNING
from apps.missions.workflow import Status as MissionStatus
from apps.ranges import selectors as ranges
from apps.ranges import workflow as clearing
from apps.verifications import selectors as verifications
from apps.verifications.models import RequestStatus
from apps.verifications.workflow import Status

SHOWN = 10


@dataclass(frozen=True)
class Queue:
    title: str
    kind: str
    """What it holds: verification, experience, mission, clearance, referral, request or organisation."""
    waiting: QuerySet[Any]

    @property
    def first(self) -> list[Any]:
        return list(self.waiting[:SHOWN])


def queues_for(user: User) -> Iterator[Queue]:
    """Work comes oldest first; what is only there to be read comes newest first."""
    designs, flights = verifications.visible_to(user), missions.visible_to(user)
    oldest_designs, oldest_flights = designs.order_by("updated_at"), flights.order_by("updated_at")
    if makers := user.organisations_where_allowed(Action.APPLY):
        own = oldest_designs.filter(organisation__in=makers)
        asked = verifications.requests_visible_to(user).filter(
            manufacturer__in=makers, status=RequestStatus.OPEN
        )
        yield Queue("Findings to answer", "verification", own.filter(status=Status.INFORMATION_REQUESTED))
        yield Queue("Requests from units", "request", asked)
        yield Queue("Drafts to finish", "verification", own.filter(status=Status.DRAFT))
    if alerts := ranges.worse_than_verified(user):
        yield Queue("Worse in service than verified", "experience", alerts)
    if authorities := user.organisations_where_allowed(Action.REVIEW):
        to_review = oldest_designs.filter(
            authority__in=authorities, status__in=[Status.SUBMITTED, Status.IN_REVIEW]
        )
        yield Queue("Designs to review", "verification", to_review)
    if authorities := user.organisations_where_allowed(Action.APPROVE):
        to_decide = oldest_designs.filter(authority__in=authorities, status=Status.RECOMMENDED)
        yield Queue("Designs to decide", "verification", to_decide.exclude(contributors=user))
    if units := user.organisations_where_allowed(Action.PLAN):
        yield Queue(
            "Missions to plan",
            "mission",
            oldest_flights.filter(organisation__in=units, status__in=IN_PLANNING),
        )
    if units := user.organisations_where_allowed(Action.AUTHORISE):
        to_decide_on = oldest_flights.filter(organisation__in=units, status=MissionStatus.SUBMITTED)
        yield Queue("Missions to decide", "mission", to_decide_on.exclude(contributors=user))
    yield from _clearance_queues(user)
    yield from _cross_border_queues(user)
    if units := user.organisations_where_allowed(Action.SEE_MISSIONS):
        authorised = flights.filter(organisation__in=units, status=MissionStatus.AUTHORISED)
        yield Queue("Authorised, not yet flown", "mission", authorised.order_by("starts_on"))
    if user.may_somewhere(Action.OVERSEE):
        yield Queue("Latest verifications", "verification", designs)
        yield Queue("Latest missions", "mission", flights)
    if administered := user.organisations_where_allowed(Action.ADMINISTER):
        yield Queue("Organisations that you manage", "organisation", administered)
    if user.is_administrator:
        unmanaged = accounts.visible_to(user).exclude(memberships__role=Role.ADMIN)
        yield Queue("Organisations that need an admin", "organisation", unmanaged)


def _clearance_queues(user: User) -> Iterator[Queue]:
    """A unit that flies on no range is not shown empty queues, except for its range safety officer's own."""
    own = ranges.visible_to(user).filter(organisation__in=ranges.units_of(user)).order_by("updated_at")
    if units := user.organisations_where_allowed(Action.CLEAR):
        to_decide = own.filter(organisation__in=units, status=clearing.Status.SUBMITTED)
        yield Queue("Range clearances to decide", "clearance", to_decide.exclude(contributors=user))
    if flagged := ranges.to_review(own):
        yield Queue("Range clearances flagged for review", "clearance", flagged)
    # An officer who joins in can no longer sign, and so is shown only the drafts that they have begun on.
    theirs = Q(organisation__in=user.organisations_where_allowed(Action.PLAN)) | Q(contributors=user)
    drafts = own.filter(theirs, status__in=clearing.IN_PREPARATION).distinct()
    if (drafts := drafts.exclude(mission__status__in=clearing.MISSION_OVER)).exists():
        yield Queue("Range clearances to prepare", "clearance", drafts)


def _cross_border_queues(user: User) -> Iterator[Queue]:
    """They are rare, so an empty queue is left out."""
    cases = referrals.visible_to(user).order_by("updated_at")
    with_the_unit = [ReferralStatus.DRAFT, ReferralStatus.INFORMATION_REQUESTED]
    queues = {
        "Cross-border cases to send or answer": cases.filter(
            organisation__in=user.organisations_where_allowed(Action.PLAN), status__in=with_the_unit
        ),
        "Foreign missions to assess": cases.filter(
            authority__in=user.organisations_where_allowed(Action.REVIEW), status=ReferralStatus.SUBMITTED
        ),
        "Foreign missions to decide": cases.filter(
            authority__in=user.organisations_where_allowed(Action.APPROVE), status=ReferralStatus.ASSESSED
        ).exclude(contributors=user),
    }
    yield from (Queue(title, "referral", waiting) for title, waiting in queues.items() if waiting.exists())
