"""Probes for a load balancer or a container engine."""

import logging
from collections.abc import Callable

from django.core.cache import cache
from django.core.files.storage import default_storage
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse

from apps.core.middleware import Handler

logger = logging.getLogger(__name__)


def _database() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")


_NEEDED: dict[str, Callable[[], object]] = {
    "database": _database,
    "broker": lambda: cache.get("ready"),
    "storage": lambda: default_storage.listdir(""),
}
_PROBES = {"/health/": {}, "/ready/": _NEEDED}


def probes(get_response: Handler) -> Handler:
    """A middleware, because a probe comes by plain HTTP and under no host name of ours."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in _PROBES:
            return get_response(request)
        parts = {name: _answers(name, ask) for name, ask in _PROBES[request.path].items()}
        ok = all(parts.values())
        return JsonResponse(
            {"ok": ok, **parts}, status=200 if ok else 503, headers={"Cache-Control": "no-store"}
        )

    return middleware


def _answers(name: str, ask: Callable[[], object]) -> bool:
    try:
        ask()
    except Exception as error:  # Each client library has errors of its own.
        logger.warning("The %s is not ready: %s", name, error)
        return False
    return True
