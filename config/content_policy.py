"""The content security policy: a page loads nothing but our own files, and the administrator's map tiles."""

import re
from base64 import b64encode
from hashlib import sha256
from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse

from apps.core.middleware import Handler
from apps.maps.selectors import tile_server

_PLOT_STYLE = b"*{stroke-linejoin: round; stroke-linecap: butt}"
"""The one style sheet that matplotlib writes into each SVG."""
_POLICY = {
    "default-src": "'none'",
    "script-src": "'self'",
    "style-src": f"'self' 'sha256-{b64encode(sha256(_PLOT_STYLE).digest()).decode()}'",
    "style-src-attr": "'unsafe-inline'",  # Charts size their bars so. An attribute has no selectors to spy with.
    "img-src": "'self' data: blob:",
    "font-src": "'self'",
    "connect-src": "'self'",
    "form-action": "'self'",
    "object-src": "'none'",
    "base-uri": "'none'",
    "frame-ancestors": "'none'",
}
_HOST = re.compile(r"(\*\.)?[a-z0-9.-]+(:\d+)?", re.IGNORECASE)


def content_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response, policy = get_response(request), dict(_POLICY)
        if _may_show_a_map(request, response):
            policy["img-src"] += _source_of(tile_server().url)
        response.setdefault("Content-Security-Policy", "; ".join(map(" ".join, policy.items())))
        response.setdefault("Permissions-Policy", "camera=(), geolocation=(), microphone=()")
        return response

    return middleware


def _may_show_a_map(request: HttpRequest, response: HttpResponse) -> bool:
    is_page = response.get("Content-Type", "").startswith("text/html") and "HX-Request" not in request.headers
    user = getattr(request, "user", None)
    return is_page and response.status_code in (200, 400, 409) and bool(user and user.is_authenticated)


def _source_of(tiles: str) -> str:
    parts = urlsplit(tiles)
    host = re.sub(r"^[^.]*\{s\}[^.]*", "*", parts.netloc)
    return f" {parts.scheme}://{host}" if _HOST.fullmatch(host) else ""
