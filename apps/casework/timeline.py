"""A case's history in words, from its audit events.

A verb appears only to the sides that list it, so a new verb is hidden until it is added here. An event's values are
never shown unless its phrase names them, and nor is its place in the chain, whose gaps would count the hidden ones.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from apps.accounts.models import User
from apps.audit.models import Event
from apps.audit.verbs import Verb, Verbs
from apps.cases.drafts import with_drafts_marked
from apps.cases.kinds import CaseKind, kind_of
from apps.cases.models import Case
from apps.casework import parties
from apps.casework.verbs import CaseworkVerb
from apps.crossborder.kind import KIND as REFERRAL
from apps.crossborder.verbs import ReferralVerb
from apps.missions.kind import KIND as MISSION
from apps.ranges.kind import KIND as CLEARANCE
from apps.ranges.verbs import RangeVerb
from apps.verifications.kind import KIND as VERIFICATION


@dataclass(frozen=True)
class Phrase:
    one: str
    """It may name the event's `object`, and the keys of its `after`."""
    many: str = ""
    """For a run of these by one person on one day, with the `count` of different objects."""


Phrases = Mapping[Verbs, Phrase]


@dataclass(frozen=True)
class Sides:
    owner: Phrases
    """For the manufacturer or unit whose case it is."""
    authority: Phrases
    """For any other party and for overseers, who see nothing of the owner's drafts."""


_ON_THE_CASE: Phrases = {
    Verb.ANSWER_SAVED: Phrase("Answered: {object}", "Answered {count} questions"),
    Verb.ANSWERS_REVISED: Phrase("Sent changed answers"),
    Verb.EVIDENCE_ATTACHED: Phrase("Attached evidence", "Attached evidence {count} times"),
    Verb.EVIDENCE_DETACHED: Phrase("Removed evidence", "Removed evidence {count} times"),
    CaseworkVerb.COMMENT_SHARED: Phrase("Shared: {object}", "Shared {count} comments"),
    Verb.DECISION_ISSUED: Phrase("Signed decision {object}: {outcome}"),
    Verb.DECISION_FLAGGED: Phrase("It was flagged for review. {reason}"),
    Verb.DECISION_UNFLAGGED: Phrase("Its flags no longer apply"),
    Verb.DECISION_UPHELD: Phrase("Let the decision stand: {reason}"),
}
_PREPARATION: Phrases = {
    Verb.ANSWERS_CARRIED_OVER: Phrase("Carried the answers over from {from}"),
    Verb.EVIDENCE_UPLOADED: Phrase("Uploaded a file", "Uploaded {count} files"),
    CaseworkVerb.ANSWERS_IMPORTED: Phrase("Imported answers from a spreadsheet"),
}
_SENT_BACK: Phrases = {Verb.CASE_RETURNED: Phrase("Sent it back: {reason}")}
_APPLICATION: Phrases = {
    **_ON_THE_CASE,
    Verb.VERIFICATION_SUBMITTED: Phrase("Submitted the application"),
    Verb.REVIEW_STARTED: Phrase("Started the review"),
    Verb.INFORMATION_REQUESTED: Phrase("Sent findings and asked for information"),
    Verb.FINDING_ANSWERED: Phrase("Answered: {object}", "Answered {count} findings"),
    Verb.INFORMATION_PROVIDED: Phrase("Provided the information"),
    Verb.VERIFICATION_WITHDRAWN: Phrase("Withdrew the application"),
    Verb.COMPONENT_FITTED: Phrase("Fitted the component of decision {object}"),
    Verb.COMPONENT_REMOVED: Phrase("Removed the component of decision {object}"),
    Verb.VERIFICATION_SUSPENDED: Phrase("Suspended it: {reason}"),
    Verb.VERIFICATION_REINSTATED: Phrase("Reinstated it"),
    Verb.VERIFICATION_REVOKED: Phrase("Revoked it: {reason}"),
    Verb.VERIFICATION_EXPIRED: Phrase("It expired"),
    Verb.VERIFICATION_SUPERSEDED: Phrase("It was superseded. {reason}"),
    Verb.NOTICE_ISSUED: Phrase("Signed notice {object}"),
    Verb.SCENARIO_PUBLISHED: Phrase("Published the standard scenario {object}"),
    Verb.SCENARIO_WITHDRAWN: Phrase("Withdrew the standard scenario {object}"),
}
_REVIEW: Phrases = {
    **_SENT_BACK,
    Verb.QUESTION_REVIEWED: Phrase("Gave a verdict: {object}", "Reviewed {count} questions"),
    Verb.VERDICTS_CARRIED_OVER: Phrase("Carried verdicts over from the last approval"),
    Verb.FINDING_RAISED: Phrase("Raised: {object}", "Raised {count} findings"),
    Verb.FINDING_CLOSED: Phrase("Closed: {object}", "Closed {count} findings"),
    Verb.VERIFICATION_RECOMMENDED: Phrase("Recommended to {recommendation} it"),
    Verb.DATA_SHEET_RELEASED: Phrase("Released the data sheet to {object}"),
}
_IN_A_UNIT: Phrases = {**_ON_THE_CASE, **_SENT_BACK, Verb.CASE_ASSESSED: Phrase("Assessed it: {verdict}")}
_MISSION: Phrases = {
    **_IN_A_UNIT,
    Verb.MISSION_DESCRIBED: Phrase("Changed the description", "Changed the description"),
    Verb.MISSION_SUBMITTED: Phrase("Submitted it to the commander"),
    Verb.MISSION_COMPLETED: Phrase("Marked it as flown"),
    Verb.ASSESSMENT_LAPSED: Phrase("Its assessment lapsed. {reason}"),
    Verb.MISSION_INVALIDATED: Phrase("It was invalidated. {reason}"),
    Verb.MISSION_CANCELLED: Phrase("Cancelled it: {reason}"),
}
_CLEARANCE: Phrases = {
    **_IN_A_UNIT,
    RangeVerb.CLEARANCE_DESCRIBED: Phrase("Changed the description", "Changed the description"),
    RangeVerb.SIMULATION_FINISHED: Phrase("Ran a simulation"),
    RangeVerb.CLEARANCE_SUBMITTED: Phrase("Submitted it to the range safety officer"),
    RangeVerb.CLEARANCE_WITHDRAWN: Phrase("Withdrew it: {reason}"),
    RangeVerb.CLEARANCE_SUPERSEDED: Phrase("Signed a clearance that supersedes it"),
}
_REFERRAL: Phrases = {
    ReferralVerb.REFERRAL_SENT: Phrase("Sent it to the host"),
    ReferralVerb.HOST_ASKED: Phrase("Asked the unit a question"),
    ReferralVerb.HOST_ANSWERED: Phrase("Answered the host"),
    ReferralVerb.RECOGNITION_RULED: Phrase("Ruled on the home verification"),
    ReferralVerb.REFERRAL_WITHDRAWN: Phrase("Withdrew the case"),
    ReferralVerb.REFERRAL_INVALIDATED: Phrase("Invalidated: something that it rests on is lost"),
    Verb.CASE_ASSESSED: Phrase("Assessed it: {verdict}"),
    **_ON_THE_CASE,
}

SHOWN: dict[CaseKind, Sides] = {
    VERIFICATION: Sides(
        owner={**_APPLICATION, **_PREPARATION, Verb.VERIFICATION_STARTED: Phrase("Started the application")},
        authority={**_APPLICATION, **_REVIEW},
    ),
    MISSION: Sides(
        owner={**_MISSION, **_PREPARATION, Verb.MISSION_CREATED: Phrase("Started the plan")},
        authority=_MISSION,
    ),
    CLEARANCE: Sides(
        owner={**_CLEARANCE, **_PREPARATION, RangeVerb.CLEARANCE_STARTED: Phrase("Started the clearance")},
        authority=_CLEARANCE,
    ),
    REFERRAL: Sides(
        owner={**_REFERRAL, **_PREPARATION, ReferralVerb.REFERRAL_PREPARED: Phrase("Prepared the copy")},
        authority=_REFERRAL,
    ),
}

_CODED = ("verdict", "outcome", "recommendation")


@dataclass(frozen=True)
class Moment:
    at: datetime
    verb: str
    text: str
    organisation: str
    person: str
    """Empty unless they acted for one of the reader's own organisations."""


def timeline(user: User, case: Case) -> list[Moment]:
    """Of a case that the user may see, latest first."""
    sides, own = SHOWN.get(kind_of(case), Sides({}, {})), parties.own_parties(user, case)
    is_owner, is_outsider = case.organisation in own, own != [case.organisation]
    phrases: dict[str, Phrase] = {
        verb.value: phrase
        for applies, listed in ((is_owner, sides.owner), (is_outsider, sides.authority))
        for verb, phrase in listed.items()
        if applies
    }
    listed = Event.objects.filter(chain_id=case.pk, verb__in=phrases).select_related("chain").defer("before")
    shown = [
        event
        for event, is_draft in with_drafts_marked(listed.order_by("-sequence"))
        if is_owner or not is_draft or event.verb == CaseworkVerb.COMMENT_SHARED
    ]

    def run(event: Event) -> object:
        return (event.verb, event.actor_id, event.at.date()) if phrases[event.verb].many else event.pk

    named = {party.pk for party in own}
    moments = []
    for _, grouped in groupby(shown, run):
        last, *_ = events = list(grouped)
        person = last.actor.rsplit(" <", 1)[0] if last.organisation_id in named else ""
        text = _words(phrases[last.verb], last, len({event.object_id for event in events}))
        moments.append(Moment(last.at, last.verb, text, last.organisation, person))
    return moments


def _words(phrase: Phrase, event: Event, count: int) -> str:
    if count > 1:
        return phrase.many.format(count=count)
    values = defaultdict(str, event.after, object=event.object)
    values.update({name: str(values[name]).replace("_", " ") for name in _CODED})
    return phrase.one.format_map(values)
