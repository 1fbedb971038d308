from django.core.exceptions import ValidationError

from apps.accounts.models import User
from apps.accounts.roles import Role

CONTEXT_WORDS = ["skycase", "musra", "sora", "nmaa", "airworthiness", *Role.values]
_JUDGED_LENGTH = 64
_LEAST_SCORE = 3
"""On zxcvbn's scale: at least 10⁸ guesses."""


class GuessableValidator:
    """Refuses a password made of common words and patterns, this product's words, or the person's own names."""

    def validate(self, password: str, user: User | None = None) -> None:
        from zxcvbn import zxcvbn  # Its word lists are slow to load, and seldom needed.

        if user and user.has_temporary_password and user.check_password(password):
            raise ValidationError("Choose a password that nobody else has seen.", code="password_temporary")
        words = [*CONTEXT_WORDS, *(_own_words(user) if user else [])]
        if zxcvbn(password[:_JUDGED_LENGTH], words)["score"] < _LEAST_SCORE:
            raise ValidationError(
                "This password is too easy to guess. Try several unrelated words.", code="password_guessable"
            )

    def get_help_text(self) -> str:
        return "Avoid names, dates and patterns. Several unrelated words work well."


def _own_words(user: User) -> list[str]:
    names = [user.name, *user.memberships.values_list("organisation__name", flat=True)]
    parts = [part for name in names for part in (name, name.replace(" ", ""), *name.split())]
    return [user.email, user.email.partition("@")[0], *parts]
