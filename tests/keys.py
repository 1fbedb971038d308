"""Signing keys as a national certificate authority would issue them."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)


def new_key():
    return ec.generate_private_key(ec.SECP256R1())


def key_pem(key):
    return key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())


ROOT_KEY = new_key()


def certificate(name, key, *, days=30, is_root=False, extension=None):
    subject, issuer = (x509.Name.from_rfc4514_string(f"CN={each}") for each in (name, "Test root"))
    usage = x509.KeyUsage(not is_root, not is_root, False, False, False, is_root, is_root, False, False)
    builder = (
        x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(datetime.now(UTC) - timedelta(days=60))
        .not_valid_after(datetime.now(UTC) + timedelta(days=days))
        .add_extension(x509.BasicConstraints(is_root, None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(ROOT_KEY.public_key()), critical=False
        )
    )
    return (builder.add_extension(extension, critical=True) if extension else builder).sign(
        ROOT_KEY, hashes.SHA256()
    )


ROOT = certificate("Test root", ROOT_KEY, is_root=True)
ROOT_PEM = ROOT.public_bytes(Encoding.PEM)


def pkcs12_file(password, key=None, days=30):
    key = key or new_key()
    own = certificate("Test signer", key, days=days)
    return pkcs12.serialize_key_and_certificates(
        b"key", key, own, [ROOT], BestAvailableEncryption(password.encode())
    )
