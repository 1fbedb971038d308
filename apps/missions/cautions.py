"""What a signer must read beside the verdict: what was typed because nobody knows it, or against what is known."""

from collections.abc import Iterator, Mapping
from typing import Any

from apps.cases.models import Case
from apps.maps import selectors as maps
from apps.missions import departures, ground, topics
from apps.missions.models import Mission
from uasrisk.display import show
from uasrisk.geo.readers.findings import MISSING


def about(mission: Mission, survey: Mapping[str, Any], case: Case) -> list[str]:
    """`case` is the mission, or its copy abroad. `survey` is that case's, and empty for typed densities."""
    people = _mapped(mission, survey) if survey else _typed(mission, case.policy.nation)
    return [*_departures(mission, survey, case), *people, *_unverified(mission)]


def _departures(mission: Mission, survey: Mapping[str, Any], case: Case) -> Iterator[str]:
    if lowered := ", and ".join(departures.of(mission, survey)):
        files = ", ".join(departures.evidence(case))
        evidence = f"Evidence: {files}." if files else "No evidence is attached."
        if mission.on_map:
            reasons = "; ".join(correction["reason"].rstrip(".") for correction in mission.corrections)
            yield f"The planner's corrections lower {lowered}. The reason: {reasons}. {evidence}"
        else:
            yield f"This mission was first put on a map. The figures typed since lower {lowered}. {evidence}"


def _typed(mission: Mission, nation: str) -> Iterator[str]:
    sources = "; ".join(dict.fromkeys([mission.density_source, mission.adjacent_density_source]))
    yield f"The population densities are typed, and not taken from a map. Their source: {sources.rstrip('.')}."
    if (nearby := ground.required_figures(mission).adjacent_density) != mission.adjacent_density_per_km2:
        yield f"Because of the assembly nearby, MUSRA takes the adjacent area as {show(nearby)} people per km²."
    if designated := maps.designated(nation):
        yield f"The national policy designates {designated} for maps, and these figures were not checked against it."


def _mapped(mission: Mission, survey: Mapping[str, Any]) -> Iterator[str]:
    if mission.dataset and not mission.dataset.is_national and not survey.get("is_the_hosts"):
        yield f"The unit loaded the population data itself, and not an authority: {mission.dataset.citation}."
    yield from (note for note in mission.shape_notes if note.startswith(MISSING))
    climb_m = max((shape["heights_m"].get("take_off", 0) for shape in mission.flown_shapes), default=0)
    if climb_m > mission.flight_height_m:
        yield (
            f"The flight file climbs to {show(climb_m, 'up')} m above its take-off point. That is within the "
            f"{show(mission.flight_height_m, digits=12)} m that was assessed only where the ground rises as much."
        )
    for zone, where in (("footprint", "overflown"), ("adjacent", "nearby")):
        typed, unknown_km2 = (
            getattr(mission, f"{zone}_gap_per_km2"),
            survey["population"][zone]["unknown_km2"],
        )
        if typed is not None and unknown_km2:
            yield (
                f"The dataset does not know {show(unknown_km2, 'up', 3)} km² of the ground {where}. It is typed as "
                f"{show(typed, digits=12)} people per km²: {getattr(mission, f'{zone}_gap_reason').rstrip('.')}."
            )


def _unverified(mission: Mission) -> Iterator[str]:
    description = topics.Topics(mission)
    typed = [
        f"{description.column(ask.name).verbose_name}, {show(value, digits=12)}"
        for ask in description.asked(topics.VOLUMES)
        if ask.fact
        and ask.fact not in description.facts
        and (value := getattr(mission, ask.name)) is not None
    ]
    if typed:
        yield f"These are typed, because the design has no verified figure: {'; '.join(typed)}."
    if unsaid := [
        name for topic in description.TOPICS for name in description.missing(topic, on_a_page=True)
    ]:
        labels = "; ".join(description.label(name).rstrip("?") for name in unsaid)
        yield f"The planner did not give these: {labels}."
