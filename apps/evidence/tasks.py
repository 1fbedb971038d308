from celery import shared_task

from apps.evidence import reading
from apps.evidence.models import Revision


@shared_task  # type: ignore[untyped-decorator]
def read(revision_id: str) -> None:
    reading.ensure_read(Revision.objects.get(pk=revision_id))


@shared_task  # type: ignore[untyped-decorator]
def draw(revision_id: str, numbers: list[int]) -> None:
    reading.draw(Revision.objects.get(pk=revision_id), numbers)


@shared_task  # type: ignore[untyped-decorator]
def sweep() -> None:
    reading.ask_for_the_unread()
