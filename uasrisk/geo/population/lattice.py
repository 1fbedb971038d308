"""The square cells that a table's coordinates stand for, even when these were rounded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from affine import Affine
from numpy.typing import NDArray

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError

_OFF_GRID = 0.05
_MOST_OFF_GRID = 0.4
"""Shares of a cell: how far a point may stray, and how far when rounding explains that."""
_JITTER_M = 2.01
_METRES_PER_DEGREE = 111_320


@dataclass(frozen=True)
class Lattice:
    size: float
    x: float
    y: float
    """The point that stands for the top left cell."""
    width: int
    height: int
    is_centre: bool = False
    tolerance: float = _OFF_GRID

    @classmethod
    def around(cls, low: Floats, high: Floats, size: float) -> Self:
        """From the least and the greatest x and y."""
        width, height = (round(span / size) + 1 for span in (high - low).tolist())
        return cls(size, float(low[0]), float(low[1] + (height - 1) * size), width, height)

    def grid(self, wkt: str) -> Grid:
        shift = self.size / 2 if self.is_centre else 0
        transform = Affine(self.size, 0, self.x - shift, 0, -self.size, self.y - shift + self.size)
        return Grid(wkt, transform, self.width, self.height)

    def cells(self, x: Floats, y: Floats, lines: NDArray[np.uint32]) -> NDArray[np.int64]:
        """The columns of these points, and their rows."""
        places = np.array([x - self.x, self.y - y]) / self.size
        cells = np.round(places)
        astray = (
            (np.abs(places - cells) > self.tolerance) | (cells < 0) | (cells >= [[self.width], [self.height]])
        )
        if astray.any():
            line = lines[np.argmax(astray.any(axis=0))]
            raise InputError(f"Line {line}", f"The cell is off a grid of size {self.size:g}")
        return cells.astype(np.int64)


def fit(axes: Sequence[Floats], options: ImportOptions, *, in_degrees: bool) -> Lattice:
    """`axes` are the distinct x and the distinct y, each in rising order."""
    rounding = _last_decimal(np.concatenate(axes))
    jitter = _JITTER_M / _METRES_PER_DEGREE if in_degrees else _JITTER_M
    guess = options.cell_size or _spacing(axes, rounding, jitter)
    if max(np.ptp(axis) for axis in axes) > 1e9 * guess:
        raise InputError("cell_size", f"Cells of size {guess:g} are too small for these coordinates")
    size = _refined(axes, guess)
    if options.cell_size and abs(size / guess - 1) > 0.01:
        size = guess
    if _spread(axes, size) <= 1e-6 * size:
        size, is_exact, tolerance = float(f"{size:.9g}"), True, _OFF_GRID
    else:
        rounding = rounding if rounding <= size / 2 else 0
        round_size = _round_size(axes, size, rounding, in_degrees)
        size, is_exact = round_size or size, bool(round_size)
        tolerance = min(max(rounding / size, _OFF_GRID), _MOST_OFF_GRID)
    low = np.array([np.median(_origins(axis, size)) for axis in axes])
    high = low + [size * _steps(axis, size)[-1] for axis in axes]
    is_centre = (
        options.anchor == "centre" if options.anchor else _shows_centres(low, size, is_exact, tolerance)
    )
    return replace(Lattice.around(low, high, size), is_centre=is_centre, tolerance=tolerance)


def _last_decimal(values: Floats) -> float:
    """The step to which the values may have been rounded."""
    return next((10.0**-places for places in range(10) if (values.round(places) == values).all()), 0)


def _spacing(axes: Sequence[Floats], rounding: float, jitter: float) -> float:
    """The usual gap between neighbours, which must be the same along both axes."""
    usual = []
    for gaps in map(np.diff, axes):
        wide = gaps[gaps > jitter]
        # Coordinates that came through a conversion can differ by a metre within one column of cells.
        kept = wide if len(wide) and wide.min() >= 10 * jitter else gaps
        if len(kept):
            least = kept.min()
            usual.append(float(kept[kept < 1.1 * least + (rounding if least > 1.5 * rounding else 0)].mean()))
    if not usual or max(usual) > 1.15 * min(usual):
        raise InputError("cell_size", "The rows' spacing does not show the size of a square cell. Give it")
    return float(np.mean(usual))


def _refined(axes: Sequence[Floats], size: float) -> float:
    """Short gaps tell the size well enough to count the cells in longer ones, and so on up."""
    gaps = np.concatenate([np.diff(axis) for axis in axes])
    for doubling in range(1, 31):
        short = gaps[gaps < size * (2**doubling + 0.5)]
        if steps := np.round(short / size).sum():
            size = float(short.sum() / steps)
    # Least squares, with one slope for both axes.
    counted = np.concatenate([(each := _steps(axis, size)) - each.mean() for axis in axes])
    measured = np.concatenate([axis - axis.mean() for axis in axes])
    return float(counted @ measured / (counted @ counted)) if counted.any() else size


def _round_size(axes: Sequence[Floats], size: float, rounding: float, in_degrees: bool) -> float | None:
    """Whole seconds of arc, or a number of few digits, if that fits as well as rounding allows."""
    seconds = [round(size * 3600) / 3600] if in_degrees else []
    allowed = 1.001 * max(rounding, 1.5 * _spread(axes, size))
    near = (each for each in [*seconds, float(f"{size:.2g}")] if abs(each / size - 1) < 0.02)
    return next((each for each in near if _spread(axes, each) <= allowed), None)


def _shows_centres(origin: Floats, size: float, is_exact: bool, tolerance: float) -> bool:
    """A grid's lines are whole multiples of its size, which only an exact size can show."""
    off_line = np.abs(origin / size - np.round(origin / size))
    tolerance = min(tolerance, 0.2)
    if is_exact and (off_line >= 0.5 - tolerance).all():
        return True
    if (
        is_exact and (off_line <= tolerance).all() and size >= 1
    ):  # Degrees often centre cells on round numbers.
        return False
    raise InputError("anchor", "Say whether x and y give a cell's lower-left corner or its centre")


def _steps(axis: Floats, size: float) -> Floats:
    return np.concatenate([[0], np.round(np.diff(axis) / size).cumsum()])


def _origins(axis: Floats, size: float) -> Floats:
    """Where each value puts the first cell."""
    return axis - size * _steps(axis, size)


def _spread(axes: Sequence[Floats], size: float) -> float:
    return max(float(np.ptp(_origins(axis, size))) for axis in axes)
