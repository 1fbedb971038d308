from celery import shared_task

from apps.accounts.sessions import SessionStore


@shared_task  # type: ignore[untyped-decorator]
def clear_sessions() -> None:
    SessionStore.clear_expired()
