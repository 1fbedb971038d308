import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.workflow.installation import running
from tests.workflow.person import Person

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    with running("demo", tmp_path_factory.mktemp("home"), SKYCASE_UPLOAD_LIMIT_MB="5") as installation:
        yield installation


@pytest.fixture
def sign_in(demo):
    """A browser for each role. A script error, a policy violation or a request to another host fails the test."""
    faults = []
    with sync_playwright() as playwright:
        chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])

        def as_role(role):
            page = browser.new_context(
                base_url=demo.address, viewport={"width": 1280, "height": 900}
            ).new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console", lambda line: "Content Security Policy" in line.text and faults.append(line.text)
            )
            page.on("response", lambda reply: reply.status >= 500 and faults.append(reply.url))
            page.on(
                "request",
                lambda sent: sent.url.startswith((demo.address, "data:", "blob:")) or faults.append(sent.url),
            )
            return Person(page).sign_in(*demo.sign_in_of(role))

        yield as_role
        browser.close()
    assert faults == []
