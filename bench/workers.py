"""Decisions a minute with two worker processes, over those with one."""

import time
from typing import Any

from bench import Ratio
from bench._site import site

WARM_UP, DECISIONS = 4, 16


def measure() -> list[Ratio]:
    with site(SKYCASE_WORKERS="1"):
        from celery import current_app

        from apps.demo.cast import cast_of
        from apps.demo.stories import Stories

        stories = Stories(cast_of())
        design = stories.verification("Benchmark", "approved")
        missions = [stories.mission(design, "submitted") for _ in range(2 * (WARM_UP + DECISIONS))]
        rates, alone = [], []
        for _ in range(2):
            alone += [_sign(stories, [missions.pop()]) for _ in range(WARM_UP // 2)]
            _sign(stories, [missions.pop() for _ in range(WARM_UP // 2)])
            rates.append(60 * DECISIONS / _sign(stories, [missions.pop() for _ in range(DECISIONS)]))
            current_app.control.pool_grow(1, reply=True)
    detail = (
        f"{rates[0]:.0f} and {rates[1]:.0f} a minute; from approval to signed PDF {max(alone):.1f} s at most"
    )
    return [Ratio("worker_scaling", rates[1] / rates[0], at_least=1.6, detail=detail)]


def _sign(stories: Any, missions: list[Any]) -> float:
    """Seconds from the first authorisation to the last signed PDF."""
    from apps.accounts.roles import Role
    from apps.demo.stories import assessment_of
    from apps.missions.services.command import authorise

    start, commander = time.perf_counter(), stories.cast[Role.COMMANDER]
    for job in [
        authorise(actor=commander, mission=each, assessment=assessment_of(each).pk) for each in missions
    ]:
        stories.finish(job)
    return time.perf_counter() - start
