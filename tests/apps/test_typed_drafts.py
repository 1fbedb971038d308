"""The server's part in keeping what is typed. The browser's is in tests/workflow/test_typing.py."""

import re

from django.test import Client
from django.urls import reverse


def key_of(browser):
    return re.findall(r'data-draft-key="(.+?)"', browser.get(reverse("dashboard:home"), follow=True).text)


def test_each_person_has_a_key_of_their_own_which_outlasts_a_session(cast, pages):
    [first], [again], [other] = (key_of(pages(cast[role])) for role in ("reviewer", "reviewer", "approver"))
    assert first == again != other
    assert key_of(Client()) == []


def test_browser_hears_that_a_form_is_saved_only_when_it_is(world, cast, pages):
    def acknowledged(browser, **sent):
        reply = browser.post(
            world.in_review.url("raise-finding"), {"draft": "%2Fa", "severity": "minor"} | sent
        )
        return reply.status_code, "saved_draft" in reply.cookies

    reviewer = pages(cast["reviewer"])
    assert acknowledged(reviewer, text="Why?") == (302, True)
    assert acknowledged(reviewer, text="") == (400, False)
    assert acknowledged(Client(), text="Why?") == (302, False)
    assert acknowledged(reviewer, text="Why?", draft="a;\nb") == (302, False)
