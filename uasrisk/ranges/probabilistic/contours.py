"""The cells that hold a stated share of the impacts."""

import numpy as np
from scipy import ndimage

from uasrisk.ranges.probabilistic.grid import RIM, SIDE, Counts, Mask

FEWEST_OUTSIDE = 10
"""A contour is drawn only if at least this many samples are expected outside it."""

_SMOOTHING_CELLS = 1.5
_NO_NEIGHBOUR = 1e-9


def densest_cells(counts: Counts, share: float) -> Mask | None:
    """The densest cells that hold `share` of the impacts, or `None` if the sample cannot show them.

    Ranking cells by their own counts would flatter the contour: it would hold these samples, but not the next.
    So the level is set by the density that each impact gets from all the others.
    """
    samples = int(counts.sum())
    if round(samples * (1 - share), 6) < FEWEST_OUTSIDE:
        return None
    held = np.where(RIM, 0, counts.reshape(SIDE, SIDE))
    density = ndimage.gaussian_filter(held.astype(float), _SMOOTHING_CELLS, mode="constant")
    own = ndimage.gaussian_filter(np.ones((1, 1)), _SMOOTHING_CELLS, mode="constant").item()
    level = np.quantile(np.ravel(density - own), 1 - share, weights=counts, method="inverted_cdf")
    chosen: Mask = (density >= level) & ~RIM
    return chosen if level > _NO_NEIGHBOUR and held[chosen].sum() >= share * samples else None
