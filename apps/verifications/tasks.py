"""Celery imports this module, which registers the app's kinds of job."""

from apps.verifications.services.approval import sign
from apps.verifications.services.review import assess

__all__ = ["assess", "sign"]
