from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.formats import date_format

from apps.accounts.models import Organisation, User
from apps.accounts.roles import PERMISSIONS, Action
from apps.policy.models import Policy


def visible_to(user: User) -> QuerySet[Policy]:
    """Policies are published: an applicant must be able to read the rules of any authority."""
    return Policy.objects.select_related("withdrawal")


def current(nation: str) -> Policy:
    """It goes by the clock, and so waits for no scheduler."""
    return _of(nation).exclude(_is_for_later()).latest("number")


def coming(nation: str) -> Policy | None:
    """A nation has at most one policy whose day is still to come."""
    return _of(nation).filter(_is_for_later()).first()


def before(policy: Policy) -> Policy | None:
    """The one that it replaces."""
    return _of(policy.nation).filter(number__lt=policy.number).first()


def standing(policy: Policy) -> str:
    if policy.is_withdrawn or policy.is_coming:
        return "withdrawn" if policy.is_withdrawn else "coming"
    return "in_force" if policy == current(policy.nation) else "replaced"


def bar_to_publishing(nation: str, *, is_approved: bool = False) -> str:
    if waiting := coming(nation):
        return (
            f"{waiting} takes effect on {day_of(waiting)}. To publish another before then, withdraw it first."
        )
    if current(nation).values.second_approval_required and not is_approved:
        return "A second policy officer, who did not write it, must approve a draft of the policy first."
    return ""


def day_of(policy: Policy) -> str:
    return date_format(policy.takes_effect_on or policy.created_at, "j F Y")


def officers(authority: Organisation) -> QuerySet[User]:
    holders = authority.memberships.filter(role__in=PERMISSIONS[Action.SET_POLICY])
    return User.objects.filter(pk__in=holders.values("user"), is_active=True)


def _of(nation: str) -> QuerySet[Policy]:
    return Policy.objects.filter(nation=nation, withdrawal=None)


def _is_for_later() -> Q:
    return Q(takes_effect_on__gt=timezone.localdate())
