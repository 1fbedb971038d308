"""How obstacles that are scattered at random cut a critical area short (Annex F B.4.3).

The critical area is a rectangle `width_m` wide, and the obstacles are rectangles with one orientation. The
Minkowski area is linear in an obstacle's sides, so their means are enough and only the heading is integrated.
"""

import numpy as np

from uasrisk.sora._quadrature import against_nodes, gauss_legendre
from uasrisk.sora.glossary import M2_PER_KM2, Array, Numbers, formula


@formula
def minkowski_area(
    width_m: Numbers,
    length_m: Numbers,
    obstacle_width_m: Numbers,
    obstacle_length_m: Numbers,
    heading_deg: Numbers,
) -> Numbers:
    """The area, in m², in which an obstacle's centre must lie for it to touch the critical area."""
    w, x, a, b = width_m, length_m, obstacle_width_m, obstacle_length_m
    heading = np.radians(heading_deg)
    return (
        w * x + a * b + (w * a + x * b) * np.abs(np.sin(heading)) + (w * b + x * a) * np.abs(np.cos(heading))
    )


@formula
def probability_stopped(
    within_m: Numbers,
    width_m: Numbers,
    obstacles_per_km2: Numbers,
    obstacle_width_m: Numbers,
    obstacle_length_m: Numbers,
) -> Numbers:
    """Eq. 73: the chance that an obstacle stops the aircraft within this many metres."""
    met, weights = _obstacles_met(within_m, width_m, obstacles_per_km2, obstacle_width_m, obstacle_length_m)
    probability: Array = -np.expm1(-met) @ weights
    return np.minimum(probability, 1)


@formula
def mean_area(
    length_m: Numbers,
    width_m: Numbers,
    obstacles_per_km2: Numbers,
    obstacle_width_m: Numbers,
    obstacle_length_m: Numbers,
) -> Numbers:
    """Eq. 74, in m². The obstacles met grow in step with distance, so the integral over x is exact."""
    scene = (width_m, obstacles_per_km2, obstacle_width_m, obstacle_length_m)
    at_start, weights = _obstacles_met(0.0, *scene)
    on_the_way = _obstacles_met(length_m, *scene)[0] - at_start
    share_travelled = np.divide(
        -np.expm1(-on_the_way), on_the_way, out=np.ones_like(on_the_way), where=on_the_way > 0
    )
    share: Array = (np.exp(-at_start) * share_travelled) @ weights
    return width_m * length_m * np.minimum(share, 1)


def _obstacles_met(
    length_m: Numbers,
    width_m: Numbers,
    obstacles_per_km2: Numbers,
    obstacle_width_m: Numbers,
    obstacle_length_m: Numbers,
) -> tuple[Array, Array]:
    """The mean number of obstacles touched at each heading of a quarter turn, and the headings' weights."""
    nodes, weights = gauss_legendre(32)
    per_km2, w, x, a, b = against_nodes(
        obstacles_per_km2, width_m, length_m, obstacle_width_m, obstacle_length_m
    )
    return per_km2 / M2_PER_KM2 * minkowski_area(w, x, a, b, 90 * nodes), weights
