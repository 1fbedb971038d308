"""The square grid on which impacts are counted, so that memory does not grow with the samples."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from uasrisk.geo import earth
from uasrisk.ranges.probabilistic.model import Model, Singles

SIDE = 256
CELLS = SIDE**2

Counts = NDArray[np.int64]
Mask = NDArray[np.bool_]

_MARGIN_CELLS = 8
_SMALLEST_CELL_M = 0.25

RIM = np.pad(np.zeros((SIDE - 2, SIDE - 2), bool), 1, constant_values=True)
"""The outermost cells, which also gather every impact beyond the grid."""


@dataclass(frozen=True)
class Grid:
    west_m: float
    south_m: float
    cell_m: float

    @classmethod
    def for_contours(cls, model: Model, greatest_share: float) -> Self:
        """As fine as can be: it leaves out failures of termination when they are too rare to shape a contour."""
        shaping = [m for m in model.modes if m.terminated or m.share > (1 - greatest_share) / 2]
        reach_m = min(max(model.reach_m(mode) for mode in shaping if mode.share), earth.MAX_REACH_M)
        low, high = model.places[:2].min(axis=1), model.places[:2].max(axis=1)
        span_m = float((high - low).max()) + 2 * reach_m
        cell_m = max(span_m / (SIDE - 2 * _MARGIN_CELLS), _SMALLEST_CELL_M)
        west_m, south_m = ((low + high) / 2 - cell_m * SIDE / 2).tolist()
        return cls(west_m, south_m, cell_m)

    def cells(self, east_m: Singles, north_m: Singles) -> NDArray[np.intp]:
        """Each position's cell, numbered in rows from the south-west."""
        column = np.floor((east_m - self.west_m) / self.cell_m).clip(0, SIDE - 1)
        row = np.floor((north_m - self.south_m) / self.cell_m).clip(0, SIDE - 1)
        cells: NDArray[np.intp] = (row * SIDE + column).astype(np.intp)
        return cells

    def wholly_within(self, area: BaseGeometry) -> Mask:
        """For each cell, whether every impact that it gathers is sure to be in the area."""
        steps = (np.arange(SIDE) + 0.5) * self.cell_m
        core = area.buffer(-self.cell_m)
        shapely.prepare(core)
        within = shapely.contains_xy(core, self.west_m + steps, self.south_m + steps[:, None])
        return np.ravel(within & ~RIM)

    def outline(self, chosen: Mask) -> BaseGeometry:
        """The ground under the chosen cells of a `SIDE` by `SIDE` mask."""
        row, column = np.nonzero(np.diff(chosen, prepend=False, append=False))
        runs = shapely.union_all(shapely.box(column[::2], row[::2], column[1::2], row[::2] + 1))
        return shapely.transform(runs.simplify(0), lambda xy: xy * self.cell_m + [self.west_m, self.south_m])
