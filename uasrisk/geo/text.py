"""Text and numbers as people's editors and spreadsheets save them."""

import json
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from uasrisk.inputs import InputError, Problem

_DECLARED_CODE_PAGE = re.compile(
    rb"""\s*<\?xml[^>]{0,100}encoding=["']((?:iso|latin|windows|cp|mac|koi|gb|big|euc|shift)[\w-]*)""",
    re.IGNORECASE,
)
_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


def decode(content: bytes) -> str:
    """Unicode in any form, else the encoding that XML declares, else Windows-1252.

    Digits are the same in every code page, so a wrong fallback can garble a name but never a position.
    """
    encodings: list[str] = [json.detect_encoding(content)]
    if declared := _DECLARED_CODE_PAGE.match(content):
        encodings.append(declared[1].decode())
    for encoding in encodings:
        with suppress(UnicodeError, LookupError):
            return content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
    return content.decode("cp1252", errors="replace").rstrip("\x1a\0")


def label(text: object, limit: int = 200) -> str:
    """Text from a file as one short line that any format can hold."""
    return _UNPRINTABLE.sub(" ", str(text)).strip()[:limit]


def number(text: str) -> float:
    """A finite number with a decimal point or a decimal comma, in a format that never groups digits."""
    with suppress(ValueError):
        if math.isfinite(value := float(text.replace(",", ".").replace("−", "-"))):
            return value
    raise InputError("", f"“{label(text, 40)}” is not a number")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Say where in a file the problems raised within were found."""
    try:
        yield
    except InputError as error:
        raise InputError.of(
            Problem(f"{place}, {field}" if field else place, reason) for field, reason in error.problems
        ) from None
