"""Signing a PDF (PAdES), and checking one. Nothing here needs Django or a database, and checking needs no network."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

from asn1crypto import cms, x509
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.signers.constants import ESIC_EXTENSION_1
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.generic_cms import extract_tst_data_iter
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.registry import SimpleCertificateStore

from apps.decisions.timestamps import Authority
from apps.decisions.trust import Chain, Trust, TrustError, certificates_in

RECORD_NAME = "decision.json"
RECORD_FORMAT = "skycase-decision"
TIMESTAMP_TRUST = "timestamp_trust"
"""The record's field for the PEM certificates of the time-stamping authority that the issuer relies on."""
MAX_BYTES = 100_000_000

_CHANGED = "The file was changed after it was signed."
_SIGNING_USAGES = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})


class SealError(Exception):
    """Why a file cannot be relied on."""


@dataclass(frozen=True)
class Sealed:
    signer: str
    record: dict[str, Any]
    timestamp: datetime | None = None


class _Key(signers.Signer):
    def __init__(self, sign_bytes: Callable[[bytes], bytes], certificates_pem: bytes) -> None:
        own, *issuers = certificates_in(certificates_pem)
        registry = SimpleCertificateStore.from_certs(issuers)  # type: ignore[no-untyped-call]
        super().__init__(signing_cert=own, cert_registry=registry)
        self._sign_bytes, self._longest_signature = sign_bytes, 2 * own.public_key.byte_size + 16

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return bytes(self._longest_signature) if dry_run else self._sign_bytes(data)


class _PdfASigner(signers.PdfSigner):
    def register_extensions(self, pdf_out: BasePdfFileWriter, *, md_algorithm: str) -> None:
        """PDF/A-3 is PDF 1.7, to which PAdES is an extension. For an ECDSA key, pyHanko would declare PDF 2.0."""
        pdf_out.register_extension(ESIC_EXTENSION_1)


def sign(
    pdf: bytes,
    *,
    sign_bytes: Callable[[bytes], bytes],
    certificates_pem: bytes,
    name: str,
    reason: str,
    timestamp_url: str = "",
) -> bytes:
    """With the address of an RFC 3161 authority, the signature carries its timestamp (PAdES B-T)."""
    metadata = signers.PdfSignatureMetadata(
        field_name="Decision",
        name=name,
        reason=reason,
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    authority = Authority(timestamp_url) if timestamp_url else None
    signer = _PdfASigner(metadata, _Key(sign_bytes, certificates_pem), timestamper=authority)
    signed = BytesIO()
    signer.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), output=signed)
    return signed.getvalue()


def fingerprints(certificates_pem: bytes) -> list[str]:
    """The record lists these, which brings the certificates under the signature."""
    return sorted({certificate.sha256.hex() for certificate in certificates_in(certificates_pem)})


def check(pdf: bytes, trusted_pem: bytes) -> Sealed:
    """Raise `SealError` unless one trusted signature covers every byte of a Skycase decision.

    `trusted_pem` holds certificates, and any revocation lists.
    """
    if len(pdf) > MAX_BYTES:
        raise SealError(f"The file is larger than {MAX_BYTES // 1_000_000} MB, which no decision is.")
    try:
        trust = Trust.load(trusted_pem)
        reader = PdfFileReader(BytesIO(pdf))
        if len(reader.embedded_signatures) != 1:
            raise SealError(
                f"A decision has one signature, and this file has {len(reader.embedded_signatures)}."
            )
        [signature] = reader.embedded_signatures
        _check_signature(signature, trust.certificates)
        record = _record(reader)
        authority_pem = record.get(TIMESTAMP_TRUST)
        timestamp, authority = _timestamp(signature, authority_pem) if authority_pem else (None, [])
        _check_envelope(pdf, signature, record["certificates"], timestamped=timestamp is not None)
        chain = [signature.signer_cert, *signature.other_embedded_certs]
        trust.require_signer(
            chain,
            timestamp or signature.self_reported_timestamp or datetime.now(UTC),
            proven=timestamp is not None and trust.vouches_for([*authority, *chain], timestamp),
        )
        return Sealed(signature.signer_cert.subject.human_friendly, record, timestamp)
    except SealError:
        raise
    except TrustError as error:
        raise SealError(str(error)) from None
    except Exception as error:  # A damaged PDF can fail anywhere in the parser.
        raise SealError("The file is damaged, or is not a signed PDF.") from error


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


def _timestamp(signature: EmbeddedPdfSignature, authority_pem: str) -> tuple[datetime, Chain]:
    """The signed record names the authority, so its timestamp can be neither removed nor replaced by another's."""
    refusal = SealError("The timestamp is missing or damaged, or is not from the issuer's authority.")
    if (token := next(extract_tst_data_iter(signature.signer_info, signed=False), None)) is None:
        raise refusal
    context = ValidationContext(
        trust_roots=certificates_in(authority_pem.encode()),
        allow_fetching=False,
        moment=token["encap_content_info"]["content"].parsed["gen_time"].native,
    )
    stamp = validate_pdf_signature(
        signature, ts_validation_context=context, signer_validation_context=context, skip_diff=True
    ).timestamp_validity
    if not (stamp and stamp.intact and stamp.valid and stamp.trusted and stamp.validation_path):
        raise refusal
    return stamp.timestamp, [stamp.signing_cert, *stamp.validation_path.iter_certs(include_root=True)]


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
