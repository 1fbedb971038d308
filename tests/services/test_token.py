import subprocess
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import CommandError, call_command

from apps.bundles.offline import bundle
from apps.bundles.offline.archive import Archive
from apps.decisions import keys
from apps.jobs import services as jobs
from config.optional import pkcs11_token
from tests.bundles import exported
from tests.keys import ROOT_PEM, certificate, new_key
from tests.services.programs import software_token
from tests.services.support import authorise, signed_file
from tests.world import fresh, work

KEYS = {"curve": new_key(), "rsa": rsa.generate_private_key(65537, 3072)}


@pytest.fixture
def use(tmp_path, monkeypatch, setenv, settings):
    settings.PKCS11_TOKEN = pkcs11_token(setenv(software_token(tmp_path, monkeypatch, **KEYS)))

    def command(organisation, label, certified=None, days=30):
        own = certificate("In the token", KEYS[certified or label], days=days)
        (tmp_path / "chain.pem").write_bytes(own.public_bytes(Encoding.PEM) + ROOT_PEM)
        return call_command("use_token_key", organisation.code, label, tmp_path / "chain.pem")

    return command


@pytest.mark.parametrize("label", KEYS)
def test_key_in_a_token_signs_decisions_and_bundles(world, cast, use, label, pages, tmp_path):
    assert "now signs as CN=In the token" in use(cast.unit, label)
    assert work(authorise(world)).error == ""

    key = fresh(world.waiting).decision.key
    assert (key.token_label, key.encrypted_key, keys.key_fault(key)) == (label, "", "")
    (tmp_path / "decision.pdf").write_bytes(signed_file(world.waiting))
    poppler = subprocess.run(["pdfsig", tmp_path / "decision.pdf"], capture_output=True, text=True)
    assert "Signature is Valid" in poppler.stdout
    whole = BytesIO(exported(cast["commander"], fresh(world.waiting)))
    assert bundle.check(Archive(whole), ROOT_PEM).record["outcome"] == "authorised"
    assert "Kept in a hardware token" in pages(cast["admin"]).get(cast.unit.get_absolute_url()).text


def test_unusable_key_is_refused_with_the_cause(cast, use):
    use(cast.authority, "rsa")
    for arguments, cause in [
        (("curve", "rsa"), "not that of the key 'curve'"),
        (("absent", "curve"), "exactly one private key"),
        (("curve", "curve", -1), "expired"),
        (("rsa",), "another organisation's"),
    ]:
        with pytest.raises(CommandError, match=cause):
            use(cast.unit, *arguments)
    assert cast.unit.signing_keys.count() == 1


def test_absent_token_is_waited_for_and_a_wrong_pin_is_never_repeated(world, cast, use, settings):
    use(cast.unit, "curve")
    right, key = settings.PKCS11_TOKEN, cast.unit.signing_keys.first()
    settings.PKCS11_TOKEN = right | {"module": right["module"] + ".absent"}
    assert "cannot be used" in keys.key_fault(key)
    settings.PKCS11_TOKEN = {}
    assert "SKYCASE_PKCS11_MODULE is not set" in keys.key_fault(key)

    settings.PKCS11_TOKEN = right | {"label": "Unplugged"}
    assert (job := work(authorise(world))).unfinished
    settings.PKCS11_TOKEN = right | {"pin": "wrong"}
    assert (work(job).status, "refused SKYCASE_PKCS11_PIN" in job.error) == ("failed", True)
    settings.PKCS11_TOKEN = right
    assert work(jobs.retry(actor=cast["commander"], job=job)).status == "done"
