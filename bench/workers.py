"""Decisions a minute with two worker processes, over those with one."""

from bench import Ratio
from bench._site import seconds_to_sign, site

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
            alone += [seconds_to_sign(stories, [missions.pop()]) for _ in range(WARM_UP // 2)]
            seconds_to_sign(stories, [missions.pop() for _ in range(WARM_UP // 2)])
            rates.append(
                60 * DECISIONS / seconds_to_sign(stories, [missions.pop() for _ in range(DECISIONS)])
            )
            current_app.control.pool_grow(1, reply=True)
    detail = (
        f"{rates[0]:.0f} and {rates[1]:.0f} a minute; from approval to signed PDF {max(alone):.1f} s at most"
    )
    return [Ratio("worker_scaling", rates[1] / rates[0], at_least=1.6, detail=detail)]
