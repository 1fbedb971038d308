"""Detached SHA-256 signatures, as `openssl dgst` makes and checks them."""

import asyncio
from datetime import datetime

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature, encode_dss_signature
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, load_der_private_key

from apps.bundles.offline import BundleError


def sign(content: bytes, private_key_der: bytes) -> bytes:
    key = load_der_private_key(private_key_der, None)
    if isinstance(key, ec.EllipticCurvePrivateKey):
        return _canonical(key.sign(content, ec.ECDSA(SHA256())), key.curve)
    if isinstance(key, rsa.RSAPrivateKey):
        return key.sign(content, padding.PKCS1v15(), SHA256())
    raise TypeError("Only RSA and elliptic curve keys sign.")


def matches(content: bytes, signature: bytes, certificate: x509.Certificate) -> bool:
    key = certificate.public_key()
    try:
        if isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(signature, content, ec.ECDSA(SHA256()))
            return signature == _canonical(signature, key.curve)
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, content, padding.PKCS1v15(), SHA256())
            return True
    except InvalidSignature:
        pass
    return False


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(SHA256()).hex()


def require_trusted(chain: list[x509.Certificate], trusted_pem: bytes, moment: datetime) -> None:
    """`chain` is the signer's certificate, then its issuers'."""
    # Slow imports that most requests never need.
    from asn1crypto.x509 import Certificate
    from pyhanko_certvalidator import CertificateValidator, ValidationContext
    from pyhanko_certvalidator.errors import PathBuildingError, ValidationError

    try:
        trusted = x509.load_pem_x509_certificates(trusted_pem)
    except ValueError:
        raise BundleError("The trust file holds no PEM certificate.") from None
    roots, (own, *issuers) = (
        [Certificate.load(each.public_bytes(Encoding.DER)) for each in listed] for listed in (trusted, chain)
    )
    context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=moment)
    try:
        asyncio.run(CertificateValidator(own, issuers, context).async_validate_path())
    except (PathBuildingError, ValidationError):
        raise BundleError(f"The signer is not one that you trust: {own.subject.human_friendly}") from None
    if not own.not_valid_before <= moment <= own.not_valid_after:
        raise BundleError("The signer's certificate was not valid when the manifest was signed.")


def _canonical(signature: bytes, curve: ec.EllipticCurve) -> bytes:
    """Anyone can turn (r, s) into an equally valid (r, n − s). Allowing only the lower leaves nothing to change."""
    r, s = decode_dss_signature(signature)
    return encode_dss_signature(r, min(s, curve.group_order - s))
