"""The server's part in keeping what people type. The drafts themselves stay in the browser: see `drafts.js`."""

import re
from base64 import b64encode
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin

_NAME = re.compile(r"[\w%.-]{1,400}", re.ASCII)
_NOTE = "draft_being_saved"


def draft_key(request: HttpRequest) -> dict[str, str]:
    """Only its owner's pages carry it, so the next person at a computer cannot read what is left there."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}
    return {"draft_key": b64encode(salted_hmac(__name__, str(user.pk), algorithm="sha256").digest()).decode()}


class AcknowledgeDrafts(MiddlewareMixin):
    """Tells the next page that a form was saved. A redirect alone does not say so: it may lead to a sign-in.

    It comes last, so it hears only of forms that reach their view.
    """

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> None:
        if request.method == "POST" and not getattr(view, "csrf_exempt", False):
            vars(request)[_NOTE] = request.POST.get("draft", "")

    def process_exception(self, request: HttpRequest, error: Exception) -> None:
        vars(request).pop(_NOTE, None)

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        name = vars(request).get(_NOTE, "")
        if response.status_code < 400 and _NAME.fullmatch(name):
            response.set_cookie("saved_draft", name, max_age=300, samesite="Lax", secure=request.is_secure())
        return response
