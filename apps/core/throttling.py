import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from redis import RedisError
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle, UserRateThrottle

_WINDOW_S = 60
_ANONYMOUS_RATE = 60


class RateLimit(BaseThrottle):
    """Requests in each minute of the clock: for a person over all their tokens, or else for an address."""

    def allow_request(self, request: Request, view: object) -> bool:
        person = request.user.pk
        key = f"api-rate:{person or self.get_ident(request)}:{int(time.time() // _WINDOW_S)}"
        try:
            count = 1 if cache.add(key, 1, timeout=2 * _WINDOW_S) else cache.incr(key)
        except (RedisError, ValueError):  # The cache is down, or was just emptied. Work must go on.
            return True
        return count <= (settings.API_RATE if person else min(settings.API_RATE, _ANONYMOUS_RATE))

    def wait(self) -> float:
        return _WINDOW_S - time.time() % _WINDOW_S


class Allowance(UserRateThrottle):
    """A lower rate for one costly kind of request. Like `RateLimit`, it gives way when the cache is down."""

    def allow_request(self, request: Request, view: Any) -> bool:
        try:
            return super().allow_request(request, view)
        except RedisError:
            return True
