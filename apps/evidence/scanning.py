"""The optional virus scan, by clamd's INSTREAM command."""

import gzip
import logging
import socket
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File

from apps.core.errors import UnavailableError

logger = logging.getLogger("skycase.security")

_PATIENCE_S = 300
_CLEAN, _OVER_LIMIT = "stream: OK", "stream: Heuristics.Limits.Exceeded"
_USUAL_LIMIT_BYTES = 25 * 2**20
"""MaxFileSize in Debian's clamd.conf. clamd's own default is no lower."""
_DEEPER_THAN_ANY_LIMIT = 110
"""clamd takes no MaxRecursion above 100."""


def require_clean(file: "File[Any]") -> None:
    """Where a scanner is configured, a file that it has not passed is refused."""
    if not settings.VIRUS_SCANNER:
        return
    try:
        fault = _fault(file)
    except OSError as error:
        raise UnavailableError("The virus scanner cannot be reached.") from error
    if fault:
        raise ValidationError({"file": fault})


def _fault(file: "File[Any]") -> str:
    verdict = _scan(file.chunks())
    if verdict.startswith(_OVER_LIMIT):
        limit = verdict.removeprefix(_OVER_LIMIT).removesuffix(" FOUND").lstrip(".") or "one of them"
        return f"The virus scanner could not check all of this file, which is beyond its limits ({limit})."
    if verdict.endswith(" FOUND"):
        found = verdict.removeprefix("stream: ").removesuffix(" FOUND")
        logger.warning("virus_found", extra={"fields": {"signature": found}})
        return f"The virus scanner found {found} in this file."
    if verdict != _CLEAN:
        return f"The virus scanner could not check this file: {verdict or 'no answer'}"
    if file.size > _USUAL_LIMIT_BYTES and not _owns_up_to_its_limits():
        logger.error("clamd passes files that are too large to scan. Set AlertExceedsMax in its clamd.conf.")
        return (
            "The virus scanner does not say whether it checked a file this large. "
            "Ask the operator to turn on its AlertExceedsMax setting."
        )
    return ""


def _owns_up_to_its_limits() -> bool:
    """Without AlertExceedsMax, clamd answers OK for what it skips. It tells no setting, so we try one limit."""
    nested = b"Skycase asks whether limits are reported."
    for _ in range(_DEEPER_THAN_ANY_LIMIT):
        nested = gzip.compress(nested, mtime=0)
    return _scan([nested]).startswith(_OVER_LIMIT)


def _scan(chunks: Iterable[bytes]) -> str:
    with _connect(settings.VIRUS_SCANNER) as scanner, scanner.makefile("rb") as reply:
        try:
            scanner.sendall(b"zINSTREAM\0")
            for chunk in chunks:
                scanner.sendall(len(chunk).to_bytes(4, "big") + chunk)
            scanner.sendall(bytes(4))
        except (BrokenPipeError, ConnectionResetError):
            return "it is probably larger than the scanner's limit."
        return reply.read(500).rstrip(b"\0").decode(errors="replace")


def _connect(address: str) -> socket.socket:
    if not address.startswith("/"):
        host, _, port = address.rpartition(":")
        return socket.create_connection((host, int(port)), _PATIENCE_S)
    scanner = socket.socket(socket.AF_UNIX)
    scanner.settimeout(_PATIENCE_S)
    scanner.connect(address)
    return scanner
