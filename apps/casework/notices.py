"""Who is told of which move. A move that is not in the table tells nobody from here.

The end of an approval, and of the missions that rest on it, is announced by the service that ends it.
"""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit.verbs import Verb, Verbs
from apps.cases.models import Case
from apps.casework import parties
from apps.casework.kinds import CLEARANCE, MISSION, REFERRAL, VERIFICATION, CaseKind, kind_of
from apps.notifications.services import notify

OWNER, AUTHORITY = "organisation", "authority"
OBJECT = ""
"""In place of a party: the organisation that the move is about."""


@dataclass(frozen=True)
class Notice:
    party: str
    """The field of the case that names the organisation."""
    action: Action
    """Those who may do this are told."""
    text: str
    is_task: bool = False
    """It hands them the next step. If the assignee can take it, nobody else is told."""
    route: str = ""
    """For people who cannot open the case itself."""


def task(party: str, action: Action, text: str) -> Notice:
    return Notice(party, action, text, is_task=True)


_DECIDED = "{case} is {case.status}."
_TO_DECIDE = "{case} waits for your decision."
_SENT_BACK = "{case} was sent back."

NOTICES: dict[CaseKind, dict[Verbs, list[Notice]]] = {
    VERIFICATION: {
        Verb.VERIFICATION_SUBMITTED: [task(AUTHORITY, Action.REVIEW, "{case} waits for a review.")],
        Verb.REVIEW_STARTED: [Notice(OWNER, Action.APPLY, "The review of {case} has started.")],
        Verb.INFORMATION_REQUESTED: [task(OWNER, Action.APPLY, "{case} has findings to answer.")],
        Verb.INFORMATION_PROVIDED: [task(AUTHORITY, Action.REVIEW, "The findings on {case} are answered.")],
        Verb.VERIFICATION_RECOMMENDED: [task(AUTHORITY, Action.APPROVE, _TO_DECIDE)],
        Verb.CASE_RETURNED: [task(AUTHORITY, Action.REVIEW, _SENT_BACK)],
        Verb.DECISION_ISSUED: [
            Notice(OWNER, Action.APPLY, _DECIDED),
            Notice(AUTHORITY, Action.REVIEW, _DECIDED),
        ],
        Verb.VERIFICATION_WITHDRAWN: [Notice(AUTHORITY, Action.SEE_SUBMISSIONS, _DECIDED)],
        Verb.DATA_SHEET_RELEASED: [
            Notice(
                OBJECT,
                Action.SEE_MISSIONS,
                "The data sheet of {case.configuration} is released to your unit.",
                route="verifications:data-sheet",
            )
        ],
    },
    MISSION: {
        Verb.MISSION_SUBMITTED: [task(OWNER, Action.AUTHORISE, _TO_DECIDE)],
        Verb.CASE_RETURNED: [task(OWNER, Action.PLAN, _SENT_BACK)],
        Verb.DECISION_ISSUED: [Notice(OWNER, Action.SEE_MISSIONS, _DECIDED)],
        Verb.MISSION_CANCELLED: [Notice(OWNER, Action.SEE_MISSIONS, _DECIDED)],
    },
    CLEARANCE: {},  # Its own services tell the unit.
    REFERRAL: {},  # Its own services tell both sides.
}


def tell_of_move(case: Case, actor: User | None, verb: Verbs, obj: Any, **kwargs: Any) -> None:
    """What happens to a case that was never submitted is news to nobody."""
    if case.submitted_at is None:
        return
    for notice in NOTICES.get(kind_of(case), {}).get(verb, []):
        if organisation := obj if notice.party == OBJECT else getattr(case, notice.party):
            people = [person for person in _audience(notice, case, organisation) if person != actor]
            url = reverse(notice.route, args=[case.pk]) if notice.route else case.get_absolute_url()
            notify(people, organisation, notice.text.format(case=case), url)


def _audience(notice: Notice, case: Case, organisation: Organisation) -> list[User]:
    people = parties.staff(organisation, notice.action)
    if not notice.is_task:
        return list(people)
    if kind_of(case).steps[case.status].signs:
        people = people.exclude(pk__in=case.contributors.values("pk"))
    assigned = case.assignments.filter(organisation=organisation).values("assignee")
    return list(people.filter(pk__in=assigned) or people)
