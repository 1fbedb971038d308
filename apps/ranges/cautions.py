"""What a signer must read beside the verdict: what nobody could check, and what was not taken as typed."""

from collections.abc import Iterator

from apps.missions import departures
from apps.ranges import residents
from apps.ranges.models import Clearance
from apps.ranges.plan import Plan
from apps.ranges.residents import Count
from apps.ranges.topics import LEAST, SortieDescription
from uasrisk.display import show
from uasrisk.ranges.policy import CATEGORIES


def about(clearance: Clearance, counted: Count | None) -> list[str]:
    plan = Plan.of(clearance.mission)
    people = _mapped(clearance, counted) if counted else _typed(clearance)
    return [*_place(clearance, plan), *people, *_goods(clearance, plan), *_raised(clearance)]


def _place(clearance: Clearance, plan: Plan) -> Iterator[str]:
    area = clearance.range
    if plan.reaches(area.as_input()) is None and plan.location.casefold() != area.name.casefold():
        yield (
            f"Skycase could not check that “{plan.location}” is on this range, because the mission gives neither "
            "a map nor coordinates."
        )


def _mapped(clearance: Clearance, counted: Count) -> Iterator[str]:
    mission, stated = clearance.mission, clearance.range.public
    if counted.people > stated:
        yield (
            f"The mission's map counts {counted.people:,} people on the range, and the range's description has "
            f"{stated:,} of the public. The assessment takes the map's people as the public."
        )
    if counted.uncorrected > max(counted.people, stated):
        reasons = "; ".join(correction["reason"].rstrip(".") for correction in mission.corrections)
        files = ", ".join(departures.evidence(mission))
        yield (
            f"The planner's corrections to the map lower the people on the range from {counted.uncorrected:,} to "
            f"{counted.people:,}. The reason: {reasons}. "
            + (f"The mission's evidence: {files}." if files else "No evidence is attached.")
        )
    if counted.unknown_km2:
        typed = residents.gap_per_km2(mission)
        yield f"The mission's map does not know {show(counted.unknown_km2, 'up', 3)} km² of the range. " + (
            f"That ground is taken at the mission's typed {show(typed, digits=12)} people per km²."
            if typed
            else "Only the range's description says who is there."
        )


def _typed(clearance: Clearance) -> Iterator[str]:
    mission, area = clearance.mission, clearance.range
    density, stated = residents.typed_per_km2(mission), sum(area.snapshot(CATEGORIES).values())
    if density is None:
        yield "The mission does not yet say who lives under its flight, so only the range's description does."
    elif density * area.area_km2 > stated:
        yield (
            f"The mission flies over up to {show(density, digits=12)} people per km². The assessment takes the "
            f"range's description instead: {stated:,} people on {show(area.area_km2, digits=3)} km², of whom "
            f"{area.public:,} are the public."
        )
    if mission.over_assembly:
        yield "The mission flies over an assembly of people. The assessment counts only the range's own people."


def _goods(clearance: Clearance, plan: Plan) -> Iterator[str]:
    if classes := plan.goods_left_out(clearance):
        yield (
            f"The mission carries dangerous goods of class {' and '.join(map(str, classes))}, but their reach was "
            "not given. This clearance does not cover a flight with them."
        )


def _raised(clearance: Clearance) -> Iterator[str]:
    description = SortieDescription(clearance)
    given = description.values()
    for name, least in LEAST.items():
        if given.get(name, least) < least:
            yield (
                f"{description.label(name)} is typed as {show(given[name], digits=12)}. Nobody can be sure of so "
                f"little, so the assessment takes {show(least)}."
            )
