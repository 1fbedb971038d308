from django.http import HttpRequest
from rest_framework.throttling import BaseThrottle


def client_address(request: HttpRequest) -> str:
    """Behind the proxy, the one that it saw. Nothing that the client claims is believed."""
    return BaseThrottle().get_ident(request) or ""  # type: ignore[arg-type]
