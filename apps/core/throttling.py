import math
import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from redis import RedisError
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle, UserRateThrottle

from apps.core.clients import client_address
from apps.core.views import too_many_attempts

_WINDOW_S = 60
_ANONYMOUS_RATE = 60


def _within_rate(counter: str, request: HttpRequest | Request) -> bool:
    """Requests in each minute of the clock: for a person over all their tokens, or else for an address."""
    person = request.user.pk
    key = f"{counter}-rate:{person or client_address(request)}:{int(time.time() // _WINDOW_S)}"
    try:
        count = 1 if cache.add(key, 1, timeout=2 * _WINDOW_S) else cache.incr(key)
    except (RedisError, ValueError):  # The cache is down, or was just emptied. Work must go on.
        return True
    return count <= (settings.API_RATE if person else min(settings.API_RATE, _ANONYMOUS_RATE))


def _wait_s() -> float:
    return _WINDOW_S - time.time() % _WINDOW_S


class RateLimit(BaseThrottle):
    def allow_request(self, request: Request, view: object) -> bool:
        return _within_rate("api", request)

    def wait(self) -> float:
        return _wait_s()


class PageRateLimit(MiddlewareMixin):
    """The API's rate again, for the pages of whoever is signed in. The sign-in pages have limits of their own."""

    def process_view(self, request: HttpRequest, *args: Any) -> HttpResponse | None:
        if request.path.startswith("/api/") or not request.user.pk or _within_rate("page", request):
            return None
        response = too_many_attempts(request)
        response["Retry-After"] = str(math.ceil(_wait_s()))
        return response


class Allowance(UserRateThrottle):
    """A lower rate for one costly kind of request. Like `RateLimit`, it gives way when the cache is down."""

    def allow_request(self, request: Request, view: Any) -> bool:
        try:
            return super().allow_request(request, view)
        except RedisError:
            return True
