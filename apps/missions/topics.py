"""A mission's description, one topic at a time: which fields each has, and when each is asked."""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.text import capfirst

from apps.missions.models import DANGEROUS_GOODS, Mission
from apps.verifications.models import Verification
from uasrisk.display import show


@dataclass(frozen=True)
class Ask:
    """A field, asked always or only while an earlier field has (or holds) a value."""

    name: str
    when: str = ""
    equals: Any = True
    optional: bool = False


@dataclass(frozen=True)
class Topic:
    key: str
    title: str
    lead: str
    asks: list[Ask]

    @property
    def names(self) -> list[str]:
        return [ask.name for ask in self.asks]

    def asked(self, mission: Mission) -> list[Ask]:
        asked: dict[str, Ask] = {}
        for ask in self.asks:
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
        return [(capfirst(str(model_field(name).verbose_name)), _in_words(mission, name)) for name in given]


def branch(when: str, *names: str, equals: Any = True) -> list[Ask]:
    return [Ask(name, when, equals) for name in names]


def always(*names: str) -> list[Ask]:
    return [Ask(name) for name in names]


BASICS = Topic(
    "basics",
    "Aircraft, place and dates",
    "The verification must stay valid until the last day.",
    [*always("name", "verification", "location", "starts_on", "ends_on"), Ask("purpose", optional=True)],
)
TOPICS = [
    BASICS,
    Topic(
        "ground",
        "Ground overflown",
        "The people under the flight geography, the contingency volume and the ground risk buffer.",
        [
            *always("density_per_km2", "density_source", "claims_shelter"),
            *branch("claims_shelter", "sheltered_percent", "shelter_basis"),
            *always("has_peak"),
            *branch("has_peak", "peak_density_per_km2", "peak_minutes", "flight_minutes"),
            *branch("has_peak", "peak_includes_take_off_or_landing"),
        ],
    ),
    Topic(
        "adjacent",
        "Adjacent area",
        "The ground that the aircraft could reach if it flew away: as far as it flies in 3 minutes at its "
        "maximum speed, but at least 5 km and at most 35 km.",
        [
            *always("adjacent_density_per_km2", "adjacent_density_source", "adjacent_claims_shelter"),
            *branch("adjacent_claims_shelter", "adjacent_sheltered_percent", "adjacent_shelter_basis"),
        ],
    ),
    Topic(
        "airspace",
        "Airspace",
        "Each kind of airspace has a Traffic Encounter Category (TEC), from 1 for the busiest to 8.",
        always("flight_mode", "tec", "adjacent_tec"),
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
        [
            *always("has_other_uas"),
            *branch("has_other_uas", "uas_count", "uas_dimension_m", "uas_speed_mps", "uas_area_km2"),
            *branch("has_other_uas", "uas_height_m", "uas_same_operator"),
            Ask("uas_least_reliable", "uas_same_operator", optional=True),
            *branch("has_other_uas", "uas_mitigated"),
            *branch("uas_mitigated", "uas_residual_factor", "uas_mitigation_basis"),
        ],
    ),
]
FIELDS = [name for topic in TOPICS for name in topic.names]


def model_field(name: str) -> "models.Field[Any, Any]":
    found = Mission._meta.get_field(name)
    if not isinstance(found, models.Field):
        raise TypeError(name)
    return found


def _opens(value: Any, equals: Any) -> bool:
    return bool(equals in value if isinstance(value, list) else value == equals)


def _is_empty(mission: Mission, name: str) -> bool:
    return model_field(name).value_from_object(mission) in (None, "", [])


def _in_words(mission: Mission, name: str) -> str:
    value = getattr(mission, name)
    if name == "dangerous_goods_classes":
        return "; ".join(label for number, label in DANGEROUS_GOODS if number in value)
    if model_field(name).choices:
        return str(getattr(mission, f"get_{name}_display")())
    if isinstance(model_field(name), models.DateField):
        return f"{value.day} {value:%B %Y}"
    if isinstance(value, Verification):
        return f"{value.configuration} ({value.reference})"
    return capfirst(show(value, digits=12)) if isinstance(value, bool) else show(value, digits=12)
