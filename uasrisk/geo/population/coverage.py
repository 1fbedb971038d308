"""How much of each cell an area covers."""

import numpy as np
import shapely
from rasterio.windows import Window
from shapely.geometry.base import BaseGeometry

from uasrisk.geo.earth import Floats, polygons


def coverage(area: BaseGeometry, window: Window) -> Floats:
    """The exact share of each cell of a window that lies in an area, which is in cell coordinates.

    By Green's theorem, each piece of an edge adds its height to all that lies right of it in its row. One
    running sum then gives every share, so that the sums and the maximum of a query need only one pass.
    """
    height, width = window.height, window.width
    outlines = np.array(polygons(area), dtype=object)
    rings = shapely.get_rings(shapely.orient_polygons(outlines, exterior_cw=True))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    points -= (window.col_off, window.row_off)
    is_edge = ring[1:] == ring[:-1]
    start, end = _cut_at_cell_borders(points[:-1][is_edge], points[1:][is_edge], (width, height))
    x, y = (start + end).T / 2
    rise = np.where((y > 0) & (y < height), end[:, 1] - start[:, 1], 0)
    x = x.clip(0, width)
    cell = y.clip(0, height - 1).astype(int) * (width + 2) + x.astype(int)
    steps = np.bincount(
        np.concatenate([cell, cell + 1]),
        np.concatenate([rise * (1 - x % 1), rise * (x % 1)]),
        minlength=height * (width + 2),
    )
    shares: Floats = steps.reshape(height, width + 2).cumsum(axis=1, dtype=float)[:, :width].clip(0, 1)
    return shares


def _cut_at_cell_borders(start: Floats, end: Floats, size: tuple[int, int]) -> tuple[Floats, Floats]:
    edges = [np.arange(len(start))] * 2
    shares = [np.zeros(len(start)), np.ones(len(start))]
    for begins, ends, limit in zip(start.T, end.T, size, strict=True):
        first = (np.floor(np.minimum(begins, ends)) + 1).clip(0, limit + 1)
        crossings = (np.ceil(np.maximum(begins, ends)).clip(0, limit + 1) - first).clip(0).astype(int)
        edge = np.repeat(edges[0], crossings)
        border = first[edge] + np.arange(len(edge)) - (crossings.cumsum() - crossings)[edge]
        edges.append(edge)
        shares.append((border - begins[edge]) / (ends - begins)[edge])
    edge, share = np.concatenate(edges), np.concatenate(shares)
    order = np.lexsort((share, edge))
    edge, share = edge[order], share[order, None]
    points = start[edge] + share * (end - start)[edge]
    same_edge = edge[1:] == edge[:-1]
    return points[:-1][same_edge], points[1:][same_edge]
