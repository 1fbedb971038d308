from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.demo.abroad import referral

LISTS = {
    "planner": [
        "dashboard:home",
        "missions:list",
        "crossborder:list",
        "casework:queue",
        "notifications:list",
    ],
    "commander": ["dashboard:home", "verifications:data-sheets", "api:mission-list", "api:referral-list"],
    "applicant": ["designs:list", "verifications:list", "api:design-list", "api:verification-list"],
    "reviewer": ["dashboard:home", "verifications:list", "casework:queue", "casework:overview"],
    "auditor": ["missions:list", "oversight:events", "oversight:chains", "api:event-list"],
}


def test_longer_lists_take_no_more_queries(world, cast, pages):
    browsers = {role: pages(cast[role]) for role in LISTS}

    def count(role, route):
        with CaptureQueriesContext(connection) as queries:
            assert browsers[role].get(reverse(route)).status_code == 200
        return len(queries)

    before = {(role, route): count(role, route) for role, routes in LISTS.items() for route in routes}
    world.stories.verification("One more", "submitted")
    design = world.stories.verification("And another", "approved")
    referral(world.stories, world.stories.mission(design, "submitted"), world.abroad, "sent")
    world.stories.mission(design, "described")

    assert [page for page, queries in before.items() if count(*page) > queries] == []
