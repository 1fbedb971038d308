"""Events as an overseer reads them."""

from collections.abc import Iterable, Iterator
from copy import copy

from apps.audit.models import Event
from apps.cases.drafts import with_drafts_marked


def readable(events: Iterable[Event]) -> Iterator[Event]:
    """A draft keeps its place in the chain, and who did what kind of thing when, but nothing of what it said."""
    return (_withheld(event) if is_draft else event for event, is_draft in with_drafts_marked(events))


def _withheld(stored: Event) -> Event:
    """The request's random id goes too. Without it, nobody can test a guess at the rest against the hash."""
    event = copy(stored)
    event.object = event.object_id = event.request_id = ""
    event.before, event.after, event.withheld = {}, {}, True
    return event
