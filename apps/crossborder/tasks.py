"""Celery imports this module, which registers the app's kinds of job."""

from apps.crossborder.services.host import assess, sign

__all__ = ["assess", "sign"]
