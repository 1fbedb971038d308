"""Asking a time-stamping authority for a timestamp (RFC 3161, over HTTP)."""

import ssl
from typing import Any

import httpx
from asn1crypto import cms, core, tsp
from pyhanko.sign.timestamps import TimeStamper

_PATIENCE_S = 20
# RFC 3161, 2.4.2
_GRANTED = {"granted", "granted_with_mods"}
_PASSING = {"waiting", "time_not_available", "system_failure"}


class TimestampError(Exception):
    """The authority gave no timestamp, and may give one later."""


class TimestampRefusedError(TimestampError):
    """The authority would refuse the same request again."""


class _Reply(core.Sequence):  # type: ignore[misc]
    """A refusal has no token, which asn1crypto's own `TimeStampResp` cannot read."""

    _fields = [("status", tsp.PKIStatusInfo), ("token", cms.ContentInfo, {"optional": True})]


class Authority(TimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._url = url

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        nonce, request = self.request_cms(message_digest, md_algorithm)  # type: ignore[no-untyped-call]
        content = await self._post(request.dump())
        try:
            reply = _Reply.load(content)
            _require_granted(reply["status"].native)
            stamp = reply["token"]["content"]["encap_content_info"]["content"].native
            answered = stamp["nonce"], stamp["message_imprint"]["hashed_message"]
        except (KeyError, TypeError, ValueError) as error:
            raise TimestampError("The time-stamping authority's reply is not a timestamp.") from error
        if answered != (nonce, message_digest):
            raise TimestampError("The time-stamping authority answered another request than ours.")
        return reply["token"]

    async def _post(self, request: bytes) -> bytes:
        headers, tls = {"Content-Type": "application/timestamp-query"}, ssl.create_default_context()
        try:
            async with httpx.AsyncClient(
                timeout=_PATIENCE_S, follow_redirects=True, trust_env=False, verify=tls
            ) as client:
                response = await client.post(self._url, content=request, headers=headers)
        except httpx.HTTPError as error:
            raise TimestampError("The time-stamping authority cannot be reached.") from error
        if not response.is_success:
            raise TimestampError(f"The time-stamping authority answered with HTTP {response.status_code}.")
        return response.content


def _require_granted(info: dict[str, Any]) -> None:
    if info["status"] in _GRANTED:
        return
    causes = {info["status"], *(info["fail_info"] or ())}
    codes = ", ".join(sorted(str(cause).replace("_", " ") for cause in causes))
    words = " ".join(info["status_string"] or ())[:200]
    kind = TimestampError if causes & _PASSING else TimestampRefusedError
    raise kind(f"The time-stamping authority refused a timestamp ({codes}). {words}".strip())
