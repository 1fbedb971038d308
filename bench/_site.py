"""An installation for a benchmark, and people who use its pages."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import httpx

from config.runtime.installation import Installation, installation


@contextmanager
def site(**settings: str) -> Iterator[Installation]:
    """On servers of its own, so that it never fills a configured database with rows that cannot be removed."""
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    os.environ.update(settings, SKYCASE_DEMO="true")
    with tempfile.TemporaryDirectory(prefix="skycase-bench-") as home, installation(Path(home), 0) as running:
        yield running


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
