"""Services refuse in three ways: `ValidationError` (400), `PermissionDenied` (403) and `ConflictError` (409)."""

from collections import defaultdict

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from uasrisk.inputs import InputError


class ConflictError(Exception):
    """The request was fine, but the record is not, or no longer, in a state that allows it."""


class UnavailableError(Exception):
    """Something that we depend on has failed. A request gets 503, and a job is tried again."""


class StaleEditError(ConflictError):
    """Somebody saved the same record after this editor had loaded it."""

    def __init__(self, current_version: int, editor: object = None) -> None:
        super().__init__(f"{editor or 'Someone'} changed this while you were editing, so yours is not saved.")
        self.current_version = current_version


def check_version(seen: int, current: int, editor: object = None) -> None:
    if seen != current:
        raise StaleEditError(current, editor)


def as_validation_error(error: InputError) -> ValidationError:
    messages = defaultdict(list)
    for field, reason in error.problems:
        messages[field or NON_FIELD_ERRORS].append(f"{reason}.")
    return ValidationError(dict(messages))


def require_text(**fields: str) -> None:
    if blank := [name for name, text in fields.items() if not text.strip()]:
        raise ValidationError(dict.fromkeys(blank, "This field is required."))
