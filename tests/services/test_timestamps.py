import asyncio
import subprocess

import pytest
from asn1crypto import core, tsp
from werkzeug import Response

from apps.decisions import keys, seal
from apps.decisions.timestamps import Authority, TimestampError, TimestampRefusedError
from tests.keys import ROOT_PEM
from tests.services.support import authorise, signed_file
from tests.world import fresh, work


def rejection(cause):
    status = tsp.PKIStatusInfo({"status": "rejection", "fail_info": {cause}})
    return Response(core.Sequence(contents=status.dump()).dump(), content_type="application/timestamp-reply")


@pytest.fixture
def authority(time_authority, settings):
    settings.TIMESTAMP_URL, settings.TIMESTAMP_TRUST = time_authority.url, ROOT_PEM
    return time_authority


def test_decision_waits_for_its_timestamp_which_is_then_checked_offline(world, cast, authority, tmp_path):
    authority.reply = Response(status=503)
    job = work(authorise(world))
    assert (job.unfinished, fresh(world.waiting).status) == (True, "submitted")
    authority.reply = None
    assert work(job).status == "done"

    authority.reply = Response(status=503)
    signed, trust = signed_file(world.waiting), keys.certificates_pem(cast.unit)
    assert job.created_at.replace(microsecond=0) <= seal.check(signed, trust).timestamp <= job.finished_at
    (tmp_path / "decision.pdf").write_bytes(signed)
    poppler = subprocess.run(["pdfsig", tmp_path / "decision.pdf"], capture_output=True, text=True)
    assert "Signature is Valid" in poppler.stdout
    end = signed.index(b"0" * 60, signed.rindex(b"/Contents <")) - 10  # Within the authority's signature
    with pytest.raises(seal.SealError, match="timestamp"):
        seal.check(signed[:end] + (b"2" if signed[end] == ord("1") else b"1") + signed[end + 1 :], trust)


def test_rejection_fails_the_job_with_the_authoritys_cause(world, authority):
    authority.digests = "sha512"
    job = work(authorise(world))
    assert (job.status, fresh(world.waiting).status) == ("failed", "submitted")
    assert "refused a timestamp (bad alg, rejection). Message digest algorithm is not supported" in job.error


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (rejection("time_not_available"), "time not available"),
        (Response("<h1>Back soon</h1>"), "not a timestamp"),
        (Response(b""), "not a timestamp"),
        (Response(status=502), "HTTP 502"),
    ],
)
def test_passing_fault_is_worth_another_try(authority, reply, cause):
    authority.reply = reply
    with pytest.raises(TimestampError, match=cause) as fault:
        asyncio.run(Authority(authority.url).async_timestamp(bytes(32), "sha256"))
    assert not isinstance(fault.value, TimestampRefusedError)


def test_timestamp_from_another_authority_makes_no_decision(world, cast, authority, settings):
    settings.TIMESTAMP_TRUST = keys.certificates_pem(cast.authority)
    job = work(authorise(world))
    assert (job.status, fresh(world.waiting).status) == ("failed", "submitted")
    assert "not from the issuer's authority" in job.error
