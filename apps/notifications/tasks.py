from celery import shared_task

from apps.notifications import mail


@shared_task  # type: ignore[untyped-decorator]
def send_emails() -> None:
    mail.send_emails()
