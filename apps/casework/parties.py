"""Who works on a case. An organisation's admins and the nation's overseers do not."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet

from apps.accounts.models import Organisation, User
from apps.accounts.roles import PERMISSIONS, Action
from apps.cases.models import Case


def staff(organisation: Organisation, action: Action = Action.SEE_OWN_WORK) -> QuerySet[User]:
    holders = organisation.memberships.filter(role__in=PERMISSIONS[action])
    return User.objects.filter(pk__in=holders.values("user"), is_active=True)


def employers(user: User) -> QuerySet[Organisation]:
    return user.organisations_where_allowed(Action.SEE_OWN_WORK)


def colleagues(user: User) -> QuerySet[User]:
    return User.objects.filter(memberships__organisation__in=employers(user)).distinct()


def own_parties(user: User, case: Case) -> list[Organisation]:
    """One, or none for an overseer, or both for somebody who has a role on each side."""
    own = set(employers(user))
    return [party for party in case.parties() if party in own]


def require_party(user: User, case: Case) -> list[Organisation]:
    if not (parties := own_parties(user, case)):
        raise PermissionDenied("Only those who work on this case can do this.")
    return parties


def acting_for(user: User, case: Case, organisation: Organisation | None) -> Organisation:
    """Never a guess between two sides: that could put one's notes before the other."""
    parties = require_party(user, case)
    if organisation is None and len(parties) == 1:
        return parties[0]
    if organisation is None or organisation not in parties:
        raise ValidationError({"organisation": f"Say for whom you act: {' or '.join(map(str, parties))}."})
    return organisation
