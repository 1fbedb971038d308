from django.db.models import QuerySet

from apps.accounts.models import User
from apps.notifications.models import Notification


def visible_to(user: User) -> QuerySet[Notification]:
    return user.notifications.filter(organisation__in=user.memberships.values("organisation"))


def unread(user: User) -> QuerySet[Notification]:
    return visible_to(user).filter(read_at=None)
