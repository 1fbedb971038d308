"""Whose bundles an authority accepts. Keys are pinned one by one: a national root also vouches for units."""

from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.bundles.models import TrustedAuthority
from apps.bundles.verbs import BundleVerb
from apps.core.errors import require_text

MAX_PEM_BYTES = 100_000


@transaction.atomic
def add(*, actor: User, organisation: Organisation, name: str, file: "File[Any]") -> TrustedAuthority:
    actor.require(Action.APPROVE, organisation)
    require_text(name=name)
    if file.size > MAX_PEM_BYTES:
        raise ValidationError({"file": f"A certificate file may be {MAX_PEM_BYTES // 1000} kB at most."})
    try:
        certificates = x509.load_pem_x509_certificates(file.read())
        issues_others = any(map(_issues_others, certificates))
    except (ValueError, x509.DuplicateExtension, x509.InvalidVersion):
        raise ValidationError({"file": "This file holds no PEM certificate that can be read."}) from None
    if issues_others:
        raise ValidationError(
            {"file": "This holds a certification authority's certificate. Give only the signer's own."}
        )
    pem = b"".join(certificate.public_bytes(Encoding.PEM) for certificate in certificates).decode()
    trusted = TrustedAuthority(organisation=organisation, name=name, certificates=pem)
    if set(trusted.fingerprints) & {key.fingerprint for key in organisation.signing_keys.all()}:
        raise ValidationError({"file": "This holds your own authority's certificate."})
    trusted.save()
    _record(BundleVerb.AUTHORITY_TRUSTED, actor, trusted)
    return trusted


@transaction.atomic
def withdraw(*, actor: User, trusted: TrustedAuthority) -> None:
    """What was recognised stays so, until it is suspended or revoked."""
    actor.require(Action.APPROVE, trusted.organisation)
    trusted = trusted.locked()
    if not trusted.withdrawn_at:
        trusted.withdrawn_at = timezone.now()
        trusted.save()
        _record(BundleVerb.TRUST_WITHDRAWN, actor, trusted)


def _issues_others(certificate: x509.Certificate) -> bool:
    return any(isinstance(e.value, x509.BasicConstraints) and e.value.ca for e in certificate.extensions)


def _record(verb: BundleVerb, actor: User, trusted: TrustedAuthority) -> None:
    authority, details = trusted.organisation, trusted.snapshot(["fingerprints"])
    audit.record(verb, on=authority, actor=actor, organisation=authority, obj=trusted, after=details)
