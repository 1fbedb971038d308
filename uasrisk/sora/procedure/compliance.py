"""What a SORA decision carries: the list of things to show evidence for, and the limits to fly within."""

from collections.abc import Iterator
from typing import Literal

from uasrisk.display import show
from uasrisk.sora import air_risk, assurance
from uasrisk.sora.containment import ASSEMBLY_DISTANCE_M
from uasrisk.sora.mitigations import MITIGATIONS, Robustness
from uasrisk.sora.procedure.inputs import SoraInputs
from uasrisk.sora.procedure.steps import Air, Contained, Ground
from uasrisk.trace import Record

RequirementKind = Literal["igrc", "mitigation", "air", "oso", "containment"]

_ATYPICAL_AEC = 12


class Requirement(Record):
    """One line of the compliance list."""

    key: str
    """Stays the same from one assessment and one release to the next, so evidence can be filed under it."""
    kind: RequirementKind
    title: str
    robustness: Robustness | None
    """`None` where SORA asks for evidence but sets no level."""
    source: str


def oso_key(objective: assurance.Objective) -> str:
    return f"oso_{objective.number:02}"


def compliance_list(
    inputs: SoraInputs, ground: Ground, air: Air, sail: int, contained: Contained
) -> list[Requirement]:
    sections: dict[RequirementKind, Iterator[_Line]] = {
        "igrc": _igrc_lines(inputs, ground),
        "mitigation": _mitigation_lines(inputs),
        "air": _air_lines(inputs, air),
        "oso": _objective_lines(sail),
        "containment": _containment_lines(inputs, contained),
    }
    return [
        Requirement(key=key, kind=kind, title=title, robustness=robustness, source=source)
        for kind, lines in sections.items()
        for key, title, robustness, source in lines
    ]


_Line = tuple[str, str, Robustness | None, str]
"""A requirement's key, title, robustness and source."""


def _igrc_lines(inputs: SoraInputs, ground: Ground) -> Iterator[_Line]:
    if inputs.controlled_ground:
        yield (
            "controlled_ground",
            "People who take no part are kept out of the footprint",
            None,
            "SORA step 2",
        )
    if ground.rests_on_area:
        yield (
            "critical_area",
            "The values behind the critical area are true of this aircraft",
            None,
            "Annex F 1.7.9",
        )


def _mitigation_lines(inputs: SoraInputs) -> Iterator[_Line]:
    for name, level in inputs.mitigations.claims().items():
        yield name, MITIGATIONS[name].title, level, MITIGATIONS[name].source


def _air_lines(inputs: SoraInputs, air: Air) -> Iterator[_Line]:
    if air.aec == _ATYPICAL_AEC:
        yield "atypical_airspace", "The airspace is atypical or segregated", None, "SORA step 4"
    if _rating_counts(inputs, air):
        yield "traffic_density", "The airspace is as quiet as its claimed rating", None, "SORA step 5"
    if _observers_count(inputs, air):
        yield (
            "airspace_observers",
            "Observers watch the sky and can warn the pilot in time",
            None,
            "SORA step 5",
        )
    if air.tmpr is None:
        yield (
            "vlos_deconfliction",
            "A written scheme says how other aircraft are seen and avoided",
            None,
            "SORA step 6",
        )
    elif air.tmpr != "none":
        yield "tmpr", "TMPR: other aircraft are detected and avoided", air.tmpr, "SORA step 6"


def _objective_lines(sail: int) -> Iterator[_Line]:
    for objective, level in assurance.required_objectives(sail):
        yield oso_key(objective), f"OSO {objective.number:02}: {objective.title}", level, "SORA step 9"


def _containment_lines(inputs: SoraInputs, contained: Contained) -> Iterator[_Line]:
    if contained.level != "none" and contained.level != "out_of_scope":
        yield (
            "containment",
            "Containment: the aircraft stays out of the adjacent area",
            contained.level,
            "SORA step 8",
        )
    if contained.counts_on_shelter:
        yield "adjacent_shelter", "People in the adjacent area are sheltered", None, "SORA step 8"
    for name, level in inputs.adjacent.mitigations.claims().items():
        yield f"adjacent_{name}", f"{MITIGATIONS[name].title}, also after a fly-away", level, "Annex F 5.3.5"


def _rating_counts(inputs: SoraInputs, air: Air) -> bool:
    by_rating = air_risk.residual_arc(air.aec, density_rating=inputs.demonstrated_density_rating)
    return by_rating == air.residual_arc != air.initial_arc


def _observers_count(inputs: SoraInputs, air: Air) -> bool:
    return inputs.airspace_observers and not inputs.vlos and air.residual_arc != air.initial_arc


def limit_sentences(
    inputs: SoraInputs, ground: Ground, air: Air, contained: Contained, adjacent_m: float
) -> list[str]:
    return [
        *_ground_limits(inputs, ground),
        *_air_limits(inputs, air),
        *_adjacent_limits(contained, adjacent_m),
    ]


def _at_most(value: float) -> str:
    return show(value, "down", digits=6)


def _km(distance_m: float) -> str:
    return f"{show(distance_m / 1000, 'up')} km"


def _ground_limits(inputs: SoraInputs, ground: Ground) -> Iterator[str]:
    aircraft, density_limit = inputs.aircraft, ground.route.density_limit_per_km2
    yield (
        f"The aircraft must not exceed {_at_most(aircraft.dimension_m)} m in characteristic dimension, "
        f"{_at_most(aircraft.mtom_kg)} kg in take-off mass "
        f"or {_at_most(aircraft.max_speed_mps)} m/s in maximum speed."
    )
    if inputs.controlled_ground:
        yield "The whole footprint must be a controlled ground area."
    elif density_limit is not None:
        bound = "must not exceed" if ground.route.name == "model" else "must stay below"
        yield f"The population density in the footprint {bound} {_at_most(density_limit)} people per km²."
    if not inputs.over_assembly:
        yield "There must be no assembly of people in the footprint."
    if ground.rests_on_area and ground.area.altitude_limit_m is not None:
        lowest = show(ground.area.altitude_limit_m, "up", digits=6)
        yield f"Except for take-off and landing, the aircraft must fly at least {lowest} m above the ground."


def _air_limits(inputs: SoraInputs, air: Air) -> Iterator[str]:
    title = air_risk.ENCOUNTER_CATEGORIES[air.aec].title
    yield f"Flights must stay in airspace encounter category {air.aec}: {title[0].lower()}{title[1:]}."
    if inputs.airspace:
        highest = _at_most(inputs.airspace.height_m)
        yield f"The operational volume must reach no higher than {highest} m above the ground."
    if _rating_counts(inputs, air):
        yield f"The air traffic density rating must stay at {inputs.demonstrated_density_rating} or lower."
    if inputs.vlos:
        yield "The aircraft must stay within the pilot's visual line of sight."
    if _observers_count(inputs, air):
        yield "Airspace observers must watch the sky around the aircraft throughout the flight."


def _adjacent_limits(contained: Contained, adjacent_m: float) -> Iterator[str]:
    density, assembly = contained.limits.density_per_km2, contained.limits.assembly
    if density is not None:
        yield (
            f"The average population density of the adjacent area, out to {_km(adjacent_m)}, "
            f"must stay below {_at_most(density)} people per km²."
        )
    if assembly is not None:
        size = (
            f"more than {assembly.people:,} people"
            if assembly.included
            else f"{assembly.people:,} people or more"
        )
        near = _km(ASSEMBLY_DISTANCE_M)
        yield f"There must be no outdoor assembly of {size} within {near} of the operational volume."
    if contained.counts_on_shelter:
        yield "Most people in the adjacent area must be under shelter."
