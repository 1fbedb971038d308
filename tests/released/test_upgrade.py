"""A backup of the first release, with cases at every stage, is restored and migrated, and then worked in."""

import html
import json
import os
import re
import subprocess
import uuid
from io import BytesIO
from urllib.parse import urlsplit

import psycopg
import pytest
from django.db import connection, transaction

from apps.accounts.models import User
from apps.bundles.offline import archive, bundle
from apps.cases.models import Case
from apps.core.errors import ConflictError
from apps.decisions.keys import certificates_pem
from apps.decisions.selectors import present_status
from apps.demo import maps, ranges, samples
from apps.demo.cast import cast_of
from apps.demo.stories import Stories, assessment_of
from apps.missions.services import command, planning
from apps.ranges.services import preparation, ruling
from apps.verifications.models import Verification
from apps.verifications.services import approval, review, validity
from tests.bundles import exported, members
from tests.released.frozen import contents, files, on_that_day
from tests.servers import clean_environment
from tests.workflow.installation import SKYCASE
from tests.world import fresh, work
from uasrisk import __version__

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("upgrade")]

API = {
    "verification": "verifications",
    "mission": "missions",
    "clearance": "clearances",
    "referral": "cross-border",
}
SIGNED = {
    "design": "in_force",
    "component": "in_force",
    # These relied on an external service, and were never asked for its de-confliction scheme (MY.8).
    "authorised mission": "flagged_for_review",
    "authorised mapped mission": "flagged_for_review",
    "referral": "flagged_for_review",
    "clearance": "in_force",
    "recognition": "in_force",
    "revoked design": "revoked",
}


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    """The real commands, on a database of their own beside the tests'. Yields its name and the home."""
    folder, name = tmp_path_factory.mktemp("upgrade"), f"upgrade_{uuid.uuid4().hex}"
    (folder / "backup.zip").write_bytes(files()["backup.zip"])
    server = os.environ["DATABASE_URL"]
    address = re.sub(rf"{urlsplit(server).path}(?=\?|$)", f"/{name}", server)
    settings = {"SKYCASE_HOME": str(folder / "home"), "REDIS_URL": os.environ["REDIS_URL"]}
    environment = clean_environment(DATABASE_URL=address, **settings)
    with psycopg.connect(server, autocommit=True) as database:
        database.execute(f"CREATE DATABASE {name}")
        try:
            for arguments in (["restore", folder / "backup.zip"], ["check"]):
                run = subprocess.run([SKYCASE, *arguments], env=environment, capture_output=True, text=True)
                assert run.returncode == 0, run.stderr
                assert re.search(r" 10 decisions, \d+ notices.*\nAll are whole", run.stdout), run.stdout
            yield name, folder / "home"
        finally:
            database.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def cases(restored, settings, django_db_blocker, monkeypatch):
    """Points this process at the upgraded home, and undoes what a test changes there. Yields its cases by name."""
    name, home = restored
    settings.MEDIA_ROOT = home / "files"
    settings.KEY_ENCRYPTION_SECRET = json.loads(members(files()["backup.zip"])["manifest.json"])["secret"]
    connection.close()
    monkeypatch.setitem(connection.settings_dict, "NAME", name)
    try:
        with django_db_blocker.unblock(), on_that_day(), transaction.atomic():
            yield {key: Case.objects.get(pk=pk).as_its_kind() for key, pk in contents()["cases"].items()}
            transaction.set_rollback(True)
    finally:
        connection.close()


@pytest.fixture
def stories(cases):
    return Stories(cast_of(), work)


def test_signed_cases_stand_as_they_did_and_export_bundles_that_verify(cases, stories):
    assert {name: present_status(cases[name].decision) for name in SIGNED} == SIGNED
    for name in SIGNED:
        auditor = cast_of("XB", "B")["auditor"] if name == "recognition" else stories.cast["auditor"]
        content = exported(auditor, cases[name])
        report = bundle.check(archive.Archive(BytesIO(content)), files()["trust.pem"])
        assert (report.manifest["status"], report.scores.engine_version) == (SIGNED[name], "0.1.0")


def test_old_verifications_have_their_designs_names(cases):
    names = Verification.objects.values_list("design_name", "configuration__design__name")
    assert {kept == name for kept, name in names} == {True}


def test_upgrade_itself_told_the_issuer_of_each_result_that_is_now_worse(cases, stories):
    mission = cases["authorised mission"]
    assert "not acceptable" in " ".join(mission.flags)
    assert stories.cast["commander"].notifications.filter(text__startswith=f"{mission} is flagged").exists()
    assert cases["design"].flags == []


def test_upgrade_itself_ended_what_rested_on_an_original_revoked_before_it(cases):
    recognition = cases["recognition of the revoked design"]
    assert (recognition.status, cases["mission on that recognition"].status) == ("suspended", "invalidated")
    work(recognition.jobs().get(kind="verifications.notice"))
    assert recognition.decision.notices.get().reason.endswith("KES-DV-0002, is revoked.")


def test_suspension_after_the_upgrade_reaches_what_was_signed_before_it(cases, stories):
    validity.suspend(actor=stories.cast["approver"], verification=cases["design"], reason="Cracks")
    reached = {"recognition": "suspended", "authorised mission": "invalidated", "referral": "invalidated"}
    assert {name: fresh(cases[name]).status for name in reached} == reached
    assert present_status(fresh(cases["clearance"]).decision) != "in_force"


def test_every_page_that_anybody_is_led_to_opens(cases, pages):
    """Each person opens each case that they can see. Any other page is opened by the first who finds its link."""
    own_pages, seen, opened = [case.get_absolute_url() for case in cases.values()], set(), set()
    for person in User.objects.order_by("email"):
        client, waiting = pages(person), ["/", *own_pages]
        while waiting:
            response = client.get(address := waiting.pop())
            content = response.getvalue()
            if response.status_code == 404 and address in own_pages:
                continue
            assert response.status_code < 400, (person.email, address)
            opened.add(address)
            if response.get("Content-Type", "").startswith("text/html"):
                links = {
                    html.unescape(link) for link in re.findall(r'<a [^>]*href="(/[^"#]*)', content.decode())
                }
                new = {link for link in links - seen if "?" not in link and not link.startswith("/accounts/")}
                seen |= new
                waiting += sorted(new)
    assert opened > set(own_pages)


def test_every_case_opens_in_the_api(cases, api):
    people = list(User.objects.all())
    for name, case in cases.items():
        address = f"/api/v1/{API[case._meta.model_name]}/{case.pk}/"
        statuses = {person: api(person).get(address).status_code for person in people}
        assert set(statuses.values()) == {200, 404}, name
        parts = ["questions/", "evidence/"]
        if hasattr(case, "decision"):
            parts += ["assessment/", "decision/", "decision/pdf/"]
        reader = api(next(person for person in people if statuses[person] == 200))
        for part in parts:
            response = reader.get(address + part)
            assert (response.status_code, bool(response.getvalue())) == (200, True), (name, part)


def sign(stories, mission):
    """From wherever it has got to, as its planner and commander would."""
    planner = stories.cast["planner"]
    for job in mission.jobs():
        work(job)
    stories.answer(mission, planner, with_evidence=mission.ground_from == "map")
    stories.finish(planning.request_assessment(actor=planner, mission=mission))
    planning.submit(actor=planner, mission=mission)
    signer, assessment = stories.cast["commander"], assessment_of(mission).pk
    stories.finish(command.authorise(actor=signer, mission=mission, assessment=assessment))
    return fresh(mission)


def expect_signed_today(stories, mission):
    content = exported(stories.cast["planner"], mission)
    report = bundle.check(archive.Archive(BytesIO(content)), certificates_pem(stories.cast.unit))
    assert (report.manifest["status"], report.record["outcome"]) == ("in_force", "authorised")
    assert (report.scores.engine_version, "musra-mission" in report.scores.confirmed) == (__version__, True)


def test_new_missions_are_signed_on_the_old_design_and_the_old_dataset(cases, stories):
    design, dataset = cases["design"], cases["authorised mapped mission"].dataset
    expect_signed_today(stories, stories.mission(design, "authorised", name="After the upgrade"))
    mapped = stories.mission(design, "described", **maps.description(dataset))
    expect_signed_today(stories, sign(stories, mapped))


def test_what_waited_for_a_signature_is_assessed_again_first(cases, stories):
    cast, mission, design = stories.cast, cases["submitted mission"], cases["recommended design"]
    with pytest.raises(ConflictError, match="calculations have been updated"):
        command.authorise(actor=cast["commander"], mission=mission, assessment=assessment_of(mission).pk)
    with pytest.raises(ConflictError, match="calculations have been updated"):
        stories.approve(design)

    mission = command.send_back(actor=cast["commander"], mission=mission, reason="Upgraded")
    expect_signed_today(stories, sign(stories, mission))
    approval.send_back(actor=cast["approver"], verification=design, reason="Upgraded")
    stories.finish(review.recommend(actor=cast["reviewer"], verification=design, **samples.RECOMMENDATION))
    stories.approve(design)
    assert present_status(Case.objects.get(pk=design.pk).decision) == "in_force"


@pytest.mark.parametrize("name", ["described mission", "assessed mission", "assessed mapped mission"])
def test_old_draft_goes_on_to_its_signature(cases, stories, name):
    expect_signed_today(stories, sign(stories, cases[name]))


def test_old_clearance_is_signed_only_once_it_is_assessed_again(cases, stories):
    case = cases["submitted clearance"]
    who = {"actor": stories.cast["planner"], "clearance": case}
    with pytest.raises(ConflictError, match="calculations have been updated"):
        ranges.clear(stories, case)

    ruling.send_back(actor=stories.cast["range_safety_officer"], clearance=case, reason="Assess it again")
    stories.finish(preparation.request_assessment(**who))
    preparation.submit(**who)
    ranges.clear(stories, case)

    assert present_status(case.locked().decision) == "in_force"
