"""Fifty signed-in planners read and write for a minute, with no pause. Counts what fails or is lost."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import httpx

from bench import Ratio
from bench._site import browser_of, site

USERS, SECONDS = 50, 60
KEY = ("operational", "A.1")


@dataclass
class Tally:
    requests: int = 0
    failed: int = 0
    saves: int = 0


def measure() -> list[Ratio]:
    with site() as running:
        from apps.accounts.models import Membership, User
        from apps.accounts.roles import Role
        from apps.audit.models import Chain
        from apps.audit.services import check_chain
        from apps.demo.cast import cast_of
        from apps.demo.stories import Stories

        stories = Stories(cast_of())
        design = stories.verification("Benchmark", "approved")
        planners = [
            User.objects.create(email=f"planner{n}@demo.example", name=f"Planner {n}") for n in range(USERS)
        ]
        for planner in planners:
            Membership.objects.create(user=planner, organisation=stories.cast.unit, role=Role.PLANNER)
        browsers = [browser_of(planner, running) for planner in planners]
        missions = [stories.mission(design, "described") for _ in planners]
        deadline = time.monotonic() + SECONDS
        with ThreadPoolExecutor(USERS) as pool:
            tallies = list(pool.map(_work, browsers, missions, itertools.repeat(deadline)))
        lost = 0
        for mission, tally in zip(missions, tallies, strict=True):
            chain = Chain.objects.get(pk=mission.pk)
            kept = min(mission.answers.get().version, chain.events.filter(verb="answer.saved").count())
            lost += abs(tally.saves - kept) + (not check_chain(chain).intact)
    detail = (
        f"{sum(t.requests for t in tallies)} requests, of which {sum(t.saves for t in tallies)} were saves"
    )
    return [Ratio("load_errors", sum(t.failed for t in tallies) + lost, at_most=0, detail=detail)]


def _work(browser: httpx.Client, mission: Any, deadline: float) -> Tally:
    tally = Tally()

    def succeeds(method: str, path: str, **options: Any) -> bool:
        try:
            fine = browser.request(method, path, **options).status_code == httpx.codes.OK
        except httpx.TransportError:
            fine = False
        tally.requests, tally.failed = tally.requests + 1, tally.failed + (not fine)
        return fine

    for page in itertools.cycle(
        ["/", "/missions/", mission.get_absolute_url(), mission.url("section", KEY[0], "crew")]
    ):
        answer = {"met": "True", "note": f"Save {tally.saves}", "version": str(tally.saves)}
        typed = {f"operational-A_1-{name}": value for name, value in answer.items()}
        tally.saves += succeeds("POST", mission.url("answer", *KEY), data=typed)
        succeeds("GET", page)
        if time.monotonic() > deadline:
            break
    return tally
