"""Signing keys: generated or imported, and encrypted before they reach the database."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from cryptography import x509
from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from cryptography.x509.oid import NameOID
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError
from apps.core.secrecy import cipher
from apps.decisions.models import SigningKey

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey

CERTIFICATE_LIFETIME = timedelta(days=20 * 365)
MAX_PKCS12_BYTES = 100_000
_PURPOSE = "signing keys"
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
    return _install(actor, organisation, key, [certificate], generated=True)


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
    if fault := _weakness(key) or certificate_fault(certificate):
        raise ValidationError({"file": fault})
    return _install(actor, organisation, key, [certificate, *issuers], generated=False)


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
    if not organisation.signs_decisions:
        raise ConflictError("This kind of organisation signs no decisions.")


def _weakness(key: PrivateKey) -> str:
    least = 3072 if isinstance(key, rsa.RSAPrivateKey) else 256
    return f"A key of this kind needs at least {least} bits." if key.key_size < least else ""


def _install(
    actor: User | None,
    organisation: Organisation,
    key: PrivateKey,
    chain: Sequence[x509.Certificate],
    *,
    generated: bool,
) -> SigningKey:
    plain = key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    installed = SigningKey.objects.create(
        organisation=organisation,
        certificates="".join(certificate.public_bytes(Encoding.PEM).decode() for certificate in chain),
        encrypted_key=cipher(_PURPOSE).encrypt(plain).decode(),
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
