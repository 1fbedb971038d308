"""Celery imports this module, which registers the app's kinds of job."""

from apps.drafting.services import find_impact

__all__ = ["find_impact"]
