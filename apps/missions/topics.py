"""A mission's description, one topic at a time: which fields each has, and when each is asked."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django.db import models
from django.utils.text import capfirst

from apps.missions.choices import DANGEROUS_GOODS, Method
from apps.missions.models import Mission
from apps.verifications.models import Verification
from uasrisk.display import show


@dataclass(frozen=True)
class Ask:
    """A field, asked always or only while an earlier field has (or holds) a value."""

    name: str
    when: str = ""
    equals: Any = True
    optional: bool = False
    method: str = ""
    """The one method that needs it. Empty when both do."""
    given: Callable[[Mission], bool] = lambda mission: True
    """Whether the earlier topics call for it."""


@dataclass(frozen=True)
class Topic:
    key: str
    title: str
    lead: str
    asks: list[Ask]

    @property
    def names(self) -> list[str]:
        return [ask.name for ask in self.asks]

    def for_method(self, mission: Mission) -> list[Ask]:
        return [
            ask for ask in self.asks if (not ask.method or mission.uses(ask.method)) and ask.given(mission)
        ]

    def asked(self, mission: Mission) -> list[Ask]:
        asked: dict[str, Ask] = {}
        for ask in self.for_method(mission):
            if not ask.when or (ask.when in asked and _opens(getattr(mission, ask.when), ask.equals)):
                asked[ask.name] = ask
        return list(asked.values())

    def missing(self, mission: Mission) -> list[str]:
        return [ask.name for ask in self.asked(mission) if not ask.optional and _is_empty(mission, ask.name)]

    def clear_what_is_not_asked(self, mission: Mission) -> None:
        for name in set(self.names) - {ask.name for ask in self.asked(mission)}:
            setattr(mission, name, model_field(name).get_default())

    def lines(self, mission: Mission) -> list[tuple[str, str]]:
        """Labels and values, in words."""
        given = [ask.name for ask in self.asked(mission) if not _is_empty(mission, ask.name)]
        return [(label(name), _in_words(mission, name)) for name in given if name != "shape_notes"]


def branch(when: str, *names: str, equals: Any = True) -> list[Ask]:
    return [Ask(name, when, equals) for name in names]


def always(*names: str) -> list[Ask]:
    return [Ask(name) for name in names]


def only(method: Method, *asks: Ask) -> list[Ask]:
    return [replace(ask, method=method) for ask in asks]


def typed(*asks: Ask) -> list[Ask]:
    return [replace(ask, given=lambda mission: not mission.on_map) for ask in asks]


def mapped(*asks: Ask) -> list[Ask]:
    return [replace(ask, given=lambda mission: mission.on_map) for ask in asks]


def _flies(*types: str) -> Callable[[Mission], bool]:
    return lambda mission: any(shape["geometry"]["type"] in types for shape in mission.flown_shapes)


def _gap(zone: str) -> list[Ask]:
    return [Ask(f"{zone}_gap_per_km2", optional=True), Ask(f"{zone}_gap_reason", optional=True)]


BASICS = Topic(
    "basics",
    "Aircraft, place and dates",
    "The verification must stay valid until the last day.",
    [
        *always("name", "verification", "method", "ground_from", "location", "starts_on", "ends_on"),
        Ask("purpose", optional=True),
    ],
)
FLIGHT = Topic(
    "flight",
    "Flight on the map",
    "Upload your flight file, draw the flight or type its coordinates.",
    mapped(*always("dataset", "shapes"), Ask("shape_notes", optional=True)),
)
VOLUMES = Topic(
    "volumes",
    "Height, speed and buffers",
    "These size the contingency volume and the ground risk buffer, and become limits on the decision.",
    [
        *mapped(*always("flight_height_m", "speed_mps")),
        Ask("route_half_width_m", given=_flies("Point", "LineString", "MultiLineString")),
        Ask("ground_speed_mps", optional=True, given=_flies("LineString", "MultiLineString")),
        *mapped(
            Ask("altimeter"),
            Ask("reaction_time_s", optional=True),
            Ask("termination"),
            Ask("glide_ratio", "termination", "glide"),
            *branch(
                "termination", "opening_time_s", "descent_rate_mps", "wind_speed_mps", equals="parachute"
            ),
        ),
    ],
)
UNMAPPED = Topic(
    "unmapped",
    "What the dataset does not show",
    "Crowds, and ground for which the dataset has no value. Such ground never counts as empty.",
    mapped(Ask("has_assemblies"), *_gap("footprint"), *_gap("adjacent")),
)
MARKS = Topic(
    "marks",
    "Assemblies and corrections",
    "What you know that the population map does not.",
    mapped(Ask("assemblies", optional=True), Ask("corrections", optional=True)),
)
TOPICS = [
    BASICS,
    FLIGHT,
    VOLUMES,
    UNMAPPED,
    MARKS,
    Topic(
        "ground",
        "Ground overflown",
        "The people under the flight geography, the contingency volume and the ground risk buffer.",
        [
            *typed(*always("density_per_km2", "density_source")),
            *only(
                Method.SORA,
                Ask("controlled_ground"),
                *typed(Ask("over_assembly", "controlled_ground", False)),
            ),
            *only(
                Method.MUSRA,
                Ask("claims_shelter"),
                *branch("claims_shelter", "sheltered_percent", "shelter_basis"),
            ),
            *only(
                Method.MUSRA,
                Ask("has_peak"),
                *mapped(Ask("reference_density_per_km2", "has_peak")),
                *typed(*branch("has_peak", "peak_density_per_km2", "peak_minutes", "flight_minutes")),
                *typed(Ask("peak_includes_take_off_or_landing", "has_peak")),
            ),
        ],
    ),
    Topic(
        "adjacent",
        "Adjacent area",
        "The ground that the aircraft could reach if it flew away: as far as it flies in 3 minutes at its "
        "maximum speed, but at least 5 km and at most 35 km.",
        [
            *typed(
                Ask("adjacent_density_per_km2", method=Method.MUSRA),
                Ask("adjacent_mean_density_per_km2", method=Method.SORA),
                Ask("adjacent_density_source"),
                Ask("adjacent_assembly_size", method=Method.SORA),
            ),
            Ask("adjacent_mostly_sheltered", method=Method.SORA),
            *only(
                Method.MUSRA,
                Ask("adjacent_claims_shelter"),
                *branch("adjacent_claims_shelter", "adjacent_sheltered_percent", "adjacent_shelter_basis"),
            ),
        ],
    ),
    Topic(
        "airspace",
        "Airspace",
        "The busier the airspace, the more is asked of the aircraft and of detect and avoid. "
        "TEC is MUSRA's Traffic Encounter Category.",
        [
            Ask("flight_mode"),
            Ask("uses_observers", "flight_mode", "vlos"),
            *only(Method.MUSRA, *always("tec", "adjacent_tec")),
            *only(
                Method.SORA,
                *typed(Ask("max_height_m")),
                *always("airspace_class", "segregated", "airport_environment"),
                *always("transponder_zone", "urban", "above_fl600"),
                Ask("traffic_density_rating", optional=True),
            ),
        ],
    ),
    Topic(
        "payload",
        "Payload",
        "Explosives enlarge the impact area. Other dangerous goods add requirements on the unit.",
        [
            *always("people_on_board", "has_dangerous_goods"),
            *branch("has_dangerous_goods", "dangerous_goods_classes"),
            *branch("dangerous_goods_classes", "explosive_auw_kg", "explosives_contained", equals=1),
        ],
    ),
    Topic(
        "other-uas",
        "Other unmanned aircraft",
        "A collision brings both aircraft down, so it adds to the risk on the ground.",
        only(
            Method.MUSRA,
            Ask("has_other_uas"),
            *branch("has_other_uas", "uas_count", "uas_dimension_m", "uas_speed_mps", "uas_area_km2"),
            *branch("has_other_uas", "uas_height_m", "uas_same_operator"),
            Ask("uas_least_reliable", "uas_same_operator", optional=True),
            *branch("has_other_uas", "uas_mitigated"),
            *branch("uas_mitigated", "uas_residual_factor", "uas_mitigation_basis"),
        ),
    ),
    Topic(
        "sora-claims",
        "SORA routes and mitigations",
        "Each mitigation lowers the ground risk class, and adds a line that needs evidence to the compliance list.",
        only(
            Method.SORA,
            *always("igrc_route", "critical_area_model"),
            Ask("min_altitude_m", "critical_area_model", "easa", optional=True),
            *always("m1a", "m1b", "m1c", "m2", "containment_method"),
        ),
    ),
]
FIELDS = [name for topic in TOPICS for name in topic.names]


def topics_of(mission: Mission) -> list[Topic]:
    return [topic for topic in TOPICS if topic.for_method(mission)]


def topic_of(name: str) -> Topic:
    return next(topic for topic in TOPICS if name in topic.names)


def undescribed(mission: Mission) -> list[Topic]:
    return [topic for topic in TOPICS if topic.missing(mission)]


def label(name: str) -> str:
    return capfirst(str(model_field(name).verbose_name))


def model_field(name: str) -> "models.Field[Any, Any]":
    found = Mission._meta.get_field(name)
    if not isinstance(found, models.Field):
        raise TypeError(name)
    return found


def _opens(value: Any, equals: Any) -> bool:
    return bool(equals in value if isinstance(value, list) else value == equals)


def _is_empty(mission: Mission, name: str) -> bool:
    return model_field(name).value_from_object(mission) in (None, "", [])


_DRAWN: dict[str, Callable[[dict[str, Any]], str]] = {
    "shapes": lambda each: each["role"] and f"{each['name'] or 'A shape'}: {each['role'].replace('_', ' ')}",
    "assemblies": lambda each: f"{each['name'] or 'An assembly'}: {each['people']:,} people",
    "corrections": lambda each: (
        f"{each['name'] or 'An area'}: {show(each['density_per_km2'], digits=12)} people per km². {each['reason']}"
    ),
}


def _in_words(mission: Mission, name: str) -> str:
    value = getattr(mission, name)
    if name == "dangerous_goods_classes":
        return "; ".join(label for number, label in DANGEROUS_GOODS if number in value)
    if name == "dataset":
        return str(value.citation)
    if name in _DRAWN:
        return "\n".join(filter(None, map(_DRAWN[name], value)))
    if model_field(name).choices:
        return str(getattr(mission, f"get_{name}_display")())
    if isinstance(model_field(name), models.DateField):
        return f"{value.day} {value:%B %Y}"
    if isinstance(value, Verification):
        return f"{value.configuration} ({value.reference})"
    return capfirst(show(value, digits=12)) if isinstance(value, bool) else show(value, digits=12)
