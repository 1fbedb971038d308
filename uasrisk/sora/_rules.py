"""Rules that tie one field of an input to another."""

from collections.abc import Iterator
from contextlib import contextmanager

from uasrisk.inputs import InputError, Inputs


def needs(inputs: Inputs, *fields: str, purpose: str) -> None:
    """Refuse the first of these fields that was left out."""
    for field in fields:
        if getattr(inputs, field) is None:
            raise InputError(field, f"This field is required {purpose}")


def not_both(inputs: Inputs, first: str, second: str) -> None:
    given = (getattr(inputs, first), getattr(inputs, second))
    if all(value is not None and value is not False for value in given):
        raise InputError(second, f"Give either {first} or {second}, not both")


@contextmanager
def under(*path: str) -> Iterator[None]:
    """Name whatever is refused inside this block from the object that holds it."""
    try:
        yield
    except InputError as error:
        raise error.under(*path) from None
