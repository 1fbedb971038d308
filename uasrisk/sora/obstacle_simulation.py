"""Crashes among obstacles, simulated one by one (Annex F B.4.2)."""

from dataclasses import dataclass

import numpy as np

from uasrisk.inputs import InputError
from uasrisk.sora.glossary import M2_PER_KM2, Array, Numbers, formula
from uasrisk.sora.uncertainty import Normal, draw

_PAIRS_AT_ONCE = 250_000
"""Bounds the memory taken, however many crashes there are."""


@dataclass(frozen=True)
class ObstacleField:
    """Rectangles in a square of ground, each with its centre, its width along x and its length along y."""

    side_m: float
    x_m: Array
    y_m: Array
    width_m: Array
    length_m: Array

    def reach_m(self, width_m: float, length_m: float) -> float:
        """How far from a critical area's centre an obstacle's centre can be and still touch it."""
        largest = np.hypot(self.width_m, self.length_m).max(initial=0)
        return float(np.hypot(width_m, length_m) + largest) / 2


@formula
def scattered(
    obstacles_per_km2: float,
    obstacle_width_m: float,
    obstacle_length_m: float,
    *,
    obstacle_width_sd_m: float = 0.0,
    obstacle_length_sd_m: float = 0.0,
    side_m: float = 1000.0,
    seed: int | np.random.Generator = 0,
) -> ObstacleField:
    """Obstacles placed at random, and free to overlap, as eq. 73 assumes."""
    random = np.random.default_rng(seed)
    x_m, y_m = random.uniform(0, side_m, (2, round(obstacles_per_km2 * side_m**2 / M2_PER_KM2)))
    width, length = (
        Normal(obstacle_width_m, obstacle_width_sd_m),
        Normal(obstacle_length_m, obstacle_length_sd_m),
    )
    return _sized(side_m, x_m, y_m, width, length, random)


@formula
def in_rows(
    obstacles_per_km2: float,
    obstacle_width_m: float,
    obstacle_length_m: float,
    *,
    gap_m: float = 10.0,
    obstacle_width_sd_m: float = 0.0,
    obstacle_length_sd_m: float = 0.0,
    side_m: float = 1000.0,
    seed: int | np.random.Generator = 0,
) -> ObstacleField:
    """Houses `gap_m` apart along straight streets, which lie as close together as the density needs."""
    random = np.random.default_rng(seed)
    pitch_m = obstacle_width_m + gap_m
    rows_per_m = obstacles_per_km2 / M2_PER_KM2 * pitch_m
    if rows_per_m * obstacle_length_m > 1:
        raise InputError("obstacles_per_km2", "So many obstacles do not fit in rows with this gap")
    rows = np.arange(0.5, side_m * rows_per_m)[:, None]
    places = np.arange(np.ceil(side_m / pitch_m) if rows.size else 0)
    # Each row starts at a place of its own, so that the gaps do not line up into corridors.
    x_m, y_m = np.broadcast_arrays((places + random.random(rows.shape)) * pitch_m, rows / rows_per_m)
    inside = x_m < side_m
    width, length = (
        Normal(obstacle_width_m, obstacle_width_sd_m),
        Normal(obstacle_length_m, obstacle_length_sd_m),
    )
    return _sized(side_m, x_m[inside], y_m[inside], width, length, random)


@formula
def simulate(
    field: ObstacleField,
    width_m: float,
    length_m: float,
    *,
    crashes: int = 10_000,
    seed: int | np.random.Generator = 1,
) -> Array:
    """The metres that each of many random crashes covers: `length_m` if nothing stops it.

    Crashes keep clear of the field's edge, beyond which obstacles would be missing.
    """
    if crashes < 1:
        raise InputError("crashes", "Input should be 1 or more")
    margin_m = field.reach_m(width_m, length_m)
    if 2 * margin_m >= field.side_m:
        raise InputError("length_m", f"This critical area needs a field over {2 * margin_m:.0f} m across")
    random = np.random.default_rng(seed)
    x_m, y_m = random.uniform(margin_m, field.side_m - margin_m, (2, crashes))
    return np.asarray(distance_covered(field, x_m, y_m, random.uniform(0, 360, crashes), width_m, length_m))


@formula
def distance_covered(
    field: ObstacleField, x_m: Numbers, y_m: Numbers, heading_deg: Numbers, width_m: float, length_m: float
) -> Numbers:
    """The metres covered before the first obstacle, by areas with these centres and compass headings."""
    from scipy.spatial import KDTree

    x, y, heading = np.broadcast_arrays(x_m, y_m, np.radians(heading_deg))
    centres = np.column_stack([x.ravel(), y.ravel()])
    east, north = np.sin(heading.ravel()), np.cos(heading.ravel())
    covered = np.full(x.size, length_m)

    reach_m = field.reach_m(width_m, length_m)
    obstacles = KDTree(np.column_stack([field.x_m, field.y_m]))
    pairs_each = field.x_m.size * np.pi * (reach_m / field.side_m) ** 2
    batch = int(_PAIRS_AT_ONCE / (1 + pairs_each)) + 1
    for first in range(0, x.size, batch):
        nearby = KDTree(centres[first : first + batch], balanced_tree=False)
        pairs = nearby.sparse_distance_matrix(obstacles, reach_m, output_type="ndarray")
        crash, obstacle = pairs["i"] + first, pairs["j"]
        contact = _first_contact(
            offset=(field.x_m[obstacle] - centres[crash, 0], field.y_m[obstacle] - centres[crash, 1]),
            half_size=(field.width_m[obstacle] / 2, field.length_m[obstacle] / 2),
            direction=(east[crash], north[crash]),
            half_span=width_m / 2,
            start=-length_m / 2,
        )
        np.minimum.at(covered, crash, contact)
    return covered.reshape(x.shape)


@formula
def share_stopped(covered_m: Array, within_m: Numbers, length_m: float) -> Numbers:
    """The simulation's estimate of eq. 73, from the distances that `simulate` gives."""
    stopped_m = np.sort(covered_m[covered_m < length_m])
    return np.asarray(np.searchsorted(stopped_m, within_m, side="right") / covered_m.size)


def _first_contact(
    *,
    offset: tuple[Array, Array],
    half_size: tuple[Array, Array],
    direction: tuple[Array, Array],
    half_span: float,
    start: float,
) -> Array:
    """How far a wing moves from `start` before it touches a rectangle; infinity if it never does.

    Two convex shapes touch just when their shadows overlap on the normal of every side. That is four axes:
    across the path, where nothing moves, and three on which the overlap lasts for an interval of the path.
    """
    (x, y), (half_x, half_y), (east, north) = offset, half_size, direction
    # A heading exactly along an axis would divide by zero; a vanishing tilt gives the right limit.
    east, north = (np.where(np.abs(part) < 1e-100, 1e-100, part) for part in direction)
    share_x, share_y = np.abs(east), np.abs(north)
    in_line = np.abs(x * north - y * east) <= half_span + half_x * share_y + half_y * share_x
    middles = np.array([x * east + y * north, x / east, y / north])
    halves = np.array(
        [
            half_x * share_x + half_y * share_y,
            (half_x + half_span * share_y) / share_x,
            (half_y + half_span * share_x) / share_y,
        ]
    )
    enters, leaves = np.maximum((middles - halves).max(axis=0), start), (middles + halves).min(axis=0)
    return np.where(in_line & (enters <= leaves), enters - start, np.inf)


def _sized(
    side_m: float, x_m: Array, y_m: Array, width: Normal, length: Normal, random: np.random.Generator
) -> ObstacleField:
    widths_m = draw("obstacle_width_m", width, x_m.size, random)
    return ObstacleField(side_m, x_m, y_m, widths_m, draw("obstacle_length_m", length, x_m.size, random))
