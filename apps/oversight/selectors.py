from django.db.models import QuerySet

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.accounts.selectors import nations_where_allowed
from apps.audit.models import Chain, Event


def chains_visible_to(user: User) -> QuerySet[Chain]:
    return Chain.objects.filter(nations__overlap=nations_where_allowed(user, Action.OVERSEE)).order_by(
        "kind", "label"
    )


def events_visible_to(user: User) -> QuerySet[Event]:
    """To filter and page. Show them only through `trail.readable`, which withholds drafts."""
    events = Event.objects.filter(chain__nations__overlap=nations_where_allowed(user, Action.OVERSEE))
    return events.select_related("chain").order_by("-id")
