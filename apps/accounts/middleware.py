import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts import assurance
from apps.accounts.models import User
from apps.core.views import refusal

_HELD = "held_form"


class SecondFactorRequired(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        """Until a signer has given a second factor in this session, only the sign-in pages are open."""
        user = request.user
        if (
            not settings.REQUIRE_SECOND_FACTOR
            or not isinstance(user, User)
            or view.__module__.startswith("allauth.")
            or assurance.age_s(request, user, assurance.Proof.SECOND_FACTOR) is not None
            or not assurance.is_signer(user)
        ):
            return None
        if request.path.startswith("/api/") or "HX-Request" in request.headers:
            return refusal(request, 403, "Your role signs decisions, so you need a second factor")
        if assurance.has_second_factor(user):
            return redirect(_confirmation(request, request.get_full_path()))
        return redirect("mfa_index")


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


def _confirmation(request: HttpRequest, destination: str) -> str:
    first, *_ = get_adapter().get_reauthentication_methods(request.user)
    return f"{first['url']}?{urlencode({'next': destination})}"
