"""Encrypts the secrets that the database holds: signing keys and second factors."""

import base64

from cryptography.fernet import Fernet, MultiFernet
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.conf import settings


def cipher(purpose: str) -> MultiFernet:
    """Encrypts under the installation's secret, and decrypts under its retired ones too."""
    secrets = [settings.KEY_ENCRYPTION_SECRET, *settings.RETIRED_KEY_ENCRYPTION_SECRETS]
    return MultiFernet([_derived(secret, purpose) for secret in secrets])


def _derived(secret: str, purpose: str) -> Fernet:
    derivation = HKDF(hashes.SHA256(), length=32, salt=None, info=f"skycase {purpose}".encode())
    return Fernet(base64.urlsafe_b64encode(derivation.derive(secret.encode())))
