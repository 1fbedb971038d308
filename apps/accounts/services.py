import secrets
from collections.abc import Collection
from datetime import timedelta
from typing import Any

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from apps.accounts import assurance, selectors
from apps.accounts.models import ApiToken, Invitation, Membership, Organisation, Scope, User
from apps.accounts.roles import ROLES_BY_KIND, Action, Role
from apps.accounts.signals import organisation_created
from apps.accounts.verbs import AccountVerb
from apps.audit import services as audit
from apps.audit.verbs import Verb, Verbs
from apps.core.errors import ConflictError

INVITATION_LIFETIME = timedelta(days=14)
MAX_TOKEN_DAYS = 365


def create_user(*, email: str, name: str, password: str, is_administrator: bool = False) -> User:
    user = User(email=email.strip().lower(), name=name, is_administrator=is_administrator)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from None
    user.set_password(password)
    user.full_clean()
    user.save()
    return user


def add_administrator(*, email: str, name: str) -> tuple[User, str]:
    """For the command line. Return the administrator and a generated password."""
    password = secrets.token_urlsafe(15)
    user = create_user(email=email, name=name, password=password, is_administrator=True)
    user.has_temporary_password = True
    user.save(update_fields=["has_temporary_password"])
    return user, password


@transaction.atomic
def create_organisation(
    *, actor: User, name: str, code: str, kind: str, nation: str, is_fictional: bool = False
) -> Organisation:
    selectors.require_administrator(actor)
    organisation = Organisation(name=name, code=code, kind=kind, nation=nation, is_fictional=is_fictional)
    organisation.full_clean()
    organisation.save()
    details = organisation.snapshot(["name", "code", "kind", "nation"])
    audit.record(
        Verb.ORGANISATION_CREATED, on=organisation, actor=actor, organisation=organisation, after=details
    )
    audit.open_to_auditors(organisation, nation)
    organisation_created.send(Organisation, organisation=organisation, actor=actor)
    return organisation


@transaction.atomic
def invite(
    *, actor: User, organisation: Organisation, email: str, roles: Collection[str]
) -> tuple[Invitation, str]:
    """Return the invitation and the secret for its link."""
    selectors.require_may_invite(actor, organisation)
    _check_roles(organisation, roles)
    if not roles:
        raise ValidationError({"roles": "Choose at least one role."})
    if actor.is_administrator and set(roles) != {Role.ADMIN}:
        raise ValidationError(
            {"roles": "You can invite the organisation's first admin, who gives the other roles."}
        )
    invitation = Invitation(
        organisation=organisation,
        email=email.strip().lower(),
        roles=sorted(set(roles)),
        invited_by=actor,
        expires_at=timezone.now() + INVITATION_LIFETIME,
    )
    secret = invitation.generate()
    invitation.full_clean()
    invitation.save()
    _record(Verb.INVITATION_SENT, actor, invitation)
    return invitation, secret


@transaction.atomic
def revoke_invitation(*, actor: User, invitation: Invitation) -> None:
    selectors.require_may_invite(actor, invitation.organisation)
    invitation.end()
    _record(Verb.INVITATION_REVOKED, actor, invitation)


@transaction.atomic
def accept_invitation(*, secret: str, user: User | None, name: str = "", password: str = "") -> User:
    """Join as `user`, or, with nobody signed in, as a new person with this name and password."""
    invitation = selectors.invitation_with(secret).select_for_update().first()
    # An invitation lapses with its sender's right to invite.
    if invitation is None or not selectors.may_invite(invitation.invited_by, invitation.organisation):
        raise ConflictError("This invitation has expired, or has been used or revoked.")
    if user is None:
        if User.objects.filter(email=invitation.email).exists():
            raise ConflictError(
                "There is already an account for this address. Sign in, then open the link again."
            )
        user = create_user(email=invitation.email, name=name, password=password)
    if user.email != invitation.email:
        raise PermissionDenied(
            "This invitation is for another email address. Sign out, then open the link again."
        )
    if user.is_administrator:
        raise PermissionDenied("The installation's administrator cannot join an organisation.")
    _admit(user, invitation)
    return user


@transaction.atomic
def admit_invited(*, email: str, name: str) -> User | None:
    """Give an account with no password to somebody whose address is proved, if they have been invited."""
    waiting = selectors.invitations_to(email).select_for_update()
    invitations = [each for each in waiting if selectors.may_invite(each.invited_by, each.organisation)]
    if not invitations:
        return None
    user = User(email=email, name=name[:200])
    user.set_unusable_password()
    user.save()
    for invitation in sorted(invitations, key=lambda each: each.organisation.name):
        _admit(user, invitation)
    return user


@transaction.atomic
def set_roles(*, actor: User, organisation: Organisation, member: User, roles: Collection[str]) -> None:
    """With no roles left, the person is no longer a member."""
    organisation = organisation.locked()
    actor.require(Action.ADMINISTER, organisation)
    _check_roles(organisation, roles)
    held = organisation.memberships.filter(user=member)
    before = sorted(held.values_list("role", flat=True))
    if not before:
        raise ConflictError(f"{member} is not a member. Invite them first.")
    admins = organisation.memberships.filter(role=Role.ADMIN, user__is_active=True)
    if Role.ADMIN not in roles and not admins.exclude(user=member):
        raise ValidationError(
            {"roles": "The organisation needs an admin. Give someone else that role first."}
        )
    _give_roles(member, organisation, roles)
    held.exclude(role__in=roles).delete()
    audit.record(
        Verb.ROLES_CHANGED,
        on=organisation,
        actor=actor,
        organisation=organisation,
        obj=member,
        before={"roles": before},
        after={"roles": sorted(set(roles))},
    )


@transaction.atomic
def create_token(*, actor: User, name: str, days: int, scope: str = Scope.WRITE) -> tuple[ApiToken, str]:
    """Return the token and its secret."""
    if assurance.current_token():
        raise PermissionDenied("A token cannot make another, which would outlive it. Sign in to make one.")
    if not 1 <= days <= MAX_TOKEN_DAYS:
        raise ValidationError({"days": f"Enter a number from 1 to {MAX_TOKEN_DAYS}."})
    if scope == Scope.SIGN:
        if not assurance.is_signer(actor):
            raise ValidationError({"scope": "None of your roles signs decisions."})
        if days != 1:
            raise ValidationError({"days": "A token that can sign lasts 1 day."})
        assurance.require_to_sign(actor)
    token = ApiToken(user=actor, name=name, scope=scope, expires_at=timezone.now() + timedelta(days=days))
    secret = token.generate()
    token.full_clean()
    token.save()
    record_for_person(Verb.TOKEN_CREATED, actor, actor, obj=token, after={"scope": scope})
    return token, secret


@transaction.atomic
def revoke_token(*, actor: User, token: ApiToken) -> None:
    if token.user != actor:
        raise PermissionDenied("Only its owner can revoke a token.")
    token.end()
    record_for_person(Verb.TOKEN_REVOKED, actor, actor, obj=token)


@transaction.atomic
def forget_second_factor(*, user: User, kind: str) -> None:
    """A factor may be removed because it was lost, so the tokens that it vouched for end too."""
    selectors.live_tokens(user).filter(scope=Scope.SIGN).update(ended_at=timezone.now())
    record_for_person(AccountVerb.SECOND_FACTOR_REMOVED, user, user, before={"type": kind})


@transaction.atomic
def reset_sign_in(*, user: User, lost_factor: bool = False) -> str:
    """For the command line. Return a temporary password."""
    password = secrets.token_urlsafe(15)
    user.set_password(password)
    user.has_temporary_password = True
    user.save(update_fields=["password", "has_temporary_password"])
    SocialAccount.objects.filter(user=user).delete()
    if lost_factor:
        Authenticator.objects.filter(user=user).delete()
    end_sessions(user=user)
    selectors.live_tokens(user).update(ended_at=timezone.now())
    record_for_person(AccountVerb.SIGN_IN_RESET, None, user, after={"lost_factor": lost_factor})
    return password


def end_sessions(*, user: User, but: str | None = None) -> None:
    user.sessions.exclude(session_key=but).delete()


def end_other_sessions(*, actor: User, current: str | None) -> None:
    assurance.require_fresh(actor)
    end_sessions(user=actor, but=current)


@transaction.atomic
def close_account(*, user: User) -> None:
    """For the command line. Sessions, tokens and roles all count only while an account is active."""
    user.is_active = False
    user.save(update_fields=["is_active"])
    record_for_person(AccountVerb.ACCOUNT_CLOSED, None, user)


@transaction.atomic
def record_for_person(verb: Verbs, actor: User | None, person: User, **details: Any) -> None:
    """In the trail of each organisation that the person belongs to. An administrator acts in them all."""
    details.setdefault("obj", person)
    theirs = Q() if person.is_administrator else Q(pk__in=person.memberships.values("organisation"))
    for organisation in Organisation.objects.filter(theirs):
        audit.record(verb, on=organisation, actor=actor, organisation=organisation, **details)


def _admit(user: User, invitation: Invitation) -> None:
    _give_roles(user, invitation.organisation, invitation.roles)
    invitation.end()
    _record(Verb.INVITATION_ACCEPTED, user, invitation)


def _give_roles(user: User, organisation: Organisation, roles: Collection[str]) -> None:
    post = {"post": user.post_in(organisation)}
    for role in roles:
        Membership.objects.get_or_create(user=user, organisation=organisation, role=role, defaults=post)


def _check_roles(organisation: Organisation, roles: Collection[str]) -> None:
    if foreign := set(roles) - set(ROLES_BY_KIND[organisation.kind]):
        raise ValidationError(
            {"roles": f"This kind of organisation has no role {', '.join(sorted(foreign))}."}
        )


def _record(verb: Verb, actor: User, invitation: Invitation) -> None:
    organisation, details = invitation.organisation, invitation.snapshot(["email", "roles"])
    audit.record(verb, on=organisation, actor=actor, organisation=organisation, obj=invitation, after=details)
