"""Signing keys: generated or imported, and encrypted before they reach the database; or kept in a token."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from typing import Any, cast

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_der_private_key,
    pkcs12,
)
from cryptography.x509.oid import NameOID
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError, UnavailableError
from apps.core.secrecy import cipher
from apps.decisions import hardware
from apps.decisions.models import SigningKey

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
PublicKey = ec.EllipticCurvePublicKey | rsa.RSAPublicKey

CERTIFICATE_LIFETIME = timedelta(days=20 * 365)
MAX_PKCS12_BYTES = 100_000
_PURPOSE = "signing keys"
_PROOF = b"Skycase tries whether a key matches its certificate."
_MAX_NAME_BYTES = 64  # RFC 5280


def generate_key(*, actor: User | None, organisation: Organisation) -> SigningKey:
    """A P-256 key with a self-signed certificate, made when the organisation is."""
    key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    short_name = organisation.name.encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
    name = x509.Name(
        [
            x509.NameAttribute(NameOID.COUNTRY_NAME, organisation.nation),
            x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, organisation.code),
            x509.NameAttribute(NameOID.COMMON_NAME, short_name),
        ]
    )
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(hours=1))
        .not_valid_after(now + CERTIFICATE_LIFETIME)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    return _install(actor, organisation, [certificate], encrypted_key=_encrypted(key), generated=True)


@transaction.atomic
def rotate_key(*, actor: User, organisation: Organisation) -> SigningKey:
    """Sign from now on with a newly generated key. The old certificates stay, to check what they signed."""
    _require_keyholder(actor, organisation)
    return generate_key(actor=actor, organisation=organisation)


@transaction.atomic
def import_key(
    *, actor: User, organisation: Organisation, file: "File[Any]", password: str = ""
) -> SigningKey:
    """Sign from now on with the organisation's own key, from a PKCS#12 file."""
    _require_keyholder(actor, organisation)
    if file.size > MAX_PKCS12_BYTES:
        raise ValidationError({"file": f"A key file may be {MAX_PKCS12_BYTES // 1000} kB at most."})
    try:
        key, certificate, issuers = pkcs12.load_key_and_certificates(file.read(), password.encode() or None)
    except ValueError:
        raise ValidationError({"password": "The password is wrong, or this is not a PKCS#12 file."}) from None
    if certificate is None or not isinstance(key, PrivateKey):
        raise ValidationError(
            {"file": "The file must hold an RSA or elliptic curve key, and its certificate."}
        )
    if fault := _weakness(key.public_key()) or certificate_fault(certificate):
        raise ValidationError({"file": fault})
    return _install(actor, organisation, [certificate, *issuers], encrypted_key=_encrypted(key))


@transaction.atomic
def use_token_key(*, organisation: Organisation, label: str, pem: bytes) -> SigningKey:
    """For the operator alone: all organisations share the token, so an admin could name another's key."""
    _require_signatory(organisation)
    try:
        chain = x509.load_pem_x509_certificates(pem)
    except ValueError:
        raise ValidationError("The file holds no PEM certificate.") from None
    if not isinstance(public := chain[0].public_key(), PublicKey):
        raise ValidationError("The certificate must be that of an RSA or elliptic curve key.")
    if fault := _weakness(public) or certificate_fault(chain[0]):
        raise ValidationError(fault)
    if not label or not _signed_by(public, hardware.sign(label, _PROOF)):
        raise ValidationError(f"The file's first certificate is not that of the key {label!r}.")
    if SigningKey.objects.filter(token_label=label).exclude(organisation=organisation).exists():
        raise ConflictError(f"The key {label!r} is another organisation's.")
    return _install(None, organisation, chain, token_label=label)


def signer(key: SigningKey) -> Callable[[bytes], bytes]:
    """A function that signs with SHA-256: ECDSA in DER, or RSA with PKCS#1 v1.5."""
    if key.token_label:
        return partial(hardware.sign, key.token_label)
    private = cast(PrivateKey, load_der_private_key(private_key_der(key), None))
    if isinstance(private, rsa.RSAPrivateKey):
        return partial(private.sign, padding=padding.PKCS1v15(), algorithm=hashes.SHA256())
    return partial(private.sign, signature_algorithm=ec.ECDSA(hashes.SHA256()))


def key_fault(key: SigningKey) -> str:
    """Why the key cannot sign for its certificate, if it cannot."""
    try:
        signature = signer(key)(_PROOF)
    except (ConflictError, UnavailableError) as error:
        return str(error)
    fits = _signed_by(cast(PublicKey, key.certificate.public_key()), signature)
    return "" if fits else "The key does not match its certificate."


def certificate_fault(certificate: x509.Certificate) -> str:
    if not certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc:
        return "The signing certificate has expired, or is not valid yet."
    usages = [e.value for e in certificate.extensions if isinstance(e.value, x509.KeyUsage)]
    if not (usages and (usages[0].digital_signature or usages[0].content_commitment)):
        return "The certificate's key usage must allow digital signature or non-repudiation."
    return ""


def private_key_der(key: SigningKey) -> bytes:
    try:
        return cipher(_PURPOSE).decrypt(key.encrypted_key)
    except InvalidToken:
        raise ConflictError(
            "The signing key cannot be opened: the installation's key encryption secret has changed."
        ) from None


def certificates_pem(organisation: Organisation) -> bytes:
    """What a reader needs in order to trust this organisation's decisions, and nobody else's."""
    return b"".join(key.certificate.public_bytes(Encoding.PEM) for key in organisation.signing_keys.all())


def _require_keyholder(actor: User, organisation: Organisation) -> None:
    actor.require(Action.ADMINISTER, organisation)
    _require_signatory(organisation)


def _require_signatory(organisation: Organisation) -> None:
    if not organisation.signs_decisions:
        raise ConflictError("This kind of organisation signs no decisions.")


def _weakness(key: PublicKey) -> str:
    least = 3072 if isinstance(key, rsa.RSAPublicKey) else 256
    return f"A key of this kind needs at least {least} bits." if key.key_size < least else ""


def _signed_by(key: PublicKey, signature: bytes) -> bool:
    try:
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, _PROOF, padding.PKCS1v15(), hashes.SHA256())
        else:
            key.verify(signature, _PROOF, ec.ECDSA(hashes.SHA256()))
    except InvalidSignature:
        return False
    return True


def _encrypted(key: PrivateKey) -> str:
    plain = key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    return cipher(_PURPOSE).encrypt(plain).decode()


def _install(
    actor: User | None,
    organisation: Organisation,
    chain: Sequence[x509.Certificate],
    *,
    encrypted_key: str = "",
    token_label: str = "",
    generated: bool = False,
) -> SigningKey:
    installed = SigningKey.objects.create(
        organisation=organisation,
        certificates="".join(certificate.public_bytes(Encoding.PEM).decode() for certificate in chain),
        encrypted_key=encrypted_key,
        token_label=token_label,
        generated=generated,
    )
    details = installed.snapshot(["fingerprint", "generated"])
    audit.record(
        Verb.SIGNING_KEY_INSTALLED,
        on=organisation,
        actor=actor,
        organisation=organisation,
        obj=installed,
        after=details,
    )
    return installed
