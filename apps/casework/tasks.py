from celery import shared_task

from apps.casework import assignments


@shared_task  # type: ignore[untyped-decorator]
def remind() -> None:
    assignments.remind()
