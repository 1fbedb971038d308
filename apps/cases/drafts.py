"""Which audit events hold drafts. Those stay within the organisation that wrote them, even once the case is sent."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple
from uuid import UUID

from django.db.models import TextField
from django.db.models.functions import Cast

from apps.audit.models import Event
from apps.audit.verbs import Verb
from apps.cases.kinds import all_kinds
from apps.cases.models import Case

_BEFORE_FREEZING = (Verb.CONFIGURATION_CREATED, Verb.CONFIGURATION_CHANGED)
"""The event that freezes a configuration holds all that was submitted."""
_BATCH = 500


class _Change(NamedTuple):
    sequence: int
    before: str
    after: str


def with_drafts_marked(events: Iterable[Event]) -> Iterator[tuple[Event, bool]]:
    """Each event, and whether it is a draft: whatever a case's owner did while it was theirs to edit.

    The chain's own changes of status tell, so the rule needs no list of verbs and holds for events of any age.
    """
    remaining = iter(events)
    while batch := list(islice(remaining, _BATCH)):
        drafts = _drafts_among(batch)
        yield from ((event, event.pk in drafts) for event in batch)


def _drafts_among(events: Collection[Event]) -> set[int]:
    editable = {kind.key: kind.model.EDIT.sources for kind in all_kinds()}
    cases = Case.objects.filter(pk__in={event.chain_id for event in events})
    owners = dict(cases.values_list("pk", "organisation"))
    changes = _changes_of_status(owners.keys())
    drafts = {event.pk for event in events if event.verb in _BEFORE_FREEZING}
    for event in events:
        if event.organisation_id == owners.get(event.chain_id):
            statuses = _statuses_during(event, changes[event.chain_id])
            if all(status in editable[event.chain.kind] for status in statuses):
                drafts.add(event.pk)
    return drafts


def _changes_of_status(cases: Iterable[UUID]) -> dict[UUID, list[_Change]]:
    events = Event.objects.filter(chain_id__in=list(cases)).alias(text=Cast("after", TextField()))
    rows = events.filter(text__contains='"status": ').order_by("sequence")
    changes: dict[UUID, list[_Change]] = defaultdict(list)
    for chain, sequence, before, after in rows.values_list("chain", "sequence", "before", "after"):
        if "status" in before and "status" in after:
            changes[chain].append(_Change(sequence, before["status"], after["status"]))
    return changes


def _statuses_during(event: Event, changes: list[_Change]) -> list[str]:
    """Two if the event changed the status, and none if the case has never left its first."""
    place = bisect_left(changes, event.sequence, key=lambda change: change.sequence)
    if place == len(changes):
        return [change.after for change in changes[-1:]]
    following = changes[place]
    return [following.before, following.after] if following.sequence == event.sequence else [following.before]
