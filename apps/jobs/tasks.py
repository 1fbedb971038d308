from celery import shared_task

from apps.jobs import services


@shared_task  # type: ignore[untyped-decorator]
def run(job_id: str) -> None:
    services.run(job_id)


@shared_task  # type: ignore[untyped-decorator]
def sweep() -> None:
    services.resend_lost()
