from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from apps.notifications import mail, services
from apps.notifications.models import Notification
from tests.services.programs import free_port
from tests.services.support import logged


class Mailbox:
    def __init__(self):
        self.refusals, self.delivered = {}, []

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.delivered += envelope.rcpt_tos
        return "250 OK"


@pytest.fixture
def people(cast, settings):
    settings.SENDS_EMAIL, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    services.notify(people := [cast["planner"], cast["commander"]], cast.unit, "News", "/")
    return people


@pytest.fixture
def mailbox(people, settings):
    server = Controller(Mailbox(), settings.EMAIL_HOST, settings.EMAIL_PORT)
    server.start()
    yield server.handler
    server.stop()


@pytest.mark.parametrize(
    ("reply", "event", "sent_later"),
    [("550 No such mailbox", "email_refused", 0), ("451 Try later", "email_deferred", 1)],
)
def test_refusal_is_logged_holds_up_nobody_else_and_is_retried_only_if_passing(
    people, mailbox, caplog, reply, event, sent_later
):
    mailbox.refusals[people[0].email] = reply
    assert (mail.send_emails(), mailbox.delivered) == (1, [people[1].email])
    assert logged(caplog, event) == [{"user": people[0].pk, "code": int(reply[:3]), "cause": reply[4:]}]
    mailbox.refusals.clear()
    assert mail.send_emails() == sent_later


def test_server_that_is_away_is_logged_and_tried_for_five_days(people, caplog):
    waiting = Notification.objects.filter(awaits_email=True)
    assert (mail.send_emails(), waiting.count()) == (0, 2)
    [failure] = logged(caplog, "email_server_failed")
    assert "Connection refused" in failure["cause"]

    waiting.update(created_at=timezone.now() - timedelta(days=5, minutes=1))
    assert (mail.send_emails(), waiting.count()) == (0, 0)
    assert logged(caplog, "email_given_up") == [{"notifications": 2}]
