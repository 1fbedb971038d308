"""Signing with a key that never leaves a PKCS#11 token, such as a hardware security module or a smart card."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pkcs11
from django.conf import settings
from pkcs11.util.ec import encode_ecdsa_signature

from apps.core.errors import ConflictError, UnavailableError

_ONE_AT_A_TIME = threading.Lock()
"""A token's login belongs to the whole process."""
_PIN_FAULTS = (
    pkcs11.PinIncorrect,
    pkcs11.PinInvalid,
    pkcs11.PinLenRange,
    pkcs11.PinExpired,
    pkcs11.PinLocked,
)


def sign(label: str, content: bytes) -> bytes:
    """With SHA-256: ECDSA in DER, or RSA with PKCS#1 v1.5."""
    try:
        with _session() as session:
            key = session.get_key(pkcs11.ObjectClass.PRIVATE_KEY, label=label)
            if not isinstance(key, pkcs11.SignMixin):
                raise ConflictError(f"The token does not let the key {label!r} sign.")
            if key.key_type == pkcs11.KeyType.RSA:
                return key.sign(content, mechanism=pkcs11.Mechanism.SHA256_RSA_PKCS)
            # Many tokens have no mechanism that hashes for ECDSA.
            digest = hashlib.sha256(content).digest()
            return encode_ecdsa_signature(key.sign(digest, mechanism=pkcs11.Mechanism.ECDSA))
    except _PIN_FAULTS as error:  # No job may try again by itself: a few wrong PINs lock a token.
        raise ConflictError(f"The token refused SKYCASE_PKCS11_PIN ({type(error).__name__}).") from None
    except (pkcs11.NoSuchKey, pkcs11.MultipleObjectsReturned):
        raise ConflictError(f"The token must hold exactly one private key labelled {label!r}.") from None
    except RuntimeError as error:  # The base of the library's errors, and its own for a missing module.
        cause = str(error) or type(error).__name__
        raise UnavailableError(f"The token with the signing key cannot be used: {cause}") from error


@contextmanager
def _session() -> Iterator[pkcs11.Session]:
    if not (token := settings.PKCS11_TOKEN):
        raise ConflictError("The signing key is in a token, and SKYCASE_PKCS11_MODULE is not set.")
    with _ONE_AT_A_TIME:
        library = pkcs11.lib(token["module"])
        try:
            with library.get_token(token_label=token["label"]).open(user_pin=token["pin"]) as session:
                yield session
        finally:
            library.finalize()  # So that a token that was away is found again.
