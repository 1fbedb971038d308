from celery import shared_task

from apps.policy import services


@shared_task  # type: ignore[untyped-decorator]
def commence() -> None:
    services.commence_due()
