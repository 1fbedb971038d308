"""Text and numbers as people's editors and spreadsheets save them."""

import io
import json
import math
import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from uasrisk.inputs import InputError, Problem

_DECLARED_CODE_PAGE = re.compile(
    rb"""\s*<\?xml[^>]{0,100}encoding=["']((?:iso|latin|windows|cp|mac|koi|gb|big|euc|shift)[\w-]*)""",
    re.IGNORECASE,
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(0x80, 0x100)
}
_STRAYS_PER_LETTER = 10
_LIKELY_LETTER = re.compile(r"[^\x00-\x7f\u0250-\u02ff\u0700-\u07ff\udc80-\udcff]")
"""Without those that Windows-1252 spells in UTF-8 by chance, as with É or ß before a quotation mark."""
_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


def decode(content: bytes) -> str:
    """Unicode in any form, else the encoding that XML declares, else Windows-1252.

    Unicode with a few stray bytes is still Unicode. Digits are the same in every code page, so a wrong fallback
    can garble a name but never a position.
    """
    return mend(decode_keeping_strays(content))


def decode_keeping_strays(content: bytes) -> str:
    """The same, with the bytes whose meaning is a guess kept for `has_strays` and `mend`."""
    return _decoded(content).lstrip("\ufeff").rstrip("\x1a\0")


def open_text(file: IO[bytes]) -> io.TextIOWrapper:
    """A file that is too long to hold, as Unicode in any form. Bytes that are not UTF-8 are kept for `mend`."""
    encoding = json.detect_encoding(file.read(4))
    file.seek(0)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    return io.TextIOWrapper(file, encoding, errors, newline="")


def has_strays(text: str) -> bool:
    return mend(text) != text


def mend(text: str) -> str:
    """Read the bytes that were kept as Windows-1252."""
    return text if text.isascii() else text.translate(_STRAY_BYTES)


def _decoded(content: bytes) -> str:
    encodings: list[str] = [json.detect_encoding(content)]
    if not encodings[0].startswith("utf-8"):
        return content.decode(encodings[0], errors="replace").removesuffix("\ufffd")
    if declared := _DECLARED_CODE_PAGE.match(content):
        encodings.append(declared[1].decode())
    for encoding in encodings:
        with suppress(UnicodeError, LookupError):
            return content.decode(encoding)
    mixed = content.decode("utf-8", errors="surrogateescape")
    strays = len(mixed) - len(mixed.translate(dict.fromkeys(_STRAY_BYTES)))
    if content.startswith(BOM_UTF8) or strays <= _STRAYS_PER_LETTER * _LIKELY_LETTER.subn("", mixed)[1]:
        return mixed
    return content.decode("ascii", errors="surrogateescape")


def label(text: object, limit: int = 200) -> str:
    """Text from a file as one short line that any format can hold."""
    return _UNPRINTABLE.sub(" ", str(text)).strip()[:limit]


def number(text: str) -> float:
    """A finite number with a decimal point or a decimal comma, in a format that never groups digits."""
    with suppress(ValueError):
        if "_" not in text and math.isfinite(value := float(text.replace(",", ".").replace("−", "-"))):
            return value
    raise InputError("", f"“{label(text, 40)}” is not a number")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Say where in a file the problems raised within were found."""
    try:
        yield
    except InputError as error:
        raise error.of(
            Problem(f"{place}, {field}" if field else place, reason) for field, reason in error.problems
        ) from None
