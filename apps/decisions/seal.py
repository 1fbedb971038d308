"""Signing a PDF (PAdES), and checking one. Nothing here needs Django or a database, and checking needs no network."""

import json
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any

from asn1crypto import cms, keys, pem, x509
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.registry import SimpleCertificateStore

RECORD_NAME = "decision.json"
RECORD_FORMAT = "skycase-decision"
TIMESTAMP_TRUST = "timestamp_trust"
"""The record's field for the PEM certificates of the time-stamping authority that the issuer relies on."""
MAX_BYTES = 100_000_000

_CHANGED = "The file was changed after it was signed."
_SIGNING_USAGES = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})


class SealError(Exception):
    """Why a file cannot be relied on."""


class TimestampError(SealError):
    """The time-stamping authority gave no timestamp."""


@dataclass(frozen=True)
class Sealed:
    signer: str
    record: dict[str, Any]
    timestamp: datetime | None = None


def sign(
    pdf: bytes,
    *,
    private_key_der: bytes,
    certificates_pem: bytes,
    name: str,
    reason: str,
    timestamp_url: str = "",
) -> bytes:
    """With the address of an RFC 3161 authority, the signature carries its timestamp (PAdES B-T)."""
    own, *issuers = _certificates(certificates_pem)
    signer = signers.SimpleSigner(
        signing_cert=own,
        signing_key=keys.PrivateKeyInfo.load(private_key_der),
        cert_registry=SimpleCertificateStore.from_certs(issuers),  # type: ignore[no-untyped-call]
    )
    metadata = signers.PdfSignatureMetadata(
        field_name="Decision",
        name=name,
        reason=reason,
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    signed = BytesIO()
    authority = HTTPTimeStamper(timestamp_url, timeout=20) if timestamp_url else None
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    try:
        signers.sign_pdf(writer, metadata, signer, timestamper=authority, output=signed)
    except (TimestampRequestError, TimeoutError) as error:
        raise TimestampError("The time-stamping authority did not give a timestamp.") from error
    return signed.getvalue()


def fingerprints(certificates_pem: bytes) -> list[str]:
    """The record lists these, which brings the certificates under the signature."""
    return sorted({certificate.sha256.hex() for certificate in _certificates(certificates_pem)})


def check(pdf: bytes, trusted_pem: bytes) -> Sealed:
    """Raise `SealError` unless one trusted signature covers every byte of a Skycase decision."""
    try:
        trusted = _certificates(trusted_pem)
    except ValueError:
        raise SealError("The trust file holds no PEM certificate.") from None
    if len(pdf) > MAX_BYTES:
        raise SealError(f"The file is larger than {MAX_BYTES // 1_000_000} MB, which no decision is.")
    try:
        reader = PdfFileReader(BytesIO(pdf))
        if len(reader.embedded_signatures) != 1:
            raise SealError(
                f"A decision has one signature, and this file has {len(reader.embedded_signatures)}."
            )
        [signature] = reader.embedded_signatures
        _check_signature(signature, trusted)
        record = _record(reader)
        timestamp = _timestamp(signature, record[TIMESTAMP_TRUST]) if record.get(TIMESTAMP_TRUST) else None
        _check_envelope(pdf, signature, record["certificates"], timestamped=timestamp is not None)
        return Sealed(signature.signer_cert.subject.human_friendly, record, timestamp)
    except SealError:
        raise
    except Exception as error:  # A damaged PDF can fail anywhere in the parser.
        raise SealError(f"The file is damaged, or is not a signed PDF ({type(error).__name__}).") from error


def _check_signature(signature: EmbeddedPdfSignature, trusted: list[x509.Certificate]) -> None:
    # Certificates are judged at the time of signing, so that a decision outlives its key's certificate.
    context = ValidationContext(
        trust_roots=trusted, allow_fetching=False, moment=signature.self_reported_timestamp
    )
    status = validate_pdf_signature(signature, context, key_usage_settings=_SIGNING_USAGES, skip_diff=True)
    if not (status.intact and status.valid):
        raise SealError(_CHANGED)
    if status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
        raise SealError("Something was added to the file after it was signed.")
    if not status.trusted:
        raise SealError(
            f"The signer is not one that you trust: {signature.signer_cert.subject.human_friendly}"
        )


def _timestamp(signature: EmbeddedPdfSignature, authority_pem: str) -> datetime:
    """The signed record names the authority, so its timestamp can be neither removed nor replaced by another's."""
    context = ValidationContext(
        trust_roots=_certificates(authority_pem.encode()),
        allow_fetching=False,
        moment=signature.self_reported_timestamp,
    )
    stamp = validate_pdf_signature(
        signature, ts_validation_context=context, signer_validation_context=context, skip_diff=True
    ).timestamp_validity
    if stamp is None or not (stamp.intact and stamp.valid and stamp.trusted):
        raise SealError("The timestamp is missing or damaged, or is not from the issuer's authority.")
    return stamp.timestamp


def _check_envelope(
    pdf: bytes, signature: EmbeddedPdfSignature, expected_fingerprints: list[str], *, timestamped: bool
) -> None:
    """No signature covers its own container, so insist that the container is exactly as we write it."""
    _, start, end, _ = signature.byte_range
    signer, certificate = signature.signer_info, signature.signer_cert
    carried = [choice.chosen for choice in signature.signed_data["certificates"]]
    if sorted(each.sha256.hex() for each in carried) != expected_fingerprints:
        raise SealError(_CHANGED)
    digest = {"algorithm": "sha256"}
    algorithm = "sha256_ecdsa" if certificate.public_key.algorithm == "ec" else "sha256_rsa"
    signer_info = {
        "version": "v1",
        "sid": {
            "issuer_and_serial_number": {
                "issuer": certificate.issuer,
                "serial_number": certificate.serial_number,
            }
        },
        "digest_algorithm": digest,
        "signed_attrs": signer["signed_attrs"],
        "signature_algorithm": {"algorithm": algorithm},
        "signature": signer["signature"].native,
    }
    if timestamped:
        token = cms.CMSAttribute(
            {"type": "signature_time_stamp_token", "values": [signer["unsigned_attrs"][0]["values"][0]]}
        )
        signer_info["unsigned_attrs"] = [token]
    content = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": carried,
        "signer_infos": [signer_info],
    }
    expected = cms.ContentInfo({"content_type": "signed_data", "content": content}).dump().hex().upper()
    if pdf[start:end] != f"<{expected.ljust(end - start - 2, '0')}>".encode():
        raise SealError(_CHANGED)


def _record(reader: PdfFileReader) -> dict[str, Any]:
    root: Any = reader.root
    names = root.get_and_apply("/Names", lambda names: names["/EmbeddedFiles"]["/Names"], default=[])
    for index in range(0, len(names), 2):
        attachment = names[index + 1].get_object()
        if attachment["/UF"] == RECORD_NAME:
            record: dict[str, Any] = json.loads(attachment["/EF"]["/F"].data)
            if record.get("format") == RECORD_FORMAT:
                return record
    raise SealError("The file is signed, but it is not a Skycase decision.")


def _certificates(certificates_pem: bytes) -> list[x509.Certificate]:
    blocks = pem.unarmor(certificates_pem.removeprefix(b"\xef\xbb\xbf"), multiple=True)
    certificates = [x509.Certificate.load(der) for kind, _, der in blocks if kind == "CERTIFICATE"]
    if not certificates:
        raise ValueError("No certificate")
    return certificates
