from celery import shared_task

from apps.notifications import services


@shared_task  # type: ignore[untyped-decorator]
def send_emails() -> None:
    services.send_emails()
