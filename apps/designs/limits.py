"""What is verified of an aircraft besides its scores: where it may fly, and how it comes down."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

from django.db import models
from django.utils.text import capfirst

from apps.core.fields import asked_like, question
from apps.core.models import quantity
from uasrisk.display import show, stated
from uasrisk.musra.impact import Airframe
from uasrisk.ranges.overflight import OverflightInputs, OverflightParachute
from uasrisk.ranges.sortie import Aircraft, Body, Parachute, Sortie, Termination

WINGED = ("fixed_wing", "vtol")
"""The types of aircraft that have a least speed, and always glide."""


class LimitFields(models.Model):
    ceiling_m = asked_like(
        Sortie,
        "height_m",
        "ceiling (m)",
        help_text="The greatest height above the ground at which it may fly.",
    )
    min_speed_mps = asked_like(
        Airframe, "cruise_speed_mps", "least speed (m/s)", help_text="The lowest safe airspeed on the wing."
    )
    # No calculation takes this. Half the way round the Earth leaves room for a satellite link.
    link_range_m = quantity(
        "link range (m)",
        1,
        2e7,
        null=True,
        blank=True,
        help_text="How far from the control station the command link is shown to hold.",
    )
    max_wind_mps = asked_like(
        Sortie, "wind_mps", "greatest wind (m/s)", help_text="The strongest in which it may fly, with gusts."
    )
    flies_at_night = question("May it fly at night?")

    endurance_s = asked_like(
        Aircraft, "endurance_s", "endurance (s)", help_text="The longest on full tanks or batteries."
    )
    climb_ceiling_m = asked_like(Aircraft, "ceiling_m", "highest uncontrolled climb (m)")
    frontal_area_m2 = asked_like(
        Aircraft,
        "frontal_area_m2",
        "frontal area (m²)",
        help_text="The area that meets the air as it falls. Where a terminal speed applies, that is used instead.",
    )
    glide_ratio = asked_like(
        Aircraft,
        "glide_ratio",
        "glide ratio",
        help_text="Metres forward for each metre down, at best; 0 if it can neither glide nor autorotate.",
    )
    glide_sink_rate_mps = asked_like(
        Aircraft, "glide_sink_rate_mps", "slowest sink rate in a glide (m/s)", help_text=""
    )
    debris_area_m2 = asked_like(OverflightInputs, "debris_area_m2", "debris area (m²)")
    debris_radius_m = asked_like(Aircraft, "debris_radius_m", "debris radius (m)")
    breaks_up = question("Can it break up in the air, or is it a target?")
    dense_fragment_mass_kg = asked_like(Body, "mass_kg", "mass of its densest piece (kg)", help_text="")
    dense_fragment_area_m2 = asked_like(Body, "frontal_area_m2", "frontal area of the densest piece (m²)")
    light_fragment_mass_kg = asked_like(
        Body, "mass_kg", "mass of its lightest harmful piece (kg)", help_text=""
    )
    light_fragment_area_m2 = asked_like(Body, "frontal_area_m2", "frontal area of the lightest piece (m²)")

    has_parachute = question("Does it carry a parachute?")
    parachute_min_sink_rate_mps = asked_like(
        Parachute,
        "sink_rate_mps",
        "slowest descent under the parachute (m/s)",
        help_text="At its lightest mass in flight, when it drifts the farthest.",
    )
    parachute_opening_time_s = asked_like(Parachute, "opening_time_s", "opening time of the parachute (s)")
    parachute_debris_area_m2 = asked_like(
        OverflightParachute, "debris_area_m2", "ground struck under the parachute (m²)", help_text=""
    )

    has_termination = question("Does it have a flight termination system?")
    termination_failure_probability = asked_like(
        Termination, "failure_probability", "chance that termination fails"
    )
    termination_delay_s = asked_like(Termination, "system_delay_s", "delay of termination (s)")
    position_error_m = asked_like(Termination, "position_error_m", "position error (m)")
    height_margin_m = asked_like(Termination, "height_margin_m", "height margin (m)")
    termination_prevents_glide = question("Does termination prevent a glide?")
    termination_lowest_height_m = asked_like(
        Termination, "lowest_height_m", "lowest height at which termination works (m)"
    )
    termination_low_flight_time_s = asked_like(
        Termination, "low_flight_time_s", "time out of control below that height (s)"
    )

    class Meta:
        abstract = True


class Group(NamedTuple):
    title: str
    lead: str
    names: tuple[str, ...]


_BRANCHES = {
    "breaks_up": (
        *("dense_fragment_mass_kg", "dense_fragment_area_m2"),
        *("light_fragment_mass_kg", "light_fragment_area_m2"),
    ),
    "has_parachute": ("parachute_min_sink_rate_mps", "parachute_opening_time_s", "parachute_debris_area_m2"),
    "has_termination": (
        *("termination_failure_probability", "termination_delay_s", "position_error_m", "height_margin_m"),
        *("termination_prevents_glide", "termination_lowest_height_m", "termination_low_flight_time_s"),
    ),
}
OPENED_BY = {name: opener for opener, names in _BRANCHES.items() for name in names}
"""The question whose answer must be yes for a figure to apply."""

OPERATING = Group(
    "Operating limits",
    "Every mission is held to these.",
    ("ceiling_m", "min_speed_mps", "link_range_m", "max_wind_mps", "flies_at_night"),
)
GROUPS = (
    OPERATING,
    Group(
        "How it flies and falls",
        "From here on, everything is optional. Give worst cases. What you leave out, a unit must type for each "
        "sortie on a range, and it is shown there as not verified.",
        (
            *("endurance_s", "climb_ceiling_m", "frontal_area_m2", "glide_ratio", "glide_sink_rate_mps"),
            *("debris_area_m2", "debris_radius_m", "breaks_up", *_BRANCHES["breaks_up"]),
        ),
    ),
    Group("Parachute", "", ("has_parachute", *_BRANCHES["has_parachute"])),
    Group("Flight termination", "", ("has_termination", *_BRANCHES["has_termination"])),
)
NAMES = tuple(name for group in GROUPS for name in group.names)


def operating_limits(aircraft_type: str) -> list[str]:
    """The names of those that this type of aircraft has."""
    return [name for name in OPERATING.names if name != "min_speed_mps" or aircraft_type in WINGED]


@dataclass(frozen=True)
class Limits:
    """`None` is a figure that was not verified, or that does not apply. It never means that there is no limit."""

    ceiling_m: float | None = None
    min_speed_mps: float | None = None
    link_range_m: float | None = None
    max_wind_mps: float | None = None
    flies_at_night: bool | None = None

    endurance_s: float | None = None
    climb_ceiling_m: float | None = None
    frontal_area_m2: float | None = None
    glide_ratio: float | None = None
    glide_sink_rate_mps: float | None = None
    debris_area_m2: float | None = None
    debris_radius_m: float | None = None
    breaks_up: bool | None = None
    dense_fragment_mass_kg: float | None = None
    dense_fragment_area_m2: float | None = None
    light_fragment_mass_kg: float | None = None
    light_fragment_area_m2: float | None = None

    has_parachute: bool | None = None
    parachute_min_sink_rate_mps: float | None = None
    parachute_opening_time_s: float | None = None
    parachute_debris_area_m2: float | None = None

    has_termination: bool | None = None
    termination_failure_probability: float | None = None
    termination_delay_s: float | None = None
    position_error_m: float | None = None
    height_margin_m: float | None = None
    termination_prevents_glide: bool | None = None
    termination_lowest_height_m: float | None = None
    termination_low_flight_time_s: float | None = None

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> Self:
        """Records made before designs had limits hold none."""
        return cls(**{field.name: (stored or {}).get(field.name) for field in fields(cls)})

    def unverified(self, aircraft_type: str) -> list[str]:
        """The names of the operating limits that this aircraft should have, and lacks."""
        return [name for name in operating_limits(aircraft_type) if getattr(self, name) is None]

    def in_words(self, aircraft_type: str) -> list[tuple[str, list[tuple[str, str]]]]:
        """Each group's title, with labels and values. An operating limit is listed even where it is lacking."""
        lacking = self.unverified(aircraft_type)

        def lines(group: Group) -> Iterator[tuple[str, str]]:
            for name in group.names:
                if (value := getattr(self, name)) is not None:
                    yield label(name), capfirst(stated(value))
                elif name in lacking:
                    yield label(name), "Not verified"

        return [(group.title, found) for group in GROUPS if (found := list(lines(group)))]

    def faults(self, airframe: Mapping[str, Any]) -> dict[str, str]:
        """Where these contradict the airframe or one another."""
        found = {
            opener: "Answer this, or leave out the figures that depend on it."
            for name, opener in OPENED_BY.items()
            if getattr(self, name) is not None and getattr(self, opener) is None
        }
        if _exceeds(self.min_speed_mps, airframe["cruise_speed_mps"]):
            found["min_speed_mps"] = "This cannot be higher than the cruise speed."
        if _exceeds(self.ceiling_m, self.climb_ceiling_m):
            found["climb_ceiling_m"] = "This cannot be lower than the ceiling."
        if self.glide_ratio == 0 and airframe["type"] in WINGED:
            found["glide_ratio"] = "An aircraft with wings glides, so this cannot be 0."
        least_m = math.sqrt(max(self.debris_area_m2 or 0, 0) / math.pi)
        if _exceeds(least_m, self.debris_radius_m):
            found["debris_radius_m"] = (
                f"To hold the debris area, this must be at least {show(least_m, 'up')} m."
            )
        for name in ("dense_fragment_mass_kg", "light_fragment_mass_kg"):
            if _exceeds(getattr(self, name), airframe["mtom_kg"]):
                found[name] = "A piece cannot weigh more than the aircraft."
        return found


def label(name: str) -> str:
    return capfirst(next(str(field.verbose_name) for field in LimitFields._meta.fields if field.name == name))


def _exceeds(value: float | None, limit: float | None) -> bool:
    return value is not None and limit is not None and value > limit
