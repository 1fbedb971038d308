import re
import signal
import subprocess

import httpx
import pytest

from apps.decisions.keys import certificates_pem
from tests.workflow.installation import running, skycase

pytestmark = pytest.mark.slow


@pytest.fixture(scope="session")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    run = skycase("demo", "--once", "--out", folder)
    assert run.returncode == 0, run.stderr
    return folder


@pytest.mark.parametrize("name", ["design-decision.pdf", "mission-decision.pdf"])
def test_demo_decision_passes_verify_and_pdfsig(out, name):
    run = skycase("verify", out / name, "--trust", out / "trust.pem")
    assert (run.returncode, run.stdout[:5], run.stderr) == (0, "VALID", "")
    report = subprocess.run(["pdfsig", out / name], capture_output=True, text=True).stdout
    assert "Signature is Valid" in report
    assert "Total document signed" in report


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda pdf: pdf[:5000] + bytes([pdf[5000] ^ 1]) + pdf[5001:], "changed after it was signed"),
        (lambda pdf: pdf + b"\n% more", "REFUSED"),
        (lambda pdf: pdf + b"\n", "added to the file"),
        (lambda pdf: pdf[:-200], "REFUSED"),
        (lambda pdf: b"Not a PDF", "not a signed PDF"),
    ],
)
def test_verify_refuses_a_changed_file(out, tmp_path, change, message):
    (tmp_path / "changed.pdf").write_bytes(change((out / "design-decision.pdf").read_bytes()))
    run = skycase("verify", tmp_path / "changed.pdf", "--trust", out / "trust.pem")
    assert (run.returncode, run.stdout) == (1, "")
    assert message in run.stderr


def test_verify_refuses_another_installations_key_of_the_same_name(out, tmp_path, cast):
    (tmp_path / "other.pem").write_bytes(certificates_pem(cast.authority))
    run = skycase("verify", out / "design-decision.pdf", "--trust", tmp_path / "other.pem")
    assert run.returncode == 1
    assert "not one that you trust" in run.stderr


def test_up_keeps_its_data_across_a_restart_and_stops_cleanly(tmp_path):
    with running("up", tmp_path) as first:
        assert "no administrator yet" in first.output
        added = skycase("manage", "add_administrator", "boss@example.org", "The Boss", home=tmp_path)
        assert "already running" in skycase("up", "--port", "0", home=tmp_path).stderr
        first.process.send_signal(signal.SIGINT)
        assert first.process.wait(60) == 0
    assert not (tmp_path / "postgres" / "data" / "postmaster.pid").exists()

    with running("up", tmp_path) as second, httpx.Client(base_url=second.address, trust_env=False) as browser:
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.get("/accounts/login/").text)[1]
        typed = {
            "login": "boss@example.org",
            "password": added.stdout.split()[-1],
            "csrfmiddlewaretoken": token,
        }
        assert (
            "Choose your own before you go on"
            in browser.post("/accounts/login/", data=typed, follow_redirects=True).text
        )
