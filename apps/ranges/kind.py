from django.db.models import Q

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.kinds import CaseKind, moves_of
from apps.ranges.models import Clearance, Range
from apps.ranges.selectors import visible_to
from apps.ranges.workflow import IN_PREPARATION, MISSION_OVER, Workflow


def _not_asked_of(user: User) -> Q:
    """An officer who joins in can no longer sign, and so is asked to finish only the drafts that they began on."""
    begun = Clearance.contributors.through.objects.filter(user=user).values("case")
    onlooker = ~Q(organisation__in=user.organisations_where_allowed(Action.PLAN)) & ~Q(pk__in=begun)
    return Q(status__in=IN_PREPARATION) & (onlooker | Q(mission__status__in=MISSION_OVER))


KIND = CaseKind(
    Clearance,
    "Range clearances",
    visible_to,
    moves_of(Workflow),
    searched=("range__name", "mission__reference", "verification__design_name"),
    renamed_with={Range: "range"},
    not_asked_of=_not_asked_of,
)
