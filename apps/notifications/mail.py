"""Telling people by email that news waits. Mail is not a safe place, so it holds a link and nothing else."""

import logging
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import User
from apps.notifications import selectors
from apps.notifications.models import Notification

logger = logging.getLogger("skycase.mail")

GIVE_UP_AFTER = timedelta(days=5)  # RFC 5321, 4.5.4.1
_PERMANENT = 500  # RFC 5321, 4.2.1: a reply from here up would be the same next time.


def send_emails() -> int:
    """One message for each person with news. What cannot be sent now waits for the next run."""
    waiting, sent = Notification.objects.filter(awaits_email=True), 0
    if stale := waiting.filter(created_at__lt=timezone.now() - GIVE_UP_AFTER).update(awaits_email=False):
        logger.error("email_given_up", extra={"fields": {"notifications": stale}})
    try:
        for person in User.objects.filter(pk__in=waiting.values("user")):
            sent += _tell(person)
    except OSError as error:  # The server's fault, so the others would fare no better.
        logger.error("email_server_failed", extra={"fields": {"cause": f"{type(error).__name__}: {error}"}})
    return sent


@transaction.atomic
def _tell(person: User) -> bool:
    waiting = Notification.objects.filter(awaits_email=True, user=person).select_for_update(skip_locked=True)
    news = Notification.objects.filter(pk__in=list(waiting.values_list("pk", flat=True)))
    is_unread = selectors.unread(person).filter(pk__in=news).exists()
    refusal = _send(person) if is_unread else None
    if refusal is None or refusal >= _PERMANENT:
        news.update(awaits_email=False)
    return is_unread and refusal is None


def _send(person: User) -> int | None:
    """The server's code, if it refuses this one message."""
    text = f"Something waits for you in Skycase:\n\n{settings.SITE_ADDRESS}{reverse('notifications:list')}\n"
    try:
        send_mail("News in Skycase", text, None, [person.email])
    except SMTPRecipientsRefused as error:
        [(code, reply)] = error.recipients.values()
        cause = reply.decode(errors="replace")
    except SMTPDataError as error:
        code, cause = error.smtp_code, repr(error.smtp_error)
    except ValueError as error:  # An address that SMTP cannot carry.
        code, cause = _PERMANENT, type(error).__name__
    else:
        return None
    fields = {"user": person.pk, "code": code, "cause": cause.replace(person.email, "the address")}
    logger.error("email_refused" if code >= _PERMANENT else "email_deferred", extra={"fields": fields})
    return code
