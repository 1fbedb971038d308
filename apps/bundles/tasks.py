"""Celery imports this module, which also registers the app's kinds of job."""

from celery import shared_task

from apps.bundles.services import checkpoints, export, recognition

__all__ = ["recognition", "sign_checkpoints"]


@shared_task  # type: ignore[untyped-decorator]
def sign_checkpoints() -> None:
    """Hourly, which also suits the removal of old exports."""
    checkpoints.sign_all()
    export.discard_old()
