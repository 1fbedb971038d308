import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from allauth.account.adapter import get_adapter
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts import assurance, sessions
from apps.accounts.models import User
from apps.core.views import refusal

_HELD = "held_form"


class SessionActivity(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        """A page that polls by itself is no sign that anybody is there."""
        if request.method != "GET" or "HX-Request" not in request.headers:
            sessions.note_activity(request.session)


class SignInComplete(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        """Until the person has a password of their own, and any second factor, only the sign-in pages are open."""
        user = request.user
        if not isinstance(user, User) or view.__module__.startswith("allauth."):
            return None
        if user.has_temporary_password:
            return _first(request, "Choose a password of your own first", reverse("account_change_password"))
        proved = assurance.age_s(request, user, assurance.Proof.SECOND_FACTOR) is not None
        if proved or not assurance.needs_second_factor(user):
            return None
        has_one = assurance.has_second_factor(user)
        page = _confirmation(request, request.get_full_path()) if has_one else reverse("mfa_index")
        return _first(request, "Your role needs a second factor", page)


class ConfirmAndResume(MiddlewareMixin):
    """Holds a form that needs a fresh sign-in, and sends it on once the person has confirmed."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, assurance.StaleSignInError):
            return None
        if page := request.headers.get("HX-Current-URL"):
            return HttpResponseClientRedirect(_confirmation(request, urlsplit(page).path))
        destination = f"{request.path}?confirmed={secrets.token_urlsafe()}"
        request.session[_HELD] = [destination, request.POST.urlencode()]
        return redirect(_confirmation(request, destination))

    def process_view(self, request: HttpRequest, *args: Any) -> None:
        """The address holds a secret that works once, so no other site can set the form off."""
        if "confirmed" in request.GET and request.session.get(_HELD, [""])[0] == request.get_full_path():
            request.FILES.clear()  # Its first use resets POST, so that comes now.
            request.method, request.POST = "POST", QueryDict(request.session.pop(_HELD)[1])


def _first(request: HttpRequest, need: str, page: str) -> HttpResponse:
    if request.path.startswith("/api/") or "HX-Request" in request.headers:
        return refusal(request, 403, need)
    return redirect(page)


def _confirmation(request: HttpRequest, destination: str) -> str:
    first, *_ = get_adapter().get_reauthentication_methods(request.user)
    return f"{first['url']}?{urlencode({'next': destination})}"
