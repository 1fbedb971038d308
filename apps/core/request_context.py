"""The id that ties an audit event to the request behind it, across the hop to a worker too."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime

from django.utils import timezone

current_request_id: ContextVar[str] = ContextVar("request_id", default="")
request_only_reads: ContextVar[bool] = ContextVar("request_only_reads", default=False)
request_began: ContextVar[datetime | None] = ContextVar("request_began", default=None)


@contextmanager
def within_request(request_id: str, *, only_reads: bool = False) -> Iterator[None]:
    token, reading = current_request_id.set(request_id), request_only_reads.set(only_reads)
    began = request_began.set(timezone.now())
    try:
        yield
    finally:
        current_request_id.reset(token)
        request_only_reads.reset(reading)
        request_began.reset(began)
