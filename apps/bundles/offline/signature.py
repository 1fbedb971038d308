"""Detached SHA-256 signatures, as `openssl dgst` makes and checks them."""

from collections.abc import Callable
from datetime import datetime

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature, encode_dss_signature
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding

from apps.bundles.offline import BundleError


def sign(content: bytes, sign_bytes: Callable[[bytes], bytes], certificates_pem: str) -> bytes:
    key = x509.load_pem_x509_certificates(certificates_pem.encode())[0].public_key()
    signature = sign_bytes(content)
    return _canonical(signature, key.curve) if isinstance(key, ec.EllipticCurvePublicKey) else signature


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
    from apps.decisions import trust  # A slow import that most requests never need.

    carried = trust.certificates_in(b"".join(each.public_bytes(Encoding.PEM) for each in chain))
    try:
        trust.Trust.load(trusted_pem).require_signer(carried, moment)
    except trust.TrustError as error:
        raise BundleError(str(error)) from None


def _canonical(signature: bytes, curve: ec.EllipticCurve) -> bytes:
    """Anyone can turn (r, s) into an equally valid (r, n − s). Allowing only the lower leaves nothing to change."""
    r, s = decode_dss_signature(signature)
    return encode_dss_signature(r, min(s, curve.group_order - s))
