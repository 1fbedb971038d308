"""The workers' part: a revision's text, once, and pictures of its pages as they are wanted."""

import base64
import json
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any
from uuid import UUID

from celery import current_app
from django.core.cache import cache
from django.db import transaction
from redis import RedisError

from apps.core import text
from apps.core.storage import open_stored
from apps.evidence.models import Page, Picture, Revision, State

READING_CPU_S, DRAWING_CPU_S = 120, 20
PAGES_AT_ONCE = 4

_RENDERER = Path(__file__).with_name("renderer.py")
_WALL_OVER_CPU = 5
_PICTURES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*")
_OVER_THE_LIMITS = "Opening it took more time or memory than is allowed, or it is damaged."
_ASK_AGAIN_S = 20
_READ_AGAIN_S = 300
_SWEPT_AT_ONCE = 20


class _UnreadableError(Exception):
    pass


def can_be_shown(start: bytes) -> bool:
    """By a file's first 1,024 bytes, whatever its name says."""
    is_pdf = b"%PDF-" in start and not start.startswith(b"PK")
    return is_pdf or start.startswith(_PICTURES) or (start[:4], start[8:12]) == (b"RIFF", b"WEBP")


def ensure_read(revision: Revision) -> Revision:
    """For workers. Safe to repeat, and to run twice at once."""
    if revision.state != State.WAITING:
        return revision
    with open_stored(revision.file) as file:
        state = State.READ if can_be_shown(file.read(1024)) else State.OTHER_FORMAT
    texts, problem = [], ""
    try:
        texts = (
            [_plain(page["text"]) for page in _run(revision, READING_CPU_S)] if state == State.READ else []
        )
    except _UnreadableError as error:
        state, problem = State.UNREADABLE, str(error)
    with transaction.atomic():
        if (revision := revision.locked()).state == State.WAITING:
            pages = [Page(revision=revision, number=n, text=each) for n, each in enumerate(texts, 1) if each]
            Page.objects.bulk_create(pages, batch_size=200)
            revision.state, revision.problem = state, problem
            revision.page_count, revision.pages_with_text = len(texts) or None, len(pages)
            revision.save()
    return revision


def draw(revision: Revision, numbers: Collection[int]) -> None:
    """For workers. Each picture is stored as soon as it is known, and a page that fails costs no other."""
    revision = ensure_read(revision)
    for batch in _batches(_undrawn(revision, numbers)):
        try:
            for reply in _run(revision, DRAWING_CPU_S, *batch):
                _keep(revision, **reply | {"image": base64.b64decode(reply["image"])})
        except _UnreadableError as error:
            if len(batch) == 1:
                _keep(revision, number=batch[0], problem=str(error))
            for number in _undrawn(revision, batch):
                draw(revision, [number])


def ask_to_read(revision_id: UUID) -> None:
    if _is_new(f"reading:{revision_id}", _READ_AGAIN_S):
        _send("read", str(revision_id))


def ask_to_draw(revision: Revision, numbers: Collection[int]) -> None:
    """A request that is lost is made again by whoever still waits for the page."""
    wanted = [n for n in _undrawn(revision, numbers) if _is_new(f"drawing:{revision.pk}:{n}", _ASK_AGAIN_S)]
    for batch in _batches(wanted):
        _send("draw", str(revision.pk), batch)


def ask_for_the_unread() -> None:
    """Those whose request was lost, and those that an upgrade found. By chance, so that none can block the rest."""
    waiting = Revision.objects.filter(state=State.WAITING).order_by("?")
    for revision_id in waiting.values_list("pk", flat=True)[:_SWEPT_AT_ONCE]:
        ask_to_read(revision_id)


def _undrawn(revision: Revision, numbers: Collection[int]) -> list[int]:
    drawn = set(revision.pictures.filter(number__in=numbers).values_list("number", flat=True))
    return [n for n in dict.fromkeys(numbers) if n not in drawn and 1 <= n <= (revision.page_count or 0)]


def _batches(numbers: list[int]) -> Iterator[list[int]]:
    remaining = iter(numbers)
    while batch := list(islice(remaining, PAGES_AT_ONCE)):
        yield batch


def _keep(revision: Revision, **fields: Any) -> None:
    Picture.objects.bulk_create([Picture(revision=revision, **fields)], ignore_conflicts=True)


def _run(revision: Revision, cpu_s: int, *numbers: int) -> Iterator[dict[str, Any]]:
    """The renderer gets the file and nothing else: no environment, and no connection of ours."""
    command = [sys.executable, "-I", str(_RENDERER), str(cpu_s), *map(str, numbers)]
    with open_stored(revision.file) as file, tempfile.TemporaryFile() as replies:
        file.seek(0)
        try:
            subprocess.run(
                command, stdin=file, stdout=replies, env={}, timeout=cpu_s * _WALL_OVER_CPU, check=True
            )
        except subprocess.SubprocessError:
            raise _UnreadableError(_OVER_THE_LIMITS) from None
        replies.seek(0)
        for reply in map(json.loads, replies):
            if "problem" in reply:
                raise _UnreadableError(reply["problem"])
            yield reply


def _plain(found: str) -> str:
    storable = found.replace("\0", "").replace("\r\n", "\n").encode(errors="replace").decode()
    return text.clean(storable).strip()


def _is_new(request: str, seconds: int) -> bool:
    with suppress(RedisError):
        return bool(cache.add(request, True, timeout=seconds))
    return False  # The broker is down too.


def _send(task: str, *arguments: object) -> None:
    def send() -> None:
        current_app.send_task(f"apps.evidence.tasks.{task}", arguments, ignore_result=True)

    transaction.on_commit(send, robust=True)
