"""Keeps track of sign-ins: in the session, the security log and the audit trail."""

import logging
from typing import Any

from allauth.account.signals import authentication_step_completed, password_changed, password_set
from allauth.mfa import signals as mfa
from allauth.mfa.models import Authenticator
from allauth.socialaccount.signals import social_account_added
from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest

from apps.accounts import assurance, services, sessions
from apps.accounts.assurance import Proof
from apps.accounts.models import User
from apps.accounts.verbs import AccountVerb
from apps.core.clients import client_address

logger = logging.getLogger("skycase.security")

_LOGGED = {
    user_logged_in: "signed_in",
    user_logged_out: "signed_out",
    user_login_failed: "password_refused",
    mfa.authentication_failed: "second_factor_refused",
    mfa.authenticator_used: "second_factor_accepted",
    password_changed: "password_changed",
    password_set: "password_changed",
    social_account_added: "single_sign_on_linked",
}


@receiver(list(_LOGGED))
def log(signal: Any, request: HttpRequest | None = None, user: User | None = None, **kwargs: Any) -> None:
    fields = {"user": user and user.pk, "address": request and client_address(request)}
    logger.info(_LOGGED[signal], extra={"fields": fields})


@receiver(user_logged_in)
def begin_session(request: HttpRequest, **kwargs: Any) -> None:
    browser = request.META.get("HTTP_USER_AGENT", "")
    sessions.begin(request.session, address=client_address(request), browser=browser)


@receiver([password_changed, password_set])
def own_password(request: HttpRequest, user: User, **kwargs: Any) -> None:
    User.objects.filter(pk=user.pk).update(has_temporary_password=False)
    services.end_sessions(user=user, but=request.session.session_key)


@receiver([user_logged_in, authentication_step_completed])
def note_proof(request: HttpRequest, user: User, method: str = "", **kwargs: Any) -> None:
    request.session.cycle_key()  # A cookie that was copied earlier must not gain from the new proof.
    assurance.note(request, user, Proof.SECOND_FACTOR if method == "mfa" else Proof.SIGN_IN)


@receiver(mfa.authenticator_added)
def factor_added(request: HttpRequest, user: User, authenticator: Authenticator, **kwargs: Any) -> None:
    if authenticator.type != Authenticator.Type.RECOVERY_CODES:
        assurance.note(request, user, Proof.SECOND_FACTOR)  # Setting one up takes a use of it.
    services.record_for_person(
        AccountVerb.SECOND_FACTOR_ADDED, user, user, after={"type": authenticator.type}
    )


@receiver(mfa.authenticator_removed)
def factor_removed(user: User, authenticator: Authenticator, **kwargs: Any) -> None:
    services.forget_second_factor(user=user, kind=authenticator.type)
