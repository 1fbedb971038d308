from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import default_storage
from django.test import Client
from django.urls import reverse

from apps.audit.models import Event
from apps.core.errors import UnavailableError
from apps.core.storage import open_stored
from apps.decisions import keys, seal
from config.optional import s3_storage
from config.runtime import archive, integrity
from tests.services.programs import object_store
from tests.services.support import authorise, send, signed_file
from tests.world import work


@pytest.fixture
def store(settings, setenv, tmp_path, monkeypatch):
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)
    with object_store(tmp_path) as (server, environment):
        settings.STORAGES = settings.STORAGES | {"default": s3_storage(setenv(environment))}
        yield server


def die_once_the_file_is_found(store):
    """Between the request that finds a file and the one that fetches it."""

    def die(**kwargs):
        store.popen.kill()
        store.popen.wait()

    default_storage.connection.meta.client.meta.events.register("before-call.s3.GetObject", die)


def test_evidence_and_decisions_can_live_in_an_object_store(world, cast, settings, store, tmp_path):
    content = b"In the bucket" * 700_000  # Above 8 MB, a file goes and comes in parts.
    evidence = send(world, content)
    work(authorise(world))

    assert (
        open_stored(evidence.file).read()
        == (tmp_path / "skycase" / evidence.file.name).read_bytes()
        == content
    )
    assert seal.check(signed_file(world.waiting), keys.certificates_pem(cast.unit))
    assert sorted(default_storage.listdir("")[0]) == ["decisions", "evidence"]
    assert not (settings.MEDIA_ROOT / evidence.file.name).exists()


def test_store_that_fails_during_a_download_gives_503_and_no_record_of_one(world, cast, store):
    evidence, browser = send(world, b"In the bucket"), Client(raise_request_exception=False)
    browser.force_login(cast["applicant"])
    die_once_the_file_is_found(store)

    reply = browser.get(reverse("api:verification-download", args=[world.draft.pk, evidence.pk]))

    assert (reply.status_code, "The file store has failed." in reply.text) == (503, True)
    assert not Event.objects.filter(chain=world.draft.pk, verb="evidence.downloaded").exists()


def test_backup_and_check_tell_a_missing_file_from_a_store_that_fails(world, store):
    name = send(world, b"In the bucket").file.name
    with ZipFile(BytesIO(), "w") as backup:
        assert (archive._copied(name, backup), archive._copied("lost", backup)) == (True, False)
        assert (integrity._file_fault(name), integrity._file_fault("lost")) == ("", "The file is missing.")
        die_once_the_file_is_found(store)
        with pytest.raises(UnavailableError, match="store has failed"):
            archive._copied(name, backup)
    assert "cannot be read: Could not connect" in integrity._file_fault(name)


def test_keys_must_be_given(setenv):
    given = {
        "SKYCASE_S3_BUCKET": "a",
        "SKYCASE_S3_ENDPOINT": "http://127.0.0.1",
        "SKYCASE_S3_ACCESS_KEY": "a",
    }
    with pytest.raises(ImproperlyConfigured, match="SKYCASE_S3_SECRET_KEY"):
        s3_storage(setenv(given))
