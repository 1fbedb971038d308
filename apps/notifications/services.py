from collections.abc import Iterable

from django.conf import settings
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import PERMISSIONS, Action
from apps.notifications import selectors
from apps.notifications.models import Notification


def notify(people: Iterable[User], organisation: Organisation, text: str, url: str) -> None:
    """In the caller's transaction, so that nobody hears of something that did not happen."""
    Notification.objects.bulk_create(
        Notification(
            user=person, organisation=organisation, text=text, url=url, awaits_email=settings.SENDS_EMAIL
        )
        for person in people
    )


def notify_role(
    organisation: Organisation, action: Action, text: str, url: str, *, but: User | None = None
) -> None:
    """Tell those in the organisation who may do `action`, apart from whoever caused it."""
    holders = organisation.memberships.filter(role__in=PERMISSIONS[action]).exclude(user=but)
    notify(User.objects.filter(pk__in=holders.values("user"), is_active=True), organisation, text, url)


def mark_read(*, actor: User, notification: Notification | None = None) -> None:
    """One, or else all."""
    unread = selectors.unread(actor)
    (unread.filter(pk=notification.pk) if notification else unread).update(read_at=timezone.now())
