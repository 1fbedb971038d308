from collections.abc import Collection
from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts import selectors
from apps.accounts.models import ApiToken, Invitation, Membership, Organisation, User
from apps.accounts.roles import ROLES_BY_KIND, Action, Role
from apps.accounts.signals import organisation_created
from apps.audit import services as audit
from apps.audit.verbs import Verb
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
    for role in invitation.roles:
        Membership.objects.get_or_create(user=user, organisation=invitation.organisation, role=role)
    invitation.end()
    _record(Verb.INVITATION_ACCEPTED, user, invitation)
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
    if Role.ADMIN not in roles and not organisation.memberships.filter(role=Role.ADMIN).exclude(user=member):
        raise ValidationError(
            {"roles": "The organisation needs an admin. Give someone else that role first."}
        )
    held.exclude(role__in=roles).delete()
    for role in set(roles) - set(before):
        Membership.objects.create(user=member, organisation=organisation, role=role)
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
def create_token(*, actor: User, name: str, days: int) -> tuple[ApiToken, str]:
    """Return the token and its secret."""
    if not 1 <= days <= MAX_TOKEN_DAYS:
        raise ValidationError({"days": f"Enter a number from 1 to {MAX_TOKEN_DAYS}."})
    token = ApiToken(user=actor, name=name, expires_at=timezone.now() + timedelta(days=days))
    secret = token.generate()
    token.full_clean()
    token.save()
    _record_for_each_organisation(Verb.TOKEN_CREATED, token)
    return token, secret


@transaction.atomic
def revoke_token(*, actor: User, token: ApiToken) -> None:
    if token.user != actor:
        raise PermissionDenied("Only its owner can revoke a token.")
    token.end()
    _record_for_each_organisation(Verb.TOKEN_REVOKED, token)


def _check_roles(organisation: Organisation, roles: Collection[str]) -> None:
    if foreign := set(roles) - set(ROLES_BY_KIND[organisation.kind]):
        raise ValidationError(
            {"roles": f"This kind of organisation has no role {', '.join(sorted(foreign))}."}
        )


def _record(verb: Verb, actor: User, invitation: Invitation) -> None:
    organisation, details = invitation.organisation, invitation.snapshot(["email", "roles"])
    audit.record(verb, on=organisation, actor=actor, organisation=organisation, obj=invitation, after=details)


def _record_for_each_organisation(verb: Verb, token: ApiToken) -> None:
    owner = token.user
    for organisation in Organisation.objects.filter(pk__in=owner.memberships.values("organisation")):
        audit.record(verb, on=organisation, actor=owner, organisation=organisation, obj=token)
