"""What a reader trusts: certificates, and their issuers' revocation lists (RFC 5280). It needs no Django or network."""

import asyncio
from base64 import b64decode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, TypeVar, cast

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.types import CertificateIssuerPublicKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathBuildingError, ValidationError

E = TypeVar("E", bound=x509.ExtensionType)
Chain = Sequence[asn1.Certificate]
"""A key's own certificate, then any others that came with it."""


class TrustError(Exception):
    """Why a certificate cannot be relied on."""


@dataclass(frozen=True)
class Trust:
    certificates: list[asn1.Certificate]
    revocation_lists: list[x509.CertificateRevocationList]

    @classmethod
    def load(cls, trusted_pem: bytes) -> "Trust":
        try:
            certificates = certificates_in(trusted_pem)
        except ValueError:
            raise TrustError("The trust file holds no PEM certificate, or a damaged one.") from None
        try:
            return cls(
                certificates, [x509.load_der_x509_crl(der) for der in _blocks(trusted_pem, "X509 CRL")]
            )
        except ValueError:
            raise TrustError("A revocation list in the trust file is damaged.") from None

    def require_signer(self, chain: Chain, at: datetime, *, proven: bool = False) -> None:
        """`proven` says that somebody whom the reader trusts, and not the signer alone, vouches for the time."""
        own = chain[0]
        if own.extended_key_usage_value and own.extended_key_usage_value.native == ["time_stamping"]:
            raise TrustError(f"The signer's certificate is for timestamps only: {own.subject.human_friendly}")
        path = self._path(chain, at)
        self._require_unrevoked(path, chain, at if proven else None)
        if self.revocation_lists and not own.self_issued:
            self._require_current_list(path[-1], chain)

    def vouches_for(self, chain: Chain, at: datetime) -> bool:
        """Whether the reader trusts a time-stamping authority, too."""
        try:
            self._require_unrevoked(self._path(chain, at), chain, None)
        except TrustError:
            return False
        return True

    def _path(self, chain: Chain, at: datetime) -> list[x509.Certificate]:
        """From a trusted certificate down to the chain's first."""
        own, *others = chain
        if not own.not_valid_before <= at <= own.not_valid_after:  # Path validation spares a trusted one.
            raise TrustError(
                f"The signer's certificate was not valid on {_time(at)}, when the file was signed. "
                f"It runs from {_time(own.not_valid_before)} to {_time(own.not_valid_after)}."
            )
        context = ValidationContext(trust_roots=self.certificates, allow_fetching=False, moment=at)
        try:
            path = asyncio.run(CertificateValidator(own, others, context).async_validate_path())
        except (PathBuildingError, ValidationError):
            raise TrustError(f"The signer is not one that you trust: {own.subject.human_friendly}") from None
        return [_parsed(certificate) for certificate in path.iter_certs(include_root=True)]

    def _require_unrevoked(
        self, path: list[x509.Certificate], chain: Chain, proven_at: datetime | None
    ) -> None:
        """Whoever stole a key can claim any time, so only a proven one puts a signature before the loss."""
        for certificate in path:
            for listing in self._lists_on(certificate, chain):
                since = _revoked_since(listing, certificate)
                if since and not (proven_at and proven_at < since):
                    raise TrustError(
                        f"The certificate of {certificate.subject.rfc4514_string()} is revoked since "
                        f"{_time(since)}, and no timestamp that you trust shows that the file was signed earlier."
                    )

    def _require_current_list(self, certificate: x509.Certificate, chain: Chain) -> None:
        """A reader who gives lists expects a check, and silence must not pass for one."""
        issuer, now = certificate.issuer.rfc4514_string(), datetime.now(UTC)
        whole = [each for each in self._lists_on(certificate, chain) if _covers(each, certificate)]
        if not whole:
            raise TrustError(f"No revocation list covers the signer. Add the full list of {issuer}.")
        if (due := max(each.next_update_utc or now for each in whole)) < now:
            raise TrustError(f"The revocation list of {issuer} has been out of date since {_time(due)}.")

    def _lists_on(
        self, certificate: x509.Certificate, chain: Chain
    ) -> Iterator[x509.CertificateRevocationList]:
        for listing in self.revocation_lists:
            if listing.issuer != certificate.issuer:
                continue
            known = map(_parsed, [*self.certificates, *chain])
            keys = [each.public_key() for each in known if each.subject == listing.issuer]
            if not any(listing.is_signature_valid(cast(CertificateIssuerPublicKeyTypes, k)) for k in keys):
                raise TrustError(
                    f"The revocation list of {listing.issuer.rfc4514_string()} was changed, "
                    "or that issuer's certificate is not in the trust file."
                )
            yield listing


def certificates_in(certificates_pem: bytes) -> list[asn1.Certificate]:
    certificates = [asn1.Certificate.load(der) for der in _blocks(certificates_pem, "CERTIFICATE")]
    if not certificates:
        raise ValueError("No certificate")
    return certificates


def revocation_lists_pem(content: bytes) -> bytes:
    """Lists as their issuers publish them, in DER or PEM, in the form that a trust file holds."""
    try:
        encoded = _blocks(content, "X509 CRL") or [content]
        lists = [x509.load_der_x509_crl(der) for der in encoded]
    except ValueError:
        raise TrustError("This is not a certificate revocation list, in DER or PEM.") from None
    return b"".join(b"\n" + each.public_bytes(Encoding.PEM) for each in lists)


def _revoked_since(listing: x509.CertificateRevocationList, certificate: x509.Certificate) -> datetime | None:
    entry = listing.get_revoked_certificate_by_serial_number(certificate.serial_number)
    if entry is None:
        return None
    lost = _extension(entry, x509.InvalidityDate)  # RFC 5280, 5.3.2: the key may have been lost earlier.
    return min(entry.revocation_date_utc, lost.invalidity_date_utc) if lost else entry.revocation_date_utc


def _covers(listing: x509.CertificateRevocationList, certificate: x509.Certificate) -> bool:
    """Whether the list would name the certificate if it were revoked (RFC 5280, 5.2.4 and 5.2.5)."""
    if _extension(listing, x509.DeltaCRLIndicator):
        return False
    scope = _extension(listing, x509.IssuingDistributionPoint)
    if scope is None:
        return True
    if scope.only_contains_ca_certs or scope.only_contains_attribute_certs or scope.only_some_reasons:
        return False
    points = _extension(certificate, x509.CRLDistributionPoints) or ()
    names = [name for point in points for name in point.full_name or ()]
    return not scope.full_name or any(name in names for name in scope.full_name)


def _extension(holder: Any, kind: type[E]) -> E | None:
    return next((each.value for each in holder.extensions if isinstance(each.value, kind)), None)


def _blocks(content: bytes, kind: str) -> list[bytes]:
    """RFC 7468. A block that is cut short is an error: a list that went unread would clear everybody."""
    begin, end = (f"-----{word} {kind}-----".encode() for word in ("BEGIN", "END"))
    blocks = [part.partition(end) for part in content.split(begin)[1:]]
    if not all(ending for _, ending, _ in blocks):
        raise ValueError("Cut short")
    return [b64decode(text) for text, _, _ in blocks]


def _parsed(certificate: asn1.Certificate) -> x509.Certificate:
    return x509.load_der_x509_certificate(certificate.dump())


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d at %H:%M:%S} UTC"
