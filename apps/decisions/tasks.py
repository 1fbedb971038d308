from celery import shared_task

from apps.decisions import standing


@shared_task  # type: ignore[untyped-decorator]
def review_bases() -> None:
    standing.review_all()
