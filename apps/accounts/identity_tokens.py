"""Validating an identity token (OpenID Connect Core 1.0, 3.1.3.7)."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

import jwt
from allauth.socialaccount.providers.oauth2.client import OAuth2Error

CLOCK_SKEW = timedelta(minutes=2)
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]
_REQUIRED = ["iss", "sub", "aud", "exp"]


def claims(token: str, *, keys: dict[str, Any], issuer: str, client_id: str) -> dict[str, Any]:
    """`keys` is the provider's published JWK set."""
    try:
        header = jwt.get_unverified_header(token)
        if header.get("alg") not in ALGORITHMS:
            raise OAuth2Error(f"The identity token's algorithm is not allowed: {header.get('alg')!r:.20}")
        for key in _candidates(keys, header):
            with suppress(jwt.InvalidSignatureError):
                found = jwt.decode(
                    token,
                    key,
                    ALGORITHMS,
                    {"require": _REQUIRED},
                    issuer=issuer,
                    audience=client_id,
                    leeway=CLOCK_SKEW,
                )
                if found.get("azp", client_id) != client_id:
                    raise OAuth2Error("The identity token was issued to another client.")
                return found
    except jwt.PyJWTError as error:
        raise OAuth2Error(f"The identity token is refused: {error}") from None
    raise OAuth2Error("None of the provider's published keys signed the identity token.")


def _candidates(keys: dict[str, Any], header: dict[str, Any]) -> Iterator[jwt.PyJWK]:
    """A `kid` is optional, in a key and in a token alike (RFC 7517, 4.5)."""
    for key in keys.get("keys") or ():
        if (
            isinstance(key, dict)
            and key.get("use", "sig") == "sig"
            and all(key[name] == header[name] for name in ("kid", "alg") if name in key and name in header)
        ):
            try:
                yield jwt.PyJWK(key, header["alg"])
            except jwt.PyJWTError:  # A key of another kind.
                continue
