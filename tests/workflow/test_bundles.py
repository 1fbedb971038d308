import pytest

from tests.workflow.installation import skycase

pytestmark = pytest.mark.slow


def test_auditor_exports_a_bundle_and_checks_a_kept_checkpoint(sign_in, tmp_path):
    auditor = sign_in("Auditor")
    page = auditor.page
    page.goto("/verifications/?status=approved")
    page.locator("tbody a").first.click()
    auditor.press("Make the bundle")
    auditor.sees("Download the bundle")
    auditor.picture("bundle-panel")
    bundle = auditor.download("Download the bundle")
    case = page.request.get(f"/api/v1/verifications/{page.url.split('/')[4]}/").json()
    trust = tmp_path / "trust.pem"
    trust.write_bytes(page.request.get(f"/organisations/{case['authority']}/certificates.pem").body())

    run = skycase("verify", bundle, "--trust", trust)
    assert (run.returncode, run.stderr) == (0, "")
    assert "events checked" in run.stdout

    page.goto("/audit/checkpoints/")
    auditor.press("Sign a checkpoint now")
    auditor.sees("No loss found")
    auditor.picture("checkpoints")
    kept = auditor.download("Checkpoint file")
    auditor.follow("Check a file that you kept")
    page.get_by_label("Checkpoint file").set_input_files(bundle)
    auditor.press("Check against")
    auditor.sees("not a 'skycase-checkpoint' file")
    page.get_by_label("Checkpoint file").set_input_files(kept)
    auditor.press("Check against")
    auditor.sees("No chain has been removed or cut short")
    auditor.picture("checkpoint-checked")
