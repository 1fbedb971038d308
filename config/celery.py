import os
import sys
from pathlib import Path
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

_path = list(sys.path)
app = Celery("skycase")
sys.path[:] = _path  # Celery adds the working directory, where another `apps` or `uasrisk` may lie.
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()


def _show_life(**kwargs: Any) -> None:
    """A container's health check looks at the age of this file."""
    if path := os.environ.get("SKYCASE_HEARTBEAT_FILE"):
        Path(path).touch()


signals.heartbeat_sent.connect(_show_life)  # The worker, every 2 seconds
signals.after_task_publish.connect(_show_life)  # The scheduler, at each sweep
