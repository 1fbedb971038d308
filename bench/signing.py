"""Seconds from a commander's authorisation to the signed PDF of a mission with a map, by both methods."""

from bench import Ratio
from bench._site import seconds_to_sign, site

MISSIONS = 4


def measure() -> list[Ratio]:
    with site(SKYCASE_WORKERS="1"):
        from apps.accounts.roles import Role
        from apps.demo import maps
        from apps.demo.cast import cast_of
        from apps.demo.stories import Stories
        from apps.missions.services.planning import submit

        stories = Stories(cast_of())
        design = stories.verification("Benchmark", "approved")
        times_s = []
        for _ in range(MISSIONS):
            mission = maps.create(stories, design)
            submit(actor=stories.cast[Role.PLANNER], mission=mission)
            times_s.append(seconds_to_sign(stories, [mission]))
    detail = "the slowest of " + ", ".join(f"{seconds:.2f} s" for seconds in times_s)
    return [Ratio("map_pdf_seconds", max(times_s), detail=detail)]
