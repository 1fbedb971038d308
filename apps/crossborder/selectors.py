from django.db.models import Q, QuerySet

from apps.accounts import selectors as accounts
from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action, Kind
from apps.checklists import rounds
from apps.crossborder.models import Referral
from apps.missions.models import Mission


def visible_to(user: User) -> QuerySet[Referral]:
    """The unit's own, and once it is sent the host's, and the overseers' of both nations."""
    own = Q(organisation__in=user.organisations_where_allowed(Action.SEE_MISSIONS))
    nations = accounts.nations_where_allowed(user, Action.OVERSEE)
    received = Q(authority__in=user.organisations_where_allowed(Action.SEE_SUBMISSIONS))
    overseen = Q(authority__nation__in=nations) | Q(organisation__nation__in=nations)
    sent = Q(submitted_at__isnull=False) & (received | overseen)
    referrals = Referral.objects.filter(own | sent).select_related("organisation", "authority")
    return rounds.read_by(referrals, owner=own)


def hosts_for(mission: Mission) -> QuerySet[Organisation]:
    return Organisation.objects.filter(kind=Kind.NMAA).exclude(nation=mission.organisation.nation)
