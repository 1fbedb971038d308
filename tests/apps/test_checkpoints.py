import pgtrigger
import pytest
from click.testing import CliRunner
from django.core.exceptions import ValidationError
from django.db import connection, transaction

from apps.audit import services as audit
from apps.audit.models import Chain, Event
from apps.audit.verbs import Verb
from apps.bundles.models import Checkpoint
from apps.bundles.services import checkpoints
from apps.bundles.tasks import sign_checkpoints
from apps.decisions.keys import certificates_pem
from apps.notifications.models import Notification
from config.cli.verify import verify
from tests.bundles import members, upload, zipped


@pytest.fixture
def overseer(cast):
    return cast.organisations["competent_authority"]


@pytest.fixture
def kept(overseer):
    with checkpoints.sign(overseer).file.open() as file:
        return file.read()


@pytest.fixture
def compare(cast, overseer):
    return lambda content: checkpoints.check_file(
        actor=cast["auditor"], organisation=overseer, file=upload(content)
    )


def happen(case):
    audit.record(Verb.DECISION_DOWNLOADED, on=case, actor=None, organisation=case.organisation)


def cut_tail(case):
    """So neatly that the chain's own check passes."""
    last, before = Event.objects.filter(chain_id=case.pk).order_by("-sequence")[:2]
    with pgtrigger.ignore("audit.Event:append_only"):
        last.delete()
    Chain.objects.filter(pk=case.pk).update(length=before.sequence, head=before.hash)
    assert audit.check_chain(Chain.objects.get(pk=case.pk)).intact


def remove_chain(case):
    with pgtrigger.ignore("audit.Event:append_only"):
        Event.objects.filter(chain_id=case.pk).delete()
    Chain.objects.filter(pk=case.pk).delete()


def test_checkpoint_lists_only_what_the_auditors_may_read(kept, world):
    listed = members(kept)["chains.csv"].decode()
    chain = Chain.objects.get(pk=world.approved.pk)
    assert f"{chain.pk},{chain.length},{chain.head}\n" in listed
    assert str(world.draft.pk) not in listed
    assert str(world.abroad.authority.pk) not in listed


def test_chains_may_grow(kept, compare, world):
    happen(world.approved)
    assert compare(kept).intact


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (cut_tail, "the end was removed"),
        (lambda case: (cut_tail(case), happen(case), happen(case)), "not the one that was signed for"),
        (remove_chain, "was removed. It had"),
        (lambda case: Chain.objects.filter(pk=case.pk).update(nations=[]), "no longer open"),
    ],
)
def test_kept_file_shows_the_loss(kept, compare, world, harm, message):
    harm(world.approved)
    Checkpoint.objects.all().delete()
    [fault] = compare(kept).faults
    assert message in fault


def test_kept_file_shows_a_case_removed_from_under_its_chain(kept, compare, world):
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM cases_case WHERE id = %s", [world.submitted.pk])
        [fault] = compare(kept).faults
        transaction.set_rollback(True)
    assert "the case was removed" in fault


def test_changed_or_foreign_checkpoint_is_refused(kept, compare, world):
    with pytest.raises(ValidationError, match=r"chains\.csv was changed"):
        compare(zipped((members(kept) | {"chains.csv": b""}).items()))
    foreign = checkpoints.sign(world.abroad.organisations["competent_authority"])
    with pytest.raises(ValidationError, match="not one that you trust"), foreign.file.open() as file:
        compare(file.read())


def test_hourly_task_signs_only_after_a_change_and_reports_a_loss(overseer, world, cast):
    own = Checkpoint.objects.filter(organisation=overseer)
    sign_checkpoints()  # It gives the other overseers their keys, which is itself an event.
    sign_checkpoints()
    count = own.count()
    sign_checkpoints()
    assert own.count() == count

    cut_tail(world.approved)
    sign_checkpoints()
    assert world.approved.reference in own.first().faults[0]
    assert Notification.objects.filter(user=cast["auditor"], text__contains="no longer matches").exists()


def test_hourly_checkpoints_are_thinned_but_never_around_a_loss(overseer, world, cast):
    asked = checkpoints.sign(overseer, cast["auditor"])
    happen(world.approved)
    before = checkpoints.sign(overseer)
    cut_tail(world.approved)
    series = [checkpoints.sign(overseer)]
    for _ in range(8):
        happen(world.approved)
        series.append(checkpoints.sign(overseer))

    left = set(Checkpoint.objects.filter(organisation=overseer))
    assert left == {world.checkpoint, asked, before, series[0], *series[-6:]}


def test_command_checks_the_signature(kept, overseer, tmp_path, monkeypatch):
    monkeypatch.setattr("logging.disable", lambda: None)
    (tmp_path / "kept.zip").write_bytes(kept)
    (tmp_path / "trust.pem").write_bytes(certificates_pem(overseer))
    run = CliRunner().invoke(verify, [f"{tmp_path}/kept.zip", "--trust", f"{tmp_path}/trust.pem"])
    assert (run.exit_code, run.output[:5]) == (0, "VALID")
    assert "NOT checked" in run.output
