"""What django-allauth asks of us."""

import logging
from typing import Any, NoReturn

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from requests import RequestException

from apps.accounts import assurance, services
from apps.accounts.models import User
from apps.core.clients import client_address
from apps.core.secrecy import cipher

logger = logging.getLogger("skycase.security")


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("dashboard:home")

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        asked = super().is_reauthentication_required(app=app, **kwargs)
        return bool(asked) and not assurance.is_fresh(self.request, self.request.user)

    def get_reauthentication_methods(self, user: User) -> list[dict[str, str]]:
        """A password never stands in for a second factor. Somebody with neither signs in again."""
        methods: list[dict[str, str]] = super().get_reauthentication_methods(user)
        factors = [method for method in methods if method["id"].startswith("mfa_")]
        again = {"id": "sign_in", "description": "Sign in again", "url": reverse("account_logout")}
        return factors or methods or [again]


class SecondFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    error_messages = DefaultMFAAdapter.error_messages | {
        "cannot_delete_authenticator": "Your role needs a second factor. Add another before you remove this."
    }

    def encrypt(self, text: str) -> str:
        return cipher("second factors").encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return cipher("second factors").decrypt(encrypted_text).decode()

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        user = authenticator.user
        others = user.authenticator_set.exclude(pk=authenticator.pk).exclude(type="recovery_codes")
        return others.exists() or not assurance.needs_second_factor(user)


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    """The provider says who somebody is. Whether they may enter, and as what, is still an invitation's to say."""

    @transaction.atomic
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        if sociallogin.state.get("process") != "login":
            _refuse(request, "Single sign-on can only sign you in.")
        if sociallogin.is_existing:
            return
        email = next((each.email.lower() for each in sociallogin.email_addresses if each.verified), None)
        if email is None:
            _refuse(request, "The provider has not confirmed your email address.")
        user = User.objects.filter(email=email).first()
        if user is None:
            name = sociallogin.account.get_provider_account().get_user_data().get("name")
            user = services.admit_invited(email=email, name=str(name or email))
        elif user != request.user or SocialAccount.objects.filter(user=user).exists():
            # Whoever holds an invitation's link can make an account under its address, so that proves nothing.
            _refuse(
                request, "This address has an account. Sign in to it, and link single sign-on on its page."
            )
        if user is None:
            _refuse(request, f"{email} has not been invited. Ask your organisation's admin.", "Not invited.")
        sociallogin.connect(request, user)

    def on_authentication_error(
        self, request: HttpRequest, *args: Any, exception: Exception | None = None, **kwargs: Any
    ) -> None:
        if isinstance(exception, RequestException):
            reason = "The sign-on provider does not answer as it should. Try again later, or use a password."
        else:
            reason = "Single sign-on was cancelled or has failed. Try again."
        told = " ".join(request.GET.get(name, "") for name in ("error", "error_description")).strip()
        _refuse(
            request, reason, str(exception or told or "This browser began no such sign-in, or too long ago.")
        )


def _refuse(request: HttpRequest, reason: str, cause: str = "") -> NoReturn:
    """The person reads the reason, and the operator the cause."""
    fields = {"cause": (cause or reason)[:500], "address": client_address(request)}
    logger.warning("single_sign_on_refused", extra={"fields": fields})
    messages.error(request, reason)
    raise ImmediateHttpResponse(redirect("account_login"))
