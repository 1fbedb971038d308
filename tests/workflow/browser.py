import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)

DESKTOP = {"width": 1280, "height": 900}
_REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
  console.error(`Content Security Policy: ${event.violatedDirective} ${event.blockedURI} on ${location}`))"""


def _chromium():
    """The headless shell does the same work in about half the time."""
    names = [os.environ.get("CHROMIUM", ""), "chromium-headless-shell", "chromium"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def browsing(address):
    """A script error, a breach of the content security policy or a request to another host fails the test."""
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=_chromium(), args=["--disable-quic", "--disable-gpu"]
        )

        def new_page():
            page = browser.new_context(base_url=address, viewport=DESKTOP, reduced_motion="reduce").new_page()
            page.add_init_script(_REPORT_VIOLATIONS)
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console", lambda line: "Content Security Policy" in line.text and faults.append(line.text)
            )
            page.on("response", lambda reply: reply.status >= 500 and faults.append(reply.url))
            page.on(
                "request",
                lambda sent: sent.url.startswith((address, "data:", "blob:")) or faults.append(sent.url),
            )
            return page

        yield new_page
        browser.close()
    assert faults == [], faults
