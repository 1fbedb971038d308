"""Smoothing to the size of the dispersion area (SORA Annex F 3.2 and 3.9.1)."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from uasrisk.geo.earth import Floats

GRID_SIZES_M = ((152.4, 200), (305, 400), (762, 1000), (1524, 2000), (3048, 4000), (6096, 5000))
"""Table 11: the greatest height above ground of each row, and its grid size. 2,500 ft is 762 m.

The second row is that of the SORA main body's Table 4, which is finer than Table 11's 500 m.
"""
LARGEST_GRID_M = 10_000


def grid_size_m(height_m: float) -> int:
    """Annex F Table 11."""
    return next((size for ceiling, size in GRID_SIZES_M if height_m <= ceiling), LARGEST_GRID_M)


def window_cells(grid_m: float, cell_m: float) -> int:
    """Whole cells along a window. A smaller window smooths less, so only the last quarter rounds up."""
    return max(1, int(grid_m / cell_m + 0.25))


def smoothed(people: Floats, areas_km2: Floats, rows: int, columns: int) -> Floats:
    """Each cell's density over the window centred on it. Ground with no area here takes no part.

    A window of an even size has no middle cell. Of those that are equally central, the densest counts.
    """
    total, area = _window_means(people, rows, columns), _window_means(areas_km2, rows, columns)
    # Running sums leave a trace of what they passed, which must not read as people or as ground.
    density = np.zeros_like(total)
    np.divide(
        total, area, out=density, where=(area > 1e-12 * areas_km2.max()) & (total > 1e-12 * people.max())
    )
    if rows % 2 == 0:
        density = np.maximum(density[:-1], density[1:])
    if columns % 2 == 0:
        density = np.maximum(density[:, :-1], density[:, 1:])
    return density


def _window_means(values: Floats, rows: int, columns: int) -> Floats:
    """The mean of each window that lies wholly within the array."""
    across = uniform_filter1d(values, columns, axis=1)[:, columns // 2 : values.shape[1] - (columns - 1) // 2]
    means: Floats = uniform_filter1d(across, rows, axis=0)[rows // 2 : values.shape[0] - (rows - 1) // 2]
    return means
