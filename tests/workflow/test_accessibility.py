"""Every kind of page that a role can reach by links: axe finds nothing serious, and it fits a tablet."""

import re
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe

ROLES = ["Planner", "Applicant", "Reviewer", "Approver", "Commander", "Range safety officer"]
ROLES += ["Policy officer", "Auditor", "Host reviewer", "Administrator"]
TABLET = {"width": 820, "height": 1100}
PARTICULAR = re.compile(r"[0-9a-f-]{36}|(?<=/)[\w.]*\d[\w.]*|(?<=/checklists/).+|(?<=/comments/).+")
LINKS = 'links => links.map(link => link.href.split("#")[0])'
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def kind_of(url):
    return PARTICULAR.sub("*", urlsplit(url).path)


def faults_of(page, axe):
    found = axe.run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    faults = [f"{each['id']}: {each['nodes'][0]['html'][:150]}" for each in serious]
    return faults + ["wider than a tablet"] * (page.evaluate(OVERFLOW) > 0)


@pytest.mark.slow
def test_pages_are_accessible_and_fit_a_tablet(demo, sign_in):
    axe, seen, faults = Axe(), set(), {}
    for role in ROLES:
        person = sign_in(role)
        page, waiting = person.page, [person.page.url]
        page.set_viewport_size(TABLET)
        while waiting:
            url = waiting.pop(0)
            if "text/html" not in page.request.head(url).headers.get("content-type", "text/html"):
                continue
            reply = page.goto(url)
            if found := faults_of(page, axe) + [f"status {reply.status}"] * (not reply.ok):
                faults[f"{role}: {kind_of(url)}"] = found
            person.picture("tablet" + re.sub(r"\W+", "-", kind_of(url)))
            for link in page.eval_on_selector_all("a[href]", LINKS):
                if link.startswith(demo.address) and "/api/" not in link and kind_of(link) not in seen:
                    seen.add(kind_of(link))
                    waiting.append(link)
        page.close()
    assert len(seen) > 80
    assert faults == {}
