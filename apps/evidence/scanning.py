"""The optional virus scan, by clamd's INSTREAM command."""

import logging
import socket
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File

from apps.core.errors import UnavailableError

logger = logging.getLogger("skycase.security")

_PATIENCE_S = 300


def require_clean(file: "File[Any]") -> None:
    """Where a scanner is configured, a file that it has not passed is refused."""
    if not settings.VIRUS_SCANNER:
        return
    try:
        verdict = _scan(file)
    except OSError as error:
        raise UnavailableError("The virus scanner cannot be reached.") from error
    if verdict.endswith(" FOUND"):
        found = verdict.removeprefix("stream: ").removesuffix(" FOUND")
        logger.warning("virus_found", extra={"fields": {"signature": found}})
        raise ValidationError({"file": f"The virus scanner found {found} in this file."})
    if verdict != "stream: OK":
        raise ValidationError(
            {"file": f"The virus scanner could not check this file: {verdict or 'no answer'}"}
        )


def _scan(file: "File[Any]") -> str:
    with _connect(settings.VIRUS_SCANNER) as scanner, scanner.makefile("rb") as reply:
        try:
            scanner.sendall(b"zINSTREAM\0")
            for chunk in file.chunks():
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
