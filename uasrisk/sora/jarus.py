"""The JARUS critical area model: the ground swept by a glide and the slide after it (Annex F B.3)."""

from typing import NamedTuple

import numpy as np

from uasrisk.sora.glossary import Numbers, formula, same_shape
from uasrisk.sora.parameters import ParameterSetName, parameter_set

CRUISE_ANGLE_DEG = 35.0
NON_LETHAL_ENERGY_J = 290.0
PERSON_HEIGHT_M = 1.8
PERSON_RADIUS_M = 0.3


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


class Crash(NamedTuple):
    """A critical area and the values that it was made from, all of one shape."""

    critical_area_m2: Numbers
    swept_area_m2: Numbers
    """Before the obstacle factor."""
    radius_m: Numbers
    glide_distance_m: Numbers
    slide_speed_mps: Numbers
    non_lethal_speed_mps: Numbers
    slide_distance_m: Numbers
    friction: Numbers
    restitution: Numbers
    gravity_mps2: Numbers
    end_disc_share: Numbers
    obstacle_factor: Numbers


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

    radius_m = danger_radius(dimension_m, person_radius_m)
    glide_m = glide_distance(angle_deg, person_height_m)
    # Small factors are multiplied first, so that a long array of speeds is walked only once.
    slide_mps = speed_mps * (restitution * horizontal_speed(1.0, angle_deg))
    safe_mps = non_lethal_speed(mass_kg, non_lethal_energy_j)
    slides = dimension_m > constants.no_slide_up_to_m
    slide_m = reduced_slide_distance(slide_mps, safe_mps, friction, gravity_mps2) * slides
    swept_m2 = swept_area(radius_m, glide_m, slide_m, end_disc_share)
    working = (radius_m, glide_m, slide_mps, safe_mps, slide_m)
    used = (friction, restitution, gravity_mps2, end_disc_share, obstacle_factor)
    return Crash(*same_shape(swept_m2 * obstacle_factor, swept_m2, *working, *used))
