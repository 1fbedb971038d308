"""Real processes, outside the demo. The tests share one installation, and each leaves it working."""

import hashlib
import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psutil
import pytest
import redis
from playwright.sync_api import expect

from apps.decisions.models import Decision
from apps.jobs.models import Job
from tests.faults.site import Site, eventually
from tests.totp import code_for
from tests.workflow.browser import browsing
from tests.workflow.installation import skycase
from tests.workflow.person import Person

WORKER, BROKER, DATABASE = "config.celery worker", "valkey-server", "bin/postgres"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("home")) as site:
        site.start()
        site.seed(missions=7)
        yield site


@pytest.fixture
def mission(site):
    eventually(lambda: site.readiness()["ok"])
    return site.seeded["waiting"].pop()


def test_many_clients_approve_at_once(site, mission):
    with ThreadPoolExecutor(16) as clients:
        replies = sorted(clients.map(site.authorise, [mission] * 16), key=lambda reply: reply.status_code)
    assert [reply.status_code for reply in replies] == [202] + [409] * 15
    site.expect_one_decision(mission, replies[0])


def test_worker_is_killed_while_it_signs(site, mission):
    with site.stalling(Decision) as until_stalled:
        reply = site.authorise(mission)
        until_stalled()  # The PDF is signed and stored, and the decision is about to be saved.
        site.kill(WORKER)
    site.expect_one_decision(mission, reply)


def test_broker_is_dead_when_a_signature_is_asked_for(site, mission):
    with site.nothing_restarts():
        site.kill(BROKER)
        eventually(lambda: not site.readiness()["broker"])
        reply = site.authorise(mission)
    site.expect_one_decision(mission, reply)


def test_broker_is_flushed_with_the_job_in_it(site, mission):
    with site.nothing_restarts(), redis.from_url(site.servers["REDIS_URL"]) as broker:
        site.kill(WORKER)
        eventually(lambda: all(client["cmd"] != "brpop" for client in broker.client_list()))
        reply = site.authorise(mission)
        assert any(b"apps.jobs.tasks.run" in message for message in broker.lrange("celery", 0, -1))
        broker.flushall()
    site.expect_one_decision(mission, reply)


def test_database_crashes_in_the_middle_of_a_request(site, mission):
    acknowledged = site.upload(b"Before the crash").json()
    with ThreadPoolExecutor() as client, site.stalling(Job) as until_stalled:
        cut_short = client.submit(site.authorise, mission)
        until_stalled()
        site.part(DATABASE).send_signal(signal.SIGQUIT)  # No checkpoint: the next start is a crash recovery.
        assert (cut_short.result().status_code, cut_short.result().headers["Retry-After"]) == (503, "5")
    eventually(lambda: site.readiness()["ok"])
    assert acknowledged in site.evidence()
    site.expect_one_decision(mission, site.authorise(mission))


def test_storage_fails_a_write(site, mission):
    before, files = site.evidence(), site.home / "files"
    folders = [files / name / site.seeded["unit"] for name in ("evidence", "decisions")]
    for folder in folders:  # A file in a folder's place stops root too.
        folder.mkdir(parents=True, exist_ok=True)
        folder.rename(folder.with_suffix(".aside"))
        folder.touch()
    try:
        assert site.upload(b"Not stored").status_code == 503
        reply = site.authorise(mission)
        eventually(
            lambda: f"{reply.json()['id']} is held up" in (site.home / "logs" / "worker.log").read_text()
        )
        assert site.call("commander", "GET", f"missions/{mission[0]}/decision/").status_code == 404
    finally:
        for folder in folders:
            folder.unlink()
            folder.with_suffix(".aside").rename(folder)
    assert site.evidence() == before
    site.expect_one_decision(mission, reply)


def test_upload_is_cut(site):
    before, content, in_transit = site.evidence(), b"0123456789" * 100_000, site.home / "uploads"
    body = (
        b'--b\r\nContent-Disposition: form-data; name="file"; filename="cut.txt"\r\n\r\n%s\r\n--b--\r\n'
        % content
    )
    head = (
        f"POST /api/v1/missions/{site.seeded['draft']}/evidence/ HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        f"Authorization: Bearer {site.seeded['tokens']['planner']}\r\n"
        f"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", urlsplit(site.up.address).port), 60) as line:
        line.sendall(head.encode() + body[:600_000])
        eventually(lambda: any(in_transit.iterdir()))
        line.shutdown(socket.SHUT_WR)
        assert line.recv(12) == b"HTTP/1.1 400"
    eventually(lambda: not any(in_transit.iterdir()))
    assert site.evidence() == before
    assert site.upload(content).json()["sha256"] == hashlib.sha256(content).hexdigest()


def test_skycase_up_is_killed_and_started_again(site, mission):
    acknowledged = site.upload(b"Before the kill").json()
    parts = psutil.Process(site.up.process.pid).children(recursive=True)
    with site.stalling(Decision) as until_stalled:
        reply = site.authorise(mission)
        until_stalled()
        site.up.process.kill()
        site.start()
    site.expect_one_decision(mission, reply)
    assert acknowledged in site.evidence()
    eventually(lambda: not any(part.is_running() and part.status() != "zombie" for part in parts))


def give_password(person, email, password):
    person.page.goto("/")
    person.fill({"Email": email, "Password": password})
    person.press("Sign in")


def test_signer_sets_up_an_app_and_a_security_key_and_signs_in_with_the_key(site):
    with browsing(site.up.address) as new_page:
        officer = Person(new_page())
        devtools = officer.page.context.new_cdp_session(officer.page)
        devtools.send("WebAuthn.enable")
        devtools.send(
            "WebAuthn.addVirtualAuthenticator", {"options": {"protocol": "ctap2", "transport": "usb"}}
        )
        give_password(officer, *site.seeded["officer"])
        officer.sees("must set one up")
        officer.picture("second-factor")
        officer.follow("Set up an app")
        officer.picture("second-factor-app")
        officer.fill({"code": code_for(officer.page.locator(".secret").inner_text())})
        officer.press("Use this app")
        officer.sees("cannot be shown again")
        officer.picture("second-factor-codes")
        officer.follow("Second factor", "Add a key")
        officer.picture("second-factor-key")
        officer.press("Add")
        officer.press("Sign out")
        give_password(officer, *site.seeded["officer"])
        officer.picture("second-factor-sign-in")
        officer.press("Use a security key")
        expect(officer.page.get_by_role("heading", name="Your work")).to_be_visible()
        officer.follow("API reference")
        officer.sees("Skycase API")


def test_backup_of_a_running_installation_is_whole_in_a_new_home(site, tmp_path):
    archive, home = tmp_path / "backup.zip", tmp_path / "home"
    site.upload(b"In the backup")
    [(decisions,)] = site.sql("SELECT count(*) FROM decisions_decision")
    assert skycase("backup", archive, home=site.home).returncode == 0
    assert archive.stat().st_mode & 0o077 == 0

    restored = skycase("restore", archive, home=home)

    assert restored.returncode == 0, restored.stderr
    assert re.search(
        rf"{decisions} decisions, 0 notices, 2 keys, \d+ audit chains\nAll are whole", restored.stdout
    )
    assert "not empty" in skycase("restore", archive, home=site.home).stderr
    next(home.glob("files/evidence/*/*")).write_bytes(b"Changed")
    assert "does not match its hash" in skycase("check", home=home).stderr
    archive.write_bytes(archive.read_bytes().replace(b"In the backup", b"Not the same!"))
    assert "damaged" in skycase("restore", archive, home=tmp_path / "third").stderr


def test_setup_creates_all_or_nothing_and_its_link_works(site):
    site.sql("UPDATE accounts_user SET is_administrator = false RETURNING id")
    boss = ["setup", "--email", "boss@example.org", "--name", "The Boss"]
    first = ["--organisation", "First Wing", "W1", "opu", "pt", "admin@example.org"]
    refused = skycase(
        *boss, *first, "--organisation", "Other", "no good", "nmaa", "PT", "a@example.org", home=site.home
    )
    assert "For Other:\n  code: Use 2 to 12 capital" in refused.stderr

    lines = skycase(*boss, *first, home=site.home).stdout.splitlines()
    password, link = (line.split()[-1] for line in lines)

    assert "Join First Wing" in site.http.get(link).text
    with browsing(site.up.address) as new_page:
        person, own = Person(new_page()), "kettle marsh violin ninety"
        give_password(person, "boss@example.org", password)
        person.picture("first-run-password")
        person.fill({"Current": password, "New Password": own, "again": own})
        person.press("Change password")
        person.picture("first-run-factor")
        person.follow("Set up an app")
        person.fill({"code": code_for(person.page.locator(".secret").inner_text())})
        person.press("Use this app")
        person.follow("Your work")
        person.sees("Add an organisation")
