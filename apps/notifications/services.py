from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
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


def send_emails() -> int:
    """One message for each person with news. Mail is not a safe place, so it holds a link and nothing else."""
    waiting, sent = Notification.objects.filter(awaits_email=True), 0
    link = f"{settings.SITE_ADDRESS}{reverse('notifications:list')}"
    for person in User.objects.filter(pk__in=waiting.values("user")):
        with transaction.atomic():
            news = list(
                waiting.filter(user=person).select_for_update(skip_locked=True).values_list("pk", flat=True)
            )
            if selectors.unread(person).filter(pk__in=news).exists():
                text = f"Something waits for you in Skycase:\n\n{link}\n"
                if not send_mail("News in Skycase", text, None, [person.email], fail_silently=True):
                    continue  # The next run tries again.
                sent += 1
            Notification.objects.filter(pk__in=news).update(awaits_email=False)
    return sent
