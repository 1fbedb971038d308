"""The command line of each part, the same under `skycase up` and in a container."""

import os
import sys
from pathlib import Path

_CELERY = [sys.executable, "-m", "celery", "--app=config.celery"]


def web(*binds: str) -> list[str]:
    return [
        *(sys.executable, "-m", "gunicorn", "config.wsgi"),
        *(f"--bind={bind}" for bind in binds),
        f"--workers={os.environ.get('SKYCASE_WEB_WORKERS') or 2}",
        "--threads=4",
        "--preload",
        "--graceful-timeout=5",
        "--no-control-socket",
    ]


def worker() -> list[str]:
    processes = os.environ.get("SKYCASE_WORKERS") or 2
    return [*_CELERY, "worker", f"--concurrency={processes}", "--without-mingle", "--without-gossip"]


def scheduler(home: Path) -> list[str]:
    return [*_CELERY, "beat", f"--schedule={home / 'schedule'}"]
