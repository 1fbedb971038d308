"""Django's session engine, with an owner and two time limits for each session."""

import time
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends import db
from django.contrib.sessions.backends.base import SessionBase

from apps.accounts.models import Session

_BEGAN, _SEEN, _CLIENT = "began", "seen", "client"
_NOTED_EVERY = 1 / 30
"""As a share of the idle limit. A write at every request would be wasted."""


class SessionStore(db.SessionStore):
    @classmethod
    def get_model_class(cls) -> type[Session]:
        return Session

    def create_model_instance(self, data: dict[str, Any]) -> Session:
        now = time.time()
        began, seen = data.get(_BEGAN, now), data.get(_SEEN, now)
        address, browser = data.get(_CLIENT, ["", ""])
        return Session(
            session_key=self._get_or_create_session_key(),  # type: ignore[attr-defined]
            session_data=self.encode(data),
            expire_date=_at(min(began + settings.SESSION_COOKIE_AGE, seen + settings.SESSION_IDLE_S)),
            user_id=data.get(SESSION_KEY),
            began_at=_at(began),
            address=address,
            browser=browser,
        )


def begin(session: SessionBase, *, address: str, browser: str) -> None:
    session.update({_BEGAN: time.time(), _SEEN: time.time(), _CLIENT: [address[:100], browser[:300]]})


def note_activity(session: SessionBase) -> None:
    if _SEEN in session and time.time() - session[_SEEN] > settings.SESSION_IDLE_S * _NOTED_EVERY:
        session[_SEEN] = time.time()


def _at(timestamp: float) -> datetime:
    return datetime.fromtimestamp(timestamp, UTC)
