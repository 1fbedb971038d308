from django.db.models import QuerySet

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.accounts.selectors import nations_where_allowed
from apps.audit.models import Chain, Event
from apps.cases.kinds import all_kinds
from apps.cases.models import Case


def chains_visible_to(user: User) -> QuerySet[Chain]:
    return Chain.objects.filter(nations__overlap=nations_where_allowed(user, Action.OVERSEE)).order_by(
        "kind", "label"
    )


def events_visible_to(user: User) -> QuerySet[Event]:
    """To filter and page. Show them only through `trail.readable`, which withholds drafts."""
    events = Event.objects.filter(chain__nations__overlap=nations_where_allowed(user, Action.OVERSEE))
    return events.select_related("chain").order_by("-id")


def case_of(user: User, chain: Chain) -> Case | None:
    """The case whose history this is, while the user may open it."""
    kind = next((kind for kind in all_kinds() if kind.key == chain.kind), None)
    return kind.visible_to(user).filter(pk=chain.pk).first() if kind else None
