"""When a signer's certificate counts: by its dates, a timestamp, and its issuer's revocation lists."""

import logging
from datetime import UTC, datetime, timedelta
from functools import partial
from io import BytesIO
from pathlib import Path
from unittest.mock import patch

import pytest
from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.reader import PdfFileReader

from apps.bundles.offline import BundleError
from apps.bundles.offline.signature import require_trusted
from apps.decisions import pdf, seal
from config.cli import main
from tests.keys import ROOT, ROOT_KEY, ROOT_PEM, certificate, new_key

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
KEY = new_key()
SIGNER = certificate("Test signer", KEY)


def pem(*things):
    return b"".join(thing.public_bytes(Encoding.PEM) for thing in things)


def signed(own=SIGNER, *, authority=None, claimed_ago=timedelta()):
    chain, now = pem(own, ROOT), datetime.now(UTC)
    record = {"format": seal.RECORD_FORMAT, "certificates": seal.fingerprints(chain)}
    if authority:
        record[seal.TIMESTAMP_TRUST] = authority.pem.decode()
    with patch("pyhanko.sign.signers.pdf_signer.datetime") as clock:
        clock.now.return_value = now - claimed_ago
        return seal.sign(
            pdf.render("<p>Decided</p>", record, now),
            sign_bytes=partial(KEY.sign, signature_algorithm=ec.ECDSA(SHA256())),
            certificates_pem=chain,
            name="A signer",
            reason="A test",
            timestamp_url=authority.url if authority else "",
        )


def listing(*revoked, since=-HOUR, lost=None, due=DAY, key=ROOT_KEY, issuer=ROOT.subject, extension=None):
    now = datetime.now(UTC)
    builder = x509.CertificateRevocationListBuilder(issuer, now - 2 * DAY, now + due)
    for each in revoked:
        entry = x509.RevokedCertificateBuilder(each.serial_number, now + since)
        entry = entry.add_extension(x509.InvalidityDate(now + lost), critical=False) if lost else entry
        builder = builder.add_revoked_certificate(entry.build())
    return (builder.add_extension(extension, critical=True) if extension else builder).sign(key, SHA256())


@pytest.fixture(scope="module")
def decision():
    return signed()


def test_timestamped_decision_of_the_first_release_still_verifies():
    folder = Path(__file__).parent / "released"
    sealed = seal.check((folder / "timestamped.pdf").read_bytes(), (folder / "trust.pem").read_bytes())
    assert (sealed.signer, sealed.timestamp.year) == ("Common Name: Test signer", 2026)


def test_elliptic_curve_signature_leaves_the_file_at_the_version_of_pdf_a_3(decision):
    reader = PdfFileReader(BytesIO(decision))
    assert (reader.input_version, list(reader.root["/Extensions"])) == ((1, 7), ["/ESIC"])


@pytest.mark.parametrize("trusted", ["issuer", "signer"])
def test_certificate_is_judged_at_the_timestamp_and_not_at_the_claimed_time(time_authority, trusted):
    expired = certificate("Test signer", KEY, days=-1)
    trust = pem(ROOT if trusted == "issuer" else expired)
    assert seal.check(signed(expired, claimed_ago=2 * DAY), trust).timestamp is None
    with pytest.raises(seal.SealError, match=f"was not valid on {datetime.now(UTC):%Y-%m}"):
        seal.check(signed(expired, claimed_ago=2 * DAY, authority=time_authority), trust)


@pytest.mark.parametrize("trusted", [ROOT, SIGNER], ids=["issuer", "signer"])
def test_revoked_signer_is_refused_whatever_time_it_claims(decision, trusted):
    assert seal.check(decision, pem(trusted, listing(certificate("Another", KEY))))
    for since in (-HOUR, HOUR):
        with pytest.raises(seal.SealError, match="CN=Test signer is revoked since"):
            seal.check(decision, pem(trusted, listing(SIGNER, since=since)))


def test_only_a_timestamp_that_the_reader_trusts_puts_a_signature_before_a_revocation(time_authority):
    stamped, authority = signed(authority=time_authority), x509.load_pem_x509_certificate(time_authority.pem)
    assert seal.check(stamped, pem(SIGNER, authority, listing(SIGNER, since=HOUR))).timestamp
    for trust in [
        pem(SIGNER, listing(SIGNER, since=HOUR)),  # The signer alone names this authority.
        pem(SIGNER, authority, listing(SIGNER, since=-HOUR)),
        pem(SIGNER, authority, listing(SIGNER, since=HOUR, lost=-HOUR)),
        pem(ROOT, listing(SIGNER, authority, since=HOUR)),
    ]:
        with pytest.raises(seal.SealError, match="is revoked since"):
            seal.check(stamped, trust)


def test_time_authority_that_is_trusted_cannot_sign_decisions():
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    with pytest.raises(seal.SealError, match="for timestamps only"):
        seal.check(signed(certificate("Test time authority", KEY, extension=usage)), ROOT_PEM)


OTHER_PART = x509.IssuingDistributionPoint(
    [x509.DNSName("part-2.example")], None, False, False, None, False, False
)


@pytest.mark.parametrize(
    ("unfit", "cause"),
    [
        ({"key": KEY}, "was changed"),
        ({"due": -DAY}, "out of date"),
        ({"issuer": SIGNER.subject}, "No revocation list covers"),
        ({"extension": x509.DeltaCRLIndicator(1)}, "No revocation list covers"),
        ({"extension": OTHER_PART}, "No revocation list covers"),
    ],
)
def test_list_that_cannot_clear_the_signer_does_not_pass_for_one(decision, unfit, cause):
    with pytest.raises(seal.SealError, match=cause):
        seal.check(decision, pem(ROOT, listing(**unfit)))


def test_list_that_is_cut_short_is_not_skipped(decision):
    with pytest.raises(seal.SealError, match="revocation list in the trust file is damaged"):
        seal.check(decision, pem(ROOT, listing(SIGNER))[:-40])


def test_revoked_key_signs_no_bundle_or_checkpoint():
    require_trusted([SIGNER, ROOT], pem(ROOT, listing()), datetime.now(UTC))
    with pytest.raises(BundleError, match="is revoked since"):
        require_trusted([SIGNER, ROOT], pem(ROOT, listing(SIGNER)), datetime.now(UTC) - DAY)


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (listing().public_bytes(Encoding.DER), 0, "VALID"),
        (listing(SIGNER).public_bytes(Encoding.DER), 1, "is revoked since"),
        (pem(listing(), listing(SIGNER)), 1, "is revoked since"),
        (ROOT_PEM, 2, "not a certificate revocation list"),
        (b"", 2, "not a certificate revocation list"),
    ],
    ids=["clear", "der", "pem", "certificate", "empty"],
)
def test_verify_takes_revocation_lists(decision, tmp_path, monkeypatch, content, status, words):
    monkeypatch.setattr(logging, "disable", lambda: None)
    monkeypatch.chdir(tmp_path)
    for name, data in {"decision.pdf": decision, "trust.pem": ROOT_PEM.strip(), "list.crl": content}.items():
        (tmp_path / name).write_bytes(data)
    run = CliRunner().invoke(main, ["verify", "decision.pdf", "--trust", "trust.pem", "--crl", "list.crl"])
    assert (run.exit_code, words in run.output) == (status, True), run.output
