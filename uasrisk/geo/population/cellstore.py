"""The rows of a table, kept in a scratch file and handed back block by block, so that memory stays flat."""

from collections import defaultdict
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.grid import BLOCK
from uasrisk.geo.population.lattice import Lattice
from uasrisk.inputs import InputError

ROW = np.dtype([("x", "f8"), ("y", "f8"), ("value", "f8"), ("line", "u4"), ("part", "u1")])
"""The parts of a cell add up, and each may be listed once."""
MENTION = 0
"""The part of a row that only shows that its cell is listed, such as one for another statistic."""
MAX_PARTS = 255
RUN_ROWS = 100_000


class CellStore:
    def __init__(self, scratch: IO[bytes]) -> None:
        self._file = scratch
        self.rows = 0
        self._runs: dict[tuple[int, int], dict[int, list[tuple[int, int]]]] = {}
        """Where the rows of each block and part start, and how many follow."""

    def add(self, rows: NDArray[Any]) -> None:
        self._file.write(rows.tobytes())
        self.rows += len(rows)

    def sort(self, lattice: Lattice) -> None:
        """Order each run of rows in place, by block and part."""
        for start in range(0, self.rows, RUN_ROWS):
            rows = self._read(start, RUN_ROWS)
            across, down = lattice.cells(rows["x"], rows["y"], rows["line"]) // BLOCK
            keys = (down * lattice.width + across) * (MAX_PARTS + 1) + rows["part"]
            order = np.argsort(keys, kind="stable")
            self._file.seek(start * ROW.itemsize)
            self._file.write(rows[order].tobytes())
            _, firsts, counts = np.unique(keys[order], return_index=True, return_counts=True)
            for first, count in zip(firsts.tolist(), counts.tolist(), strict=True):
                index = order[first]
                parts = self._runs.setdefault((int(across[index]), int(down[index])), defaultdict(list))
                parts[int(rows["part"][index])].append((start + first, count))

    def block(self, lattice: Lattice, window: Window, *, unlisted: float, mentioned: float) -> Floats:
        """The values of one of the grid's blocks. A cell that is only mentioned takes `mentioned`."""
        values = np.full(window.height * window.width, unlisted, dtype=float)
        has_value = np.zeros(len(values), dtype=bool)
        for part, runs in sorted(
            self._runs.get((window.col_off // BLOCK, window.row_off // BLOCK), {}).items()
        ):
            listed = np.zeros(len(values), dtype=bool)
            for run in runs:
                rows = self._read(*run)
                across, down = lattice.cells(rows["x"], rows["y"], rows["line"])
                cells = (down - window.row_off) * window.width + across - window.col_off
                if part == MENTION:
                    values[cells] = mentioned
                    continue
                _refuse_repeats(cells, listed, rows["line"])
                values[cells] = np.where(has_value[cells], values[cells], 0) + rows["value"]
                listed[cells] = has_value[cells] = True
        return values.reshape(window.height, window.width)

    def _read(self, start: int, count: int) -> NDArray[Any]:
        self._file.seek(start * ROW.itemsize)
        return np.frombuffer(self._file.read(count * ROW.itemsize), dtype=ROW)


def _refuse_repeats(cells: NDArray[np.int64], listed: NDArray[np.bool_], lines: NDArray[np.uint32]) -> None:
    repeated = np.ones(len(cells), dtype=bool)
    repeated[np.unique(cells, return_index=True)[1]] = False
    if (repeated := repeated | listed[cells]).any():
        raise InputError(
            f"Line {lines[np.argmax(repeated)]}",
            "An earlier row is for the same cell. If there is a row for each statistic or year, give only_rows",
        )
