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
    """The installation's administrator can give an organisation an admin while it has none, and no more."""
    if user.is_administrator:
        return not organisation.memberships.filter(role=Role.ADMIN, user__is_active=True).exists()
    return administers(user, organisation)


def require_may_invite(user: User, organisation: Organisation) -> None:
    if not may_invite(user, organisation):
        raise PermissionDenied("Only this organisation's admins can invite people to it.")


def may_rename(user: User, organisation: Organisation) -> bool:
    return user.is_administrator or administers(user, organisation)


def require_may_rename(user: User, organisation: Organisation) -> None:
    if not may_rename(user, organisation):
        raise PermissionDenied("Only its admins and the installation's administrator can correct its name.")


def require_may_rename_person(user: User, person: User) -> None:
    """An admin must manage all of the person's organisations, since the name goes on the decisions of each."""
    theirs = set(person.memberships.values_list("organisation", flat=True))
    managed = set(user.organisations_where_allowed(Action.ADMINISTER).values_list("pk", flat=True))
    if user != person and not (theirs and theirs <= managed):
        raise PermissionDenied(f"Only {person} can correct this name, on their account page.")


def require_administrator(user: User) -> None:
    if not user.is_administrator:
        raise PermissionDenied("Only the installation's administrator can create organisations.")


@dataclass(frozen=True)
class Member:
    user: User
    roles: list[Role]
    post: str = ""


def members(user: User, organisation: Organisation) -> list[Member]:
    user.require(Action.ADMINISTER, organisation)
    rows = organisation.memberships.select_related("user").order_by("user__name", "user_id", "role")
    rows = rows.prefetch_related("user__former_names")
    by_person = (list(held) for _, held in groupby(rows, lambda row: row.user))
    return [Member(held[0].user, [Role(row.role) for row in held], held[0].post) for held in by_person]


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
