from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from apps.accounts.models import User
from apps.accounts.roles import PERMISSIONS, Action
from apps.notifications.selectors import unread

_MENU: list[tuple[str, str, list[Action]]] = [
    ("Designs", "designs:list", [Action.APPLY]),
    ("Verifications", "verifications:list", [Action.APPLY, Action.SEE_SUBMISSIONS, Action.OVERSEE]),
    ("Missions", "missions:list", [Action.SEE_MISSIONS, Action.OVERSEE]),
    ("Data sheets", "verifications:data-sheets", [Action.SEE_MISSIONS, Action.SEE_SUBMISSIONS]),
    ("Requests", "verifications:requests", [Action.APPLY, Action.SEE_MISSIONS]),
    ("Audit trail", "oversight:events", [Action.OVERSEE]),
    ("Policies", "policy:list", []),
    ("Organisations", "accounts:organisations", []),
]
"""An entry shows to those who may do any of its actions, and to everyone if it names none."""


def navigation(request: HttpRequest) -> dict[str, Any]:
    """Lazy, so that a fragment of a page pays for none of it."""
    user = getattr(request, "user", None)
    return {
        "menu": SimpleLazyObject(lambda: _menu(request)),
        "unread": SimpleLazyObject(lambda: unread(user).count() if isinstance(user, User) else 0),
        "is_demo": settings.DEMO,
    }


def _menu(request: HttpRequest) -> list[dict[str, Any]]:
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return []
    roles = set(user.memberships.values_list("role", flat=True))
    return [
        {"label": label, "url": (url := reverse(name)), "current": request.path.startswith(url)}
        for label, name, actions in _MENU
        if not actions or any(roles.intersection(PERMISSIONS[action]) for action in actions)
    ]
