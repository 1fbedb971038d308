from dataclasses import dataclass
from itertools import groupby

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.accounts.models import ApiToken, Invitation, Organisation, Secret, Session, User
from apps.accounts.roles import Action, Kind, Role


def visible_to(user: User) -> QuerySet[Organisation]:
    """A person's own organisations, and those that their work needs them to name."""
    if user.is_administrator:
        return Organisation.objects.all()
    visible = Q(pk__in=user.memberships.values("organisation")) | Q(kind=Kind.NMAA)
    visible |= Q(nation__in=nations_where_allowed(user, Action.OVERSEE))
    visible |= Q(kind=Kind.OPU, nation__in=nations_where_allowed(user, Action.APPROVE))
    if user.may_somewhere(Action.REQUEST_VERIFICATION):
        visible |= Q(kind=Kind.MANUFACTURER)
    return Organisation.objects.filter(visible)


def nations_where_allowed(user: User, action: Action) -> list[str]:
    return list(user.organisations_where_allowed(action).values_list("nation", flat=True))


def administers(user: User, organisation: Organisation) -> bool:
    return user.may(Action.ADMINISTER, organisation)


def may_invite(user: User, organisation: Organisation) -> bool:
    """The installation's administrator can give an organisation its first admin, and no more."""
    if user.is_administrator:
        return not organisation.memberships.filter(role=Role.ADMIN).exists()
    return administers(user, organisation)


def require_may_invite(user: User, organisation: Organisation) -> None:
    if not may_invite(user, organisation):
        raise PermissionDenied("Only this organisation's admins can invite people to it.")


def require_administrator(user: User) -> None:
    if not user.is_administrator:
        raise PermissionDenied("Only the installation's administrator can create organisations.")


@dataclass(frozen=True)
class Member:
    user: User
    roles: list[Role]


def members(user: User, organisation: Organisation) -> list[Member]:
    user.require(Action.ADMINISTER, organisation)
    rows = organisation.memberships.select_related("user").order_by("user__name", "user_id", "role")
    return [Member(person, [Role(m.role) for m in held]) for person, held in groupby(rows, lambda m: m.user)]


def people_in(organisation: Organisation) -> QuerySet[User]:
    return User.objects.filter(pk__in=organisation.memberships.values("user"))


def open_invitations(user: User, organisation: Organisation) -> QuerySet[Invitation]:
    require_may_invite(user, organisation)
    return organisation.invitations.filter(Secret.LIVE)


def invitations_to(email: str) -> QuerySet[Invitation]:
    return Invitation.objects.filter(Secret.LIVE, email=email)


def invitation_with(secret: str) -> QuerySet[Invitation]:
    return Invitation.objects.filter(Secret.LIVE, digest=Secret.digest_of(secret))


def live_tokens(user: User) -> QuerySet[ApiToken]:
    return user.tokens.filter(Secret.LIVE)


def live_sessions(user: User) -> QuerySet[Session]:
    return user.sessions.filter(expire_date__gt=timezone.now()).order_by("-began_at")
