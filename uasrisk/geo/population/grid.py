"""A lattice of cells in some coordinate system: where a position falls on it, and how large its cells are."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from affine import Affine
from numpy.typing import ArrayLike
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from rasterio.windows import Window
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from uasrisk.geo.earth import Floats, geocentric, wrap
from uasrisk.inputs import InputError

BLOCK = 1024
"""Cells along the side of the largest square that is held in memory at once."""

_EDGE_DEGREES = 0.005
_SEAM_M = 200_000
_LATTICE_M = 20_000
_MAX_LATTICE = 129


class _Projection(NamedTuple):
    forward: Transformer
    is_geographic: bool
    unit_m: float


@lru_cache(maxsize=32)
def _projection(wkt: str) -> _Projection:
    # PROJ would open the files that these keywords name.
    if any(word in wkt.lower() for word in ("grids", "parameterfile", "init=", "file=", "model=")):
        raise InputError("crs", "The coordinate system refers to other files. Give its EPSG code instead")
    try:
        crs = CRS.from_wkt(wkt)
        if not (crs.is_geographic or crs.is_projected):
            raise InputError("crs", "The coordinate system is no map of the Earth. Give the right EPSG code")
        forward = Transformer.from_crs("EPSG:4326", crs, always_xy=True)
    except ProjError:
        raise InputError("crs", "The coordinate system cannot be converted to WGS 84") from None
    unit = crs.axis_info[0].unit_conversion_factor
    return _Projection(forward, crs.is_geographic, unit * 6_371_000 if crs.is_geographic else unit)


@dataclass(frozen=True)
class Grid:
    """Cell coordinates are (column, row), and the first cell spans 0 to 1 in both."""

    wkt: str
    transform: Affine
    width: int
    height: int

    def __post_init__(self) -> None:
        _projection(self.wkt)

    def to_cells(self, lon: Floats, lat: Floats) -> Floats:
        """Cell coordinates along a new last axis. They are not finite where the projection fails."""
        x, y = self._project(lon, lat)
        if _projection(self.wkt).is_geographic:
            x = (x - self._west) % 360 + self._west
        return self._from_map(x, y)

    def to_lonlat(self, column: ArrayLike, row: ArrayLike) -> tuple[Floats, Floats]:
        x, y = _apply(self.transform, np.asarray(column, float), np.asarray(row, float))
        lon, lat = _projection(self.wkt).forward.transform(x, y, direction="INVERSE")
        return np.asarray(lon), np.asarray(lat)

    def place(self, polygon: Polygon) -> BaseGeometry | None:
        """An area in cell coordinates, or `None` when the projection cannot show it in one piece."""
        projection = _projection(self.wkt)
        on_map = shapely.transform(
            polygon.segmentize(_EDGE_DEGREES), lambda points: np.column_stack(self._project(*points.T))
        )
        outline = shapely.get_coordinates(on_map.exterior)
        if (
            not np.isfinite(outline).all()
            or np.abs(np.diff(outline, axis=0)).max() * projection.unit_m > _SEAM_M
        ):
            return None
        whole = wrap(on_map, self._west) if projection.is_geographic else on_map
        return shapely.transform(whole, lambda points: self._from_map(*points.T))

    def blocks(self, area: BaseGeometry | None = None) -> Iterator[Window]:
        """Windows that cover the grid, or the part of it within the bounds of an area in cell coordinates."""
        left, top, right, bottom = (0, 0, self.width, self.height) if area is None else area.bounds
        right, bottom = min(math.ceil(right), self.width), min(math.ceil(bottom), self.height)
        for row in range(max(math.floor(top), 0), bottom, BLOCK):
            for column in range(max(math.floor(left), 0), right, BLOCK):
                yield Window(column, row, min(BLOCK, right - column), min(BLOCK, bottom - row))

    def cell_sides_m(self, column: float, row: float) -> tuple[float, float]:
        """The true width of the cell at a place, and its height square to that. NaN off the Earth."""
        across, down = self._sides(np.array(column), np.array(row))
        width = float(np.linalg.norm(across))
        return width, float(np.linalg.norm(np.cross(across, down))) / width if width else math.nan

    def cell_areas_km2(self, window: Window, shape: tuple[int, int] | None = None) -> Floats:
        """True areas on the ellipsoid, for each cell of a window or for `shape` points spread over it.

        They change slowly, so they are worked out every 20 km and interpolated.
        """
        cell_m = math.sqrt(abs(self.transform.determinant)) * _projection(self.wkt).unit_m
        height, width = shape or (window.height, window.width)
        rows, by_row = _lattice(window.row_off, window.height, height, cell_m)
        columns, by_column = _lattice(window.col_off, window.width, width, cell_m)
        areas = np.linalg.norm(np.cross(*self._sides(*np.meshgrid(columns, rows))), axis=-1) / 1e6
        # The corners of a world map lie off the Earth.
        on_earth = areas > 0
        areas[~on_earth] = np.median(areas[on_earth]) if on_earth.any() else cell_m**2 / 1e6
        interpolated: Floats = np.einsum(
            "rj,jc->rc", np.einsum("ri,ij->rj", by_row, areas), by_column.T.copy()
        )
        return interpolated

    @property
    def _west(self) -> float:
        matrix = self.transform
        return float(matrix.c + min(0, matrix.a * self.width) + min(0, matrix.b * self.height))

    def _project(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        x, y = _projection(self.wkt).forward.transform(lon, lat)
        return np.where(np.isfinite(x), x, np.nan), np.where(np.isfinite(y), y, np.nan)

    def _from_map(self, x: Floats, y: Floats) -> Floats:
        return np.stack(_apply(~self.transform, x, y), axis=-1)

    def _sides(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        """The two sides of the cells centred on these places, as vectors in space."""
        with np.errstate(invalid="ignore"):
            left, right, top, bottom = (
                geocentric(*self.to_lonlat(column + across, row + down))
                for across, down in ((-0.25, 0), (0.25, 0), (0, -0.25), (0, 0.25))
            )
        return 2 * (right - left), 2 * (bottom - top)


def _apply(matrix: Affine, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    return matrix.a * x + matrix.b * y + matrix.c, matrix.d * x + matrix.e * y + matrix.f


def _lattice(start: int, cells: int, points: int, cell_m: float) -> tuple[Floats, Floats]:
    """Nodes along one side of a window, and the weight of each at each of `points` places along it."""
    count = min(cells, _MAX_LATTICE, 2 + int(cells * cell_m / _LATTICE_M))
    nodes = start + np.linspace(0.5, cells - 0.5, count)
    places = start + (np.arange(points) + 0.5) * cells / points
    return nodes, np.column_stack([np.interp(places, nodes, unit) for unit in np.eye(count)])
