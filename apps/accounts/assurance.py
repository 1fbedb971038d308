"""How sure we are of who is acting. Every rule about second factors and fresh sign-ins is here."""

import time
from enum import StrEnum

from allauth.core import context
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from apps.accounts.models import ApiToken, Scope, User
from apps.accounts.roles import PERMISSIONS, Action

SIGNING_ROLES = {
    role for action in (Action.APPROVE, Action.AUTHORISE, Action.CLEAR) for role in PERMISSIONS[action]
}
_GUARDED_ROLES = SIGNING_ROLES | {*PERMISSIONS[Action.ADMINISTER], *PERMISSIONS[Action.SET_POLICY]}
"""An admin can hand out a signing role, and a policy decides what is acceptable."""


class Proof(StrEnum):
    SIGN_IN = "proof:sign_in"
    SECOND_FACTOR = "proof:second_factor"


class StaleSignInError(PermissionDenied):
    """The API answers 403. A page asks for the second factor, and then carries on with the form as it was sent."""


def is_signer(user: User) -> bool:
    return user.memberships.filter(role__in=SIGNING_ROLES).exists()


def needs_second_factor(user: User) -> bool:
    if not settings.REQUIRE_SECOND_FACTOR:
        return False
    return (
        settings.SECOND_FACTOR_FOR_ALL
        or user.is_administrator
        or user.memberships.filter(role__in=_GUARDED_ROLES).exists()
    )


def has_second_factor(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user).exists())


def note(request: HttpRequest, user: User, proof: Proof) -> None:
    request.session[proof] = [str(user.pk), time.time()]


def age_s(request: HttpRequest, user: User, proof: Proof) -> float | None:
    """How long ago this person gave the proof in this session, if they did."""
    owner, at = request.session.get(proof, [None, 0])
    return time.time() - at if owner == str(user.pk) else None


def is_fresh(request: HttpRequest, user: User) -> bool:
    """Whether the person has just given the strongest proof that they have."""
    age = age_s(request, user, Proof.SECOND_FACTOR if has_second_factor(user) else Proof.SIGN_IN)
    return age is not None and age < settings.ACCOUNT_REAUTHENTICATION_TIMEOUT


def require_fresh(actor: User, refusal: str = "Confirm who you are first.") -> None:
    if context.request is None or not is_fresh(context.request, actor):
        raise StaleSignInError(refusal)


def current_token() -> ApiToken | None:
    token = getattr(context.request, "auth", None)
    return token if isinstance(token, ApiToken) else None


def require_to_sign(actor: User) -> None:
    """A signature needs the second factor just now, or a token that was made just after it."""
    if not settings.REQUIRE_SECOND_FACTOR:
        return
    if not has_second_factor(actor):
        raise PermissionDenied("To sign you need a second factor. Set one up on your account page.")
    if token := current_token():
        if token.scope != Scope.SIGN or token.user_id != actor.pk:
            raise PermissionDenied("This token cannot sign. Make one that can on your account page.")
    else:
        require_fresh(actor, "To sign, confirm with your second factor first.")
