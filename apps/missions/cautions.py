"""What a signer must read beside the verdict: what was typed because nobody knows it, or against what is known."""

from collections.abc import Iterator, Mapping
from typing import Any

from apps.cases.models import Case, Sheet
from apps.checklists.models import Attachment
from apps.maps import selectors as maps
from apps.missions import surveying, topics
from apps.missions.models import Mission
from uasrisk.checklist import Checklist, Item, Question, Section
from uasrisk.display import show
from uasrisk.geo.readers.findings import MISSING

_SUPPORTED = Question(
    number="P.1",
    title="Corrections that lower the population",
    text="The map counts more people than your corrections do. The signer sees both figures, and your evidence.",
    items=[
        Item(key="met", text="Does an attached survey or order support each such correction?", required=True)
    ],
    of_place_and_time=True,
)
DEPARTURES = Checklist(
    key="departures",
    title="Departures from the map",
    source="SORA Annex F 3.2.1",
    sections=[Section(key="corrections", title="Evidence for corrections", questions=[_SUPPORTED])],
)
_DENSITIES = [
    ("footprint", "highest_density_per_km2", "the highest density overflown"),
    ("adjacent", "highest_density_per_km2", "the highest density nearby"),
    ("adjacent", "mean_density_per_km2", "the mean density nearby"),
]


def sheets(survey: Mapping[str, Any]) -> list[Sheet]:
    """Optional for a released client, whose signer is then told that there is no evidence."""
    return [Sheet(DEPARTURES, {}, optional=True, needs_evidence=True)] if lowered(survey) else []


def survey_of(mission: Mission) -> dict[str, Any]:
    survey = surveying.current(mission) if mission.corrections else None
    return survey.result if survey else {}


def lowered(survey: Mapping[str, Any]) -> list[str]:
    """In words, each density that is lower with the corrections than the map's own."""
    found = []
    for zone, figure, name in _DENSITIES if "uncorrected" in survey else ():
        before, after = survey["uncorrected"][zone], survey["population"][zone][figure]
        hotspot = before["hotspot"] if figure.startswith("highest") else None
        mapped = before[figure] or (hotspot and hotspot["density_per_km2"])
        if mapped and after is not None and after < 0.999 * mapped:
            found.append(f"{name} from {show(mapped, 'up')} to {show(after, 'down')} people per km²")
    return found


def evidence_for_corrections(case: Case) -> list[str]:
    attached = Attachment.objects.filter(answer__case=case, answer__checklist=DEPARTURES.key)
    return list(attached.values_list("evidence__name", flat=True))


def about(mission: Mission, survey: Mapping[str, Any], case: Case) -> list[str]:
    """`case` is the mission, or its copy abroad. `survey` is that case's, and empty for typed densities."""
    ground = _mapped(mission, survey, case) if survey else _typed(mission, case.policy.nation)
    return [*ground, *_unverified(mission)]


def _typed(mission: Mission, nation: str) -> Iterator[str]:
    sources = "; ".join(dict.fromkeys([mission.density_source, mission.adjacent_density_source]))
    yield f"The population densities are typed, and not taken from a map. Their source: {sources.rstrip('.')}."
    if designated := maps.designated(nation):
        yield f"The national policy designates {designated} for maps, and these figures were not checked against it."


def _mapped(mission: Mission, survey: Mapping[str, Any], case: Case) -> Iterator[str]:
    yield from (note for note in mission.shape_notes if note.startswith(MISSING))
    climb_m = max((shape["heights_m"].get("take_off", 0) for shape in mission.flown_shapes), default=0)
    if climb_m > mission.flight_height_m:
        yield (
            f"The flight file climbs to {show(climb_m, 'up')} m above its take-off point. That is within the "
            f"{show(mission.flight_height_m, digits=12)} m that was assessed only where the ground rises as much."
        )
    if densities := lowered(survey):
        reasons = "; ".join(correction["reason"].rstrip(".") for correction in mission.corrections)
        files = ", ".join(evidence_for_corrections(case))
        evidence = f"Evidence: {files}." if files else "No evidence is attached."
        yield f"The planner's corrections lower {', and '.join(densities)}. The reason: {reasons}. {evidence}"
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
