"""An installation for a benchmark, and people who use its pages."""

import os
import secrets
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import httpx
from django.core.management import call_command

from config.runtime.installation import Installation, installation
from config.runtime.process import children
from config.runtime.servers import connected


@contextmanager
def _home(**settings: str) -> Iterator[Path]:
    """With servers of its own, so that no configured database is filled with rows that cannot be removed."""
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    os.environ.update(settings, SKYCASE_DEMO="true")
    with tempfile.TemporaryDirectory(prefix="skycase-bench-") as home:
        yield Path(home)


@contextmanager
def site(**settings: str) -> Iterator[Installation]:
    with _home(**settings) as home, installation(home, 0) as running:
        yield running


@contextmanager
def database() -> Iterator[None]:
    """Django in this process, with no worker to take its jobs."""
    with _home() as home, connected(home):
        call_command("migrate", verbosity=0)
        yield


def browser_of(user: Any, running: Installation) -> httpx.Client:
    from django.test import Client

    session, token = Client(), secrets.token_hex(16)
    session.force_login(user)
    return httpx.Client(
        base_url=running.address,
        cookies={"sessionid": session.cookies["sessionid"].value, "csrftoken": token},
        headers={"X-CSRFToken": token},
        timeout=30,
        trust_env=False,
    )


def seconds_to_sign(stories: Any, missions: list[Any]) -> float:
    """From the first authorisation to the last signed PDF."""
    from apps.accounts.roles import Role
    from apps.demo.stories import assessment_of
    from apps.missions.services.command import authorise

    start, commander = time.perf_counter(), stories.cast[Role.COMMANDER]
    for job in [
        authorise(actor=commander, mission=each, assessment=assessment_of(each).pk) for each in missions
    ]:
        stories.finish(job)
    return time.perf_counter() - start


def web_peak_kb() -> int:
    """Of the web server's largest worker."""
    master = next(process.popen.pid for process in children if process.name == "web server")
    workers = Path(f"/proc/{master}/task/{master}/children").read_text().split()
    statuses = (Path(f"/proc/{worker}/status").read_text() for worker in workers)
    return max(int(status.partition("VmHWM:")[2].split()[0]) for status in statuses)
