from django.db.models import QuerySet

from apps.accounts.models import User
from apps.policy.models import Policy


def visible_to(user: User) -> QuerySet[Policy]:
    """Policies are published: an applicant must be able to read the rules of any authority."""
    return Policy.objects.all()


def current(nation: str) -> Policy:
    return Policy.objects.filter(nation=nation).latest("number")
