"""The id that ties an audit event to the request behind it, across the hop to a worker too."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

current_request_id: ContextVar[str] = ContextVar("request_id", default="")
request_only_reads: ContextVar[bool] = ContextVar("request_only_reads", default=False)


@contextmanager
def within_request(request_id: str, *, only_reads: bool = False) -> Iterator[None]:
    token, reading = current_request_id.set(request_id), request_only_reads.set(only_reads)
    try:
        yield
    finally:
        current_request_id.reset(token)
        request_only_reads.reset(reading)
