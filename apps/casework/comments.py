"""Comments on a question. They are no part of the answer, so they change no revision and bar nobody from signing."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from apps.accounts.models import Organisation, User
from apps.audit import services as audit
from apps.cases.kinds import all_kinds
from apps.cases.models import Case
from apps.casework import parties
from apps.casework.models import Comment
from apps.casework.verbs import CaseworkVerb
from apps.checklists import selectors as checklists
from apps.checklists.entries import Entry
from apps.checklists.services import QuestionKey
from apps.core.errors import require_text
from apps.notifications.services import notify

MOST_PER_PARTY = 2000
"""On one case."""


def on_case(user: User, case: Case) -> QuerySet[Comment]:
    """Of a case that the user may see."""
    return _readable(user).filter(case=case)


def visible_to(user: User) -> QuerySet[Comment]:
    cases = (Q(case__in=kind.visible_to(user).values("pk")) for kind in all_kinds())
    return _readable(user).filter(Q(*cases, _connector=Q.OR))


def by_question(user: User, case: Case) -> dict[QuestionKey, list[Comment]]:
    found: dict[QuestionKey, list[Comment]] = {}
    for comment in on_case(user, case):
        found.setdefault((comment.checklist, comment.question), []).append(comment)
    return found


@dataclass(frozen=True)
class Thread:
    number: str
    entry: Entry | None
    """`None` once the case is no longer asked the question."""
    comments: list[Comment]


def threads(user: User, case: Case) -> list[Thread]:
    """The one with the latest comment first."""
    entries = {entry.key: entry for entry in checklists.entries(case)}
    found = [Thread(key[1], entries.get(key), said) for key, said in by_question(user, case).items()]
    return sorted(found, key=lambda thread: thread.comments[-1].created_at, reverse=True)


@transaction.atomic
def add(
    *,
    actor: User,
    case: Case,
    key: QuestionKey,
    text: str,
    shared: bool,
    organisation: Organisation | None = None,
) -> Comment:
    case = case.locked()
    party = parties.acting_for(actor, case, organisation)
    entry = checklists.entry(case, *key)
    require_text(text=text)
    if case.comments.filter(organisation=party).count() >= MOST_PER_PARTY:
        raise ValidationError(f"An organisation can make {MOST_PER_PARTY:,} comments on a case, and no more.")
    comment = case.comments.create(
        checklist=key[0], question=key[1], author=actor, organisation=party, shared=shared, text=text
    )
    if shared:
        details = comment.snapshot(["text"])
        audit.record(
            CaseworkVerb.COMMENT_SHARED, on=case, actor=actor, organisation=party, obj=comment, after=details
        )
    else:  # The case's own chain can reach the other party, and auditors read both. So: elsewhere, and no text.
        details = comment.snapshot(["case_id"])
        audit.record(
            CaseworkVerb.COMMENT_ADDED, on=party, actor=actor, organisation=party, obj=comment, after=details
        )
    news = f"{actor} commented on question {entry.question.number} of {case}."
    for told in case.parties() if shared else [party]:
        notify(_involved(case, comment, told), told, news, comment.get_absolute_url())
    return comment


def _readable(user: User) -> QuerySet[Comment]:
    readable = Q(shared=True) | Q(organisation__in=parties.employers(user))
    return Comment.objects.filter(readable).select_related("author", "organisation")


def _involved(case: Case, comment: Comment, party: Organisation) -> list[User]:
    """Its assignee, and whoever worked on the case or wrote in the thread. Failing those, all of its staff."""
    thread = case.comments.filter(checklist=comment.checklist, question=comment.question)
    involved = {
        *case.assignments.filter(organisation=party).values_list("assignee", flat=True),
        *case.contributors.values_list("pk", flat=True),
        *thread.values_list("author", flat=True),
    }
    others = list(parties.staff(party).exclude(pk=comment.author_id))
    return [person for person in others if person.pk in involved] or others
