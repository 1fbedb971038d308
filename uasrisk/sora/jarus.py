"""The JARUS critical area model: the ground swept by a glide and the slide after it (Annex F B.3)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uasrisk.sora.glossary import Array, Numbers, formula
from uasrisk.sora.parameters import ParameterSetName, parameter_set

CRUISE_ANGLE_DEG = 35.0
NON_LETHAL_ENERGY_J = 290.0
PERSON_HEIGHT_M = 1.8
PERSON_RADIUS_M = 0.3

_BLOCK = 32_768
"""Values at a time, so that each step finds the last one's in the processor's cache."""


@formula
def glide_angle(glide_ratio: Numbers) -> Numbers:
    """The angle to the ground, in degrees, of a glide that covers this many metres for each metre lost."""
    return np.degrees(np.arctan2(1, glide_ratio))


@formula
def horizontal_speed(speed_mps: Numbers, angle_deg: Numbers) -> Numbers:
    """Eq. 57, in m/s."""
    return speed_mps * np.cos(np.radians(angle_deg))


@formula
def glide_distance(angle_deg: Numbers, person_height_m: Numbers = PERSON_HEIGHT_M) -> Numbers:
    """Eq. 58: the metres flown below head height."""
    return np.where(angle_deg == 90, 0.0, person_height_m / np.tan(np.radians(angle_deg)))


@formula
def danger_radius(dimension_m: Numbers, person_radius_m: Numbers = PERSON_RADIUS_M) -> Numbers:
    """Eq. 59: how near, in metres, the aircraft's centre must pass to touch a person."""
    return person_radius_m + dimension_m / 2


@formula
def non_lethal_speed(mass_kg: Numbers, non_lethal_energy_j: Numbers = NON_LETHAL_ENERGY_J) -> Numbers:
    """Eq. 65 and 70: the speed, in m/s, below which a sliding aircraft is taken not to kill."""
    return np.sqrt(2 * non_lethal_energy_j / mass_kg)


@formula
def time_to_safe_speed(
    slide_speed_mps: Numbers, non_lethal_speed_mps: Numbers, friction: Numbers, gravity_mps2: Numbers
) -> Numbers:
    """Eq. 66 and 71, in seconds; 0 for a slide that starts slowly enough."""
    return np.maximum(slide_speed_mps - non_lethal_speed_mps, 0) / (friction * gravity_mps2)


@formula
def reduced_slide_distance(
    slide_speed_mps: Numbers, non_lethal_speed_mps: Numbers, friction: Numbers, gravity_mps2: Numbers
) -> Numbers:
    """Eq. 67 and 72 with the time of eq. 71 put in: the metres of slide that are lethal."""
    return np.maximum(slide_speed_mps**2 - non_lethal_speed_mps**2, 0) / (2 * friction * gravity_mps2)


@formula
def swept_area(
    radius_m: Numbers, glide_distance_m: Numbers, slide_distance_m: Numbers, end_disc_share: Numbers = 1.0
) -> Numbers:
    """Eq. 60 and 69: a strip with rounded ends, in m²."""
    return (slide_distance_m + glide_distance_m) * (2 * radius_m) + end_disc_share * np.pi * radius_m**2


@formula
def harmless_slide_speed_limit(
    mass_kg: Numbers,
    restitution: Numbers,
    angle_deg: Numbers = CRUISE_ANGLE_DEG,
    non_lethal_energy_j: Numbers = NON_LETHAL_ENERGY_J,
    transfer_share: Numbers = 0.5,
) -> Numbers:
    """Eq. 56: the highest impact speed, in m/s, that justifies leaving a small aircraft's slide out."""
    tolerated_mps = non_lethal_speed(mass_kg, non_lethal_energy_j / transfer_share)
    with np.errstate(divide="ignore"):
        return tolerated_mps / (restitution * np.cos(np.radians(angle_deg)))


class Parts(NamedTuple):
    """The results of a `Crash` that follow its speed."""

    critical_area_m2: Numbers
    slide_area_m2: Numbers
    slide_distance_m: Numbers
    time_to_safe_speed_s: Numbers


@dataclass(frozen=True, kw_only=True)
class Crash:
    """One crash, or an array of them. Each result is worked out when it is first read.

    Those that follow the speed are worked out in place, since copying a long array costs more than the arithmetic.
    """

    speed_mps: Numbers
    angle_deg: Numbers
    radius_m: Numbers
    glide_distance_m: Numbers
    non_lethal_speed_mps: Numbers
    slide_counts: Numbers
    """1, or 0 for an aircraft so small that its slide is taken to be harmless."""
    friction: Numbers
    restitution: Numbers
    gravity_mps2: Numbers
    end_disc_share: Numbers
    obstacle_factor: Numbers

    @cached_property
    def slide_speed_mps(self) -> Numbers:
        return self.restitution * horizontal_speed(self.speed_mps, self.angle_deg)

    @cached_property
    def slide_distance_m(self) -> Numbers:
        """`reduced_slide_distance` of the slide speed, where the slide counts."""
        return _distance(self.time_to_safe_speed_s, *self._distance_terms)

    @cached_property
    def time_to_safe_speed_s(self) -> Numbers:
        """`time_to_safe_speed` of the slide speed, whether or not the slide counts."""
        return _time(self.speed_mps, *self._time_terms)

    @cached_property
    def swept_area_m2(self) -> Numbers:
        """Before the obstacle factor."""
        return swept_area(self.radius_m, self.glide_distance_m, self.slide_distance_m, self.end_disc_share)

    @cached_property
    def critical_area_m2(self) -> Numbers:
        """`obstacle_factor × swept_area_m2`."""
        return _area(self.speed_mps, *self._area_terms)

    @cached_property
    def glide_area_m2(self) -> Numbers:
        """The glide's part of the critical area: its strip, and half of the ends, or all if no slide counts."""
        return self._area_without_slide_m2(self.end_disc_share * (1 - self.slide_counts / 2))

    @cached_property
    def slide_area_m2(self) -> Numbers:
        """The rest of the critical area."""
        return self.critical_area_m2 - self.glide_area_m2

    def parts(self) -> Parts:
        """Those four attributes, to within rounding. For many speeds it is quicker, as it works in blocks."""
        terms = (*self._time_terms, *self._distance_terms, *self._area_terms, self.glide_area_m2)
        if np.ndim(self.speed_mps) != 1 or any(map(np.ndim, terms)):
            return Parts(*(getattr(self, name) for name in Parts._fields))
        speeds = np.asarray(self.speed_mps)
        strip_m = self.obstacle_factor * 2 * self.radius_m
        end_m2 = self._area_without_slide_m2(self.end_disc_share) - self.glide_area_m2
        results = np.empty(
            (len(Parts._fields), speeds.size)
        )  # One allocation, which the next call can reuse.
        for start in range(0, speeds.size, _BLOCK):
            area_m2, slide_m2, slide_m, time_s = results[:, start : start + _BLOCK]
            _time(speeds[start : start + _BLOCK], *self._time_terms, out=time_s)
            np.multiply(_distance(time_s, *self._distance_terms, out=slide_m), strip_m, out=slide_m2)
            slide_m2 += end_m2
            np.add(slide_m2, self.glide_area_m2, out=area_m2)
        return Parts(*results)

    @cached_property
    def _time_terms(self) -> tuple[Numbers, Numbers]:
        braking_mps2 = self.friction * self.gravity_mps2
        kept_share = self.restitution * horizontal_speed(1.0, self.angle_deg)
        return kept_share / braking_mps2, self.non_lethal_speed_mps / braking_mps2

    @cached_property
    def _distance_terms(self) -> tuple[Numbers, Numbers]:
        half_braking_mps2 = self.friction * self.gravity_mps2 / 2
        return self.slide_counts * half_braking_mps2, self.slide_counts * self.non_lethal_speed_mps

    @cached_property
    def _area_terms(self) -> tuple[Numbers, Numbers, Numbers]:
        no_slide_m2 = self._area_without_slide_m2(self.end_disc_share)
        per_speed_squared = (
            self.obstacle_factor * self.slide_counts * self.radius_m / (self.friction * self.gravity_mps2)
        )
        a = per_speed_squared * (self.restitution * horizontal_speed(1.0, self.angle_deg)) ** 2
        return a, no_slide_m2 - per_speed_squared * self.non_lethal_speed_mps**2, no_slide_m2

    def _area_without_slide_m2(self, end_disc_share: Numbers) -> Numbers:
        return self.obstacle_factor * swept_area(self.radius_m, self.glide_distance_m, 0.0, end_disc_share)


def _time(speed: Numbers, a: Numbers, b: Numbers, out: Array | None = None) -> Numbers:
    """a v − b, and at least 0."""
    time = np.multiply(speed, a, out=_room_for(speed, a, b) if out is None else out)
    time -= b
    return _at_least(time, 0.0)


def _distance(time: Numbers, a: Numbers, b: Numbers, out: Array | None = None) -> Numbers:
    """(a t + b) t: the mean of the slide's first and last speeds, for as long as it lasts."""
    distance = np.multiply(time, a, out=_room_for(time, a, b) if out is None else out)
    distance += b
    distance *= time
    return distance[()]


def _area(speed: Numbers, a: Numbers, b: Numbers, least: Numbers) -> Numbers:
    """a v² + b, and at least the area with no slide."""
    area = np.square(speed, out=_room_for(speed, a, b))
    area *= a
    area += b
    return _at_least(area, least)


def _room_for(*terms: Numbers) -> Array:
    return np.empty(np.broadcast(*terms).shape)


def _at_least(values: Array, least: Numbers) -> Numbers:
    """`np.maximum` in place. Against one number, `clip` takes a third of its time."""
    return values.clip(least, np.inf, out=values)[()]


@formula
def crash(
    dimension_m: Numbers,
    mass_kg: Numbers,
    speed_mps: Numbers,
    angle_deg: Numbers = CRUISE_ANGLE_DEG,
    *,
    parameters: ParameterSetName = "jarus",
    friction: Numbers | None = None,
    restitution: Numbers | None = None,
    gravity_mps2: Numbers | None = None,
    end_disc_share: Numbers | None = None,
    obstacle_factor: Numbers | None = None,
    non_lethal_energy_j: Numbers = NON_LETHAL_ENERGY_J,
    person_height_m: Numbers = PERSON_HEIGHT_M,
    person_radius_m: Numbers = PERSON_RADIUS_M,
) -> Crash:
    """The steps of Annex F 1.8. A constant left as `None` comes from the parameter set."""
    constants = parameter_set(parameters)
    if friction is None:
        friction = constants.friction
    if restitution is None:
        restitution = constants.restitution_at(angle_deg)
    if gravity_mps2 is None:
        gravity_mps2 = constants.gravity_mps2
    if end_disc_share is None:
        end_disc_share = constants.end_disc_share_for(dimension_m)
    if obstacle_factor is None:
        obstacle_factor = constants.obstacle_factor_for(dimension_m)

    return Crash(
        speed_mps=speed_mps,
        angle_deg=angle_deg,
        radius_m=danger_radius(dimension_m, person_radius_m),
        glide_distance_m=glide_distance(angle_deg, person_height_m),
        non_lethal_speed_mps=non_lethal_speed(mass_kg, non_lethal_energy_j),
        slide_counts=np.where(dimension_m > constants.no_slide_up_to_m, 1.0, 0.0),
        friction=friction,
        restitution=restitution,
        gravity_mps2=gravity_mps2,
        end_disc_share=end_disc_share,
        obstacle_factor=obstacle_factor,
    )
