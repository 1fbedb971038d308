"""The four older models that the JARUS model grew from, for comparison only (Annex F B.2)."""

import numpy as np

from uasrisk.sora import jarus
from uasrisk.sora.glossary import GRAVITY_MPS2, Numbers, formula


@formula
def slide_distance(
    slide_speed_mps: Numbers, friction: Numbers, gravity_mps2: Numbers = GRAVITY_MPS2
) -> Numbers:
    """Eq. 61: the metres slid before coming to rest."""
    return slide_speed_mps**2 / (2 * friction * gravity_mps2)


@formula
def rcc_area(
    radius_m: Numbers,
    glide_distance_m: Numbers,
    slide_distance_m: Numbers,
    length_m: Numbers,
    person_radius_m: Numbers = jarus.PERSON_RADIUS_M,
) -> Numbers:
    """B.2.1, Range Commanders Council: a rectangle in m² that includes the aircraft's length."""
    return 2 * radius_m * (length_m + glide_distance_m + slide_distance_m + 2 * person_radius_m)


@formula
def rti_area(radius_m: Numbers, glide_distance_m: Numbers, slide_distance_m: Numbers) -> Numbers:
    """Eq. 60, Research Triangle Institute, in m². The slide runs to rest, as `slide_distance` gives it."""
    return jarus.swept_area(radius_m, glide_distance_m, slide_distance_m)


@formula
def faa_area(
    dimension_m: Numbers,
    glide_distance_m: Numbers,
    secondary_area_ratio: Numbers,
    person_radius_m: Numbers = jarus.PERSON_RADIUS_M,
) -> Numbers:
    """Eq. 62 to 64, in m²: the disc of scattered debris, and the part of the glide that lies outside it."""
    r_d = jarus.danger_radius(dimension_m, person_radius_m)
    r_f = jarus.danger_radius(dimension_m * np.sqrt(secondary_area_ratio), person_radius_m)
    d = glide_distance_m
    # Annex F prints the last term under this root without its square.
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = np.sqrt(np.maximum((2 * r_f * d) ** 2 - (r_f**2 + d**2 - r_d**2) ** 2, 0)) / (2 * d)
    u = np.select([d <= r_f - r_d, d**2 > r_f**2 - r_d**2], [0.0, r_d], np.minimum(crossing, r_d))

    def band(radius: Numbers) -> Numbers:
        """Half the area of a disc within `u` of its diameter."""
        return np.asarray(radius**2 * np.arcsin(u / radius) + u * np.sqrt(radius**2 - u**2))

    return np.asarray(np.pi * r_f**2 + 2 * u * d + band(r_d) - band(r_f))


@formula
def nawcad_area(radius_m: Numbers, glide_distance_m: Numbers, slide_distance_m: Numbers) -> Numbers:
    """B.2.4, in m². The slide is `jarus.reduced_slide_distance` from the whole horizontal speed (eq. 67)."""
    return 2 * radius_m * (glide_distance_m + slide_distance_m)
