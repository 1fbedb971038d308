"""Signing keys as a national certificate authority would issue them."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, pkcs12

ROOT_KEY = ec.generate_private_key(ec.SECP256R1())


def certificate(name, key, *, days=30, is_root=False):
    subject, issuer = (x509.Name.from_rfc4514_string(f"CN={each}") for each in (name, "Test root"))
    usage = x509.KeyUsage(not is_root, False, False, False, False, is_root, False, False, False)
    return (
        x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(datetime.now(UTC) - timedelta(days=60))
        .not_valid_after(datetime.now(UTC) + timedelta(days=days))
        .add_extension(x509.BasicConstraints(is_root, None), critical=True)
        .add_extension(usage, critical=True)
        .sign(ROOT_KEY, hashes.SHA256())
    )


ROOT = certificate("Test root", ROOT_KEY, is_root=True)
ROOT_PEM = ROOT.public_bytes(Encoding.PEM)


def pkcs12_file(password, key=None, days=30):
    key = key or ec.generate_private_key(ec.SECP256R1())
    own = certificate("Test signer", key, days=days)
    return pkcs12.serialize_key_and_certificates(
        b"key", key, own, [ROOT], BestAvailableEncryption(password.encode())
    )
