"""Celery imports this module, which registers the app's kinds of job."""

from celery import shared_task

from apps.ranges.services import simulation
from apps.ranges.services.preparation import assess
from apps.ranges.services.ruling import sign

__all__ = ["assess", "assist", "sign"]


@shared_task  # type: ignore[untyped-decorator]
def assist(run_id: str) -> None:
    simulation.assist(run_id)
