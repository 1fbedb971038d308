"""Celery imports this module, which also registers the app's kinds of job."""

from celery import shared_task

from apps.verifications.services import approval, previews, review, validity

__all__ = ["approval", "previews", "review", "watch_expiry"]


@shared_task  # type: ignore[untyped-decorator]
def watch_expiry() -> None:
    validity.watch_expiry()
