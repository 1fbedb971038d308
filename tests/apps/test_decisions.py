import base64
import hashlib
import json
import subprocess

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from apps.audit.models import Event
from apps.decisions import keys, pdf, seal
from apps.decisions.models import Decision
from apps.demo.stories import assessment_of
from apps.jobs import services as jobs
from apps.missions.services import command
from tests.keys import ROOT_PEM, pkcs12_file
from tests.world import fresh, work
from uasrisk.calculators import CALCULATORS


def content(decision):
    with decision.file.storage.open(decision.file.name) as file:
        return file.read()


def authorise(world, **ruling):
    mission = world.waiting
    return command.authorise(
        actor=world.cast["commander"], mission=mission, assessment=assessment_of(mission).pk, **ruling
    )


def install(cast, data, password="secret"):
    return keys.import_key(
        actor=cast["admin"], organisation=cast.unit, file=ContentFile(data), password=password
    )


@pytest.mark.parametrize("case", ["approved", "authorised"])
def test_decision_recomputes_from_its_file_alone(world, case):
    decision = getattr(world, case).decision
    record = seal.check(content(decision), keys.certificates_pem(decision.issuer)).record
    assessment = record["assessment"]
    assert {kind: CALCULATORS[kind](inputs) for kind, inputs in assessment["inputs"].items()} == assessment[
        "results"
    ]
    assert (record["number"], hashlib.sha256(content(decision)).hexdigest()) == (
        decision.number,
        decision.sha256,
    )
    issued = Event.objects.get(chain=decision.case_id, verb="decision.issued")
    assert record["audit_chain"]["head"] == issued.previous_hash


def test_design_decision_is_pdf_a_with_the_record_and_each_files_hash(world, tmp_path):
    (path := tmp_path / "decision.pdf").write_bytes(content(world.approved.decision))

    def poppler(*command):
        return subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path).stdout

    assert 'pdfaid:part="3"' in poppler("pdfinfo", "-meta", path)
    assert {line.split()[-5] for line in poppler("pdffonts", path).splitlines()[2:]} == {"yes"}  # Embedded
    poppler("pdfdetach", "-saveall", path)
    hashes = {file.sha256 for file in world.approved.evidence.all()}
    assert {
        file["sha256"] for file in json.loads((tmp_path / "decision.json").read_text())["evidence"]
    } == hashes
    text = poppler("pdftotext", path, "-")
    assert all(
        part in text for part in [*hashes, "provisional correction factors", "Inspect the wing joints"]
    )


def test_every_changed_byte_of_the_signature_and_a_sample_of_the_rest_is_refused(world):
    decision = world.authorised.decision
    signed, trust = content(decision), keys.certificates_pem(decision.issuer)
    start = signed.rindex(b"/Contents <") + len(b"/Contents <")
    end = signed.index(b"0" * 40, start)
    places = [*range(start, end + 4, 7), *range(0, len(signed), 997), len(signed) - 1]
    for place in places:
        changed = signed[:place] + (b"2" if signed[place : place + 1] == b"1" else b"1") + signed[place + 1 :]
        with pytest.raises(seal.SealError):
            seal.check(changed, trust)


def test_users_text_stays_text_in_the_pdf(world, tmp_path):
    markup = '<img src="missing.png"> {{ 7|add:7 }}'
    assert work(authorise(world, conditions=markup)).error == ""
    (tmp_path / "decision.pdf").write_bytes(content(fresh(world.waiting).decision))
    assert markup in subprocess.check_output(["pdftotext", tmp_path / "decision.pdf", "-"], text=True)


def test_renderer_reads_nothing_outside_the_package(world, tmp_path):
    (tmp_path / "style.css").write_text("p { color: red }")
    with pytest.raises(RuntimeError, match="cannot include"):
        pdf.render(
            f'<link rel="stylesheet" href="{(tmp_path / "style.css").as_uri()}">',
            {},
            world.approved.created_at,
        )


def test_failed_signing_leaves_no_decision_and_can_be_tried_again(world, cast, settings, pages):
    secret, settings.KEY_ENCRYPTION_SECRET = settings.KEY_ENCRYPTION_SECRET, "another"
    job = work(authorise(world))
    assert (job.status, fresh(world.waiting).status) == ("failed", "submitted")
    assert not Decision.objects.filter(case=world.waiting).exists()
    assert "secret has changed" in pages(cast["commander"]).get(world.waiting.get_absolute_url()).text

    settings.KEY_ENCRYPTION_SECRET = secret
    work(jobs.retry(actor=cast["commander"], job=job))

    assert fresh(world.waiting).status == "authorised"


def test_private_key_is_encrypted_at_rest(cast):
    key = cast.unit.signing_keys.get()
    assert keys.private_key_der(key)[-32:] not in base64.urlsafe_b64decode(key.encrypted_key)


def test_own_key_signs_new_decisions_and_old_ones_stay_valid(world, cast):
    install(cast, pkcs12_file("secret", rsa.generate_private_key(65537, 3072)))
    work(authorise(world))

    new, old = content(fresh(world.waiting).decision), content(world.authorised.decision)
    assert "Test signer" in seal.check(new, ROOT_PEM).signer
    assert (
        seal.check(new, keys.certificates_pem(cast.unit)).signer
        != seal.check(old, keys.certificates_pem(cast.unit)).signer
    )
    with pytest.raises(seal.SealError, match="not one that you trust"):
        seal.check(old, ROOT_PEM)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: pkcs12_file("other"), "password is wrong"),
        (lambda: b"not a key", "not a PKCS#12"),
        (lambda: pkcs12_file("secret", days=-1), "expired"),
        (lambda: pkcs12_file("secret", rsa.generate_private_key(65537, 2048)), "3072 bits"),
        (lambda: b"x" * 100_001, "100 kB"),
    ],
)
def test_unusable_key_is_refused_with_the_cause(cast, data, message):
    with pytest.raises(ValidationError, match=message):
        install(cast, data())
