"""Spreads each polygon's people evenly over it, onto a grid."""

import math
from functools import partial

import numpy as np
import shapely
from affine import Affine
from numpy.typing import ArrayLike, NDArray
from pyproj import CRS, Transformer
from rasterio.windows import Window

from uasrisk.geo.earth import Floats, centre
from uasrisk.geo.population.coverage import coverage
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.meaning import settle
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.polygonfiles import Features
from uasrisk.geo.population.source import Source, check_values, withheld_notes, withhold
from uasrisk.inputs import InputError
from uasrisk.text import label

CELL_SIZE_M = 50
"""A quarter of the finest smoothing grid, so that gridding blurs much less than smoothing does."""

_SLIVER = 0.01
_AREAS = (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON)


def rasterise(features: Features, options: ImportOptions) -> Source:
    notes = [f"The values are those of field “{label(features.field)}”, spread evenly over each polygon."]
    values, meant = features.values.copy(), settle(features.field, options)
    notes += withheld_notes("Polygons", withhold(values, options), options)
    check_values(values, lambda index: f"Feature {index + 1}")
    _require(np.isin(shapely.get_type_id(features.geometries), _AREAS), "This is not a polygon")
    _require(
        np.isfinite(shapely.bounds(features.geometries)).all(axis=1), "The polygon has no usable corners"
    )
    outlines = features.geometries.copy()
    broken = ~shapely.is_valid(outlines)
    if broken.any():
        outlines[broken] = shapely.make_valid(outlines[broken], method="structure", keep_collapsed=False)
        notes.append(f"Outlines that cross themselves were repaired: there are {broken.sum():,}.")
    _require(shapely.area(outlines) > 0, "The polygon has no area")
    outlines, wkt = _equal_area(outlines, features.wkt)

    size = options.cell_size or CELL_SIZE_M
    if size < 1:
        raise InputError("cell_size", "The grid for polygons must have cells of 1 m or more")
    west, south, east, north = shapely.total_bounds(outlines)
    width, height = math.ceil((east - west) / size), math.ceil((north - south) / size)
    grid = Grid(wkt, Affine(size, 0, west, 0, -size, north), width, height)
    in_cells = shapely.transform(outlines, lambda points: (points - (west, north)) / (size, -size))
    # The value of a whole cell within each polygon.
    rates = values / shapely.area(in_cells) if meant.values == "counts" else values
    read = partial(_spread, shapely.STRtree(in_cells), rates, options)
    people = values if meant.values == "counts" else values * shapely.area(outlines) / 1e6
    source = Source(features.format, grid, meant.values, read, notes, float(np.nansum(people)), features.wkt)
    return source.meaning(meant)


def _require(holds: ArrayLike, reason: str) -> None:
    if not np.all(holds):
        raise InputError(f"Feature {np.argmin(holds) + 1}", reason)


def _equal_area(polygons: NDArray[np.object_], wkt: str) -> tuple[NDArray[np.object_], str]:
    """The polygons on an equal-area plane around their middle, and that plane."""
    own = Grid(wkt, Affine.identity(), 1, 1)
    outlines = shapely.transform(polygons, lambda points: np.column_stack(own.to_lonlat(*points.T)))
    boxes = shapely.bounds(outlines)
    _require(
        (np.abs(boxes) <= (360, 90, 360, 90)).all(axis=1),
        "The polygon lies off the Earth. Check the coordinate system",
    )
    lon, lat = centre(shapely.LineString(boxes.reshape(-1, 2)))
    plane = CRS.from_dict({"proj": "laea", "lon_0": round(lon, 2), "lat_0": round(lat, 2), "datum": "WGS84"})
    project = Transformer.from_crs(wkt, plane, always_xy=True).transform
    # Long edges are straight in the file's own system, and would otherwise cut corners on the plane.
    extent = np.ptp(shapely.total_bounds(polygons).reshape(2, 2), axis=0).max()
    dense = shapely.segmentize(polygons, extent / 200 or 1)
    outlines = shapely.transform(dense, lambda points: np.column_stack(project(*points.T)))
    _require(np.isfinite(shapely.bounds(outlines)).all(axis=1), "The polygon lies too far from the others")
    return outlines, plane.to_wkt().replace('"unknown"', '"Local equal-area grid"', 1)


def _spread(tree: shapely.STRtree, rates: Floats, options: ImportOptions, window: Window) -> Floats:
    values, covered, withheld = np.zeros((3, window.height, window.width))
    left, top = window.col_off, window.row_off
    for index in tree.query(shapely.box(left, top, left + window.width, top + window.height)):
        outline = tree.geometries[index]
        bounds = np.subtract(outline.bounds, (left, top, left, top)).clip(
            0, (window.width, window.height) * 2
        )
        (x0, y0), (x1, y1) = np.floor(bounds[:2]).astype(int), np.ceil(bounds[2:]).astype(int)
        if x1 > x0 and y1 > y0:
            shares = coverage(outline, Window(left + x0, top + y0, x1 - x0, y1 - y0))
            if np.isnan(rates[index]):
                withheld[y0:y1, x0:x1] += shares
            else:
                values[y0:y1, x0:x1] += shares * rates[index]
                covered[y0:y1, x0:x1] += shares
    unknown = withheld > _SLIVER
    if options.nodata == "unknown":
        unknown |= covered < 1 - _SLIVER
    return np.where(unknown, np.nan, values)
