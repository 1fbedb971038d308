"""An invented countryside for demonstrations and benchmarks, always marked as synthetic."""

import math
from pathlib import Path
from typing import Annotated

import numpy as np
from affine import Affine
from pydantic import Field
from pyproj import CRS
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.dataset import DatasetInfo, write_dataset
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.source import Source
from uasrisk.inputs import Density, Inputs

_KM2_PER_VILLAGE = 60
_FARM_PEOPLE = 3
_TOWN_REACH = 4
"""In radii. Beyond that a town has next to nobody."""


class Town(Inputs):
    """People spread in a bell curve, whose peak density is people / (2π radius²)."""

    east_m: float
    north_m: float
    """From the middle of the landscape."""
    people: Annotated[float, Field(gt=0, le=1e7)]
    radius_m: Annotated[float, Field(ge=100, le=50_000)]


class Landscape(Inputs):
    lon: Annotated[float, Field(ge=-180, le=180)]
    lat: Annotated[float, Field(ge=-90, le=90)]
    size_km: Annotated[float, Field(ge=1, le=1000)] = 100
    cell_size_m: Annotated[float, Field(ge=10, le=1000)] = 100
    seed: Annotated[int, Field(ge=0)] = 0
    rural_density_per_km2: Density = 5
    """The mean of scattered farms."""
    clearing_m: Annotated[float, Field(ge=0)] = 3000
    """Nobody lives within this distance of the middle, except in `towns`."""
    towns: list[Town] = []
    """Besides the villages that the seed scatters."""


def write_synthetic_dataset(target: Path, landscape: Landscape) -> DatasetInfo:
    """The same landscape always gives the same dataset."""
    size = landscape.cell_size_m
    cells = 2 * math.ceil(landscape.size_km * 500 / size)
    half_m = cells * size / 2
    plane = CRS.from_dict({"proj": "laea", "lon_0": landscape.lon, "lat_0": landscape.lat, "datum": "WGS84"})
    grid = Grid(plane.to_wkt(), Affine(size, 0, -half_m, 0, -size, half_m), cells, cells)
    villages = _villages(landscape, half_m)

    def read(window: Window) -> Floats:
        east: Floats = (window.col_off + np.arange(window.width) + 0.5) * size - half_m
        north: Floats = half_m - (window.row_off + np.arange(window.height) + 0.5) * size
        random = np.random.default_rng([landscape.seed, window.row_off, window.col_off])
        farms_per_cell = landscape.rural_density_per_km2 * size**2 / 1e6 / _FARM_PEOPLE
        people = (random.poisson(farms_per_cell, (window.height, window.width)) * _FARM_PEOPLE).astype(float)
        _settle(people, villages, east, north, size)
        people[np.hypot(east, north[:, None]) < landscape.clearing_m] = 0
        _settle(people, landscape.towns, east, north, size)
        return people

    source = Source("synthetic", grid, "counts", read, ["Synthetic data: it describes no real place."])
    return write_dataset(source, target, sha256=None, nodata="unknown", progress=lambda share: None)


def _villages(landscape: Landscape, half_m: float) -> list[Town]:
    random = np.random.default_rng(landscape.seed)
    count = math.ceil(landscape.size_km**2 / _KM2_PER_VILLAGE)
    places = random.uniform(-half_m, half_m, (count, 2)).tolist()
    sizes = np.minimum(200 * (1 + random.pareto(1.1, count)), 100_000).tolist()
    return [
        Town(east_m=east, north_m=north, people=people, radius_m=60 * people**0.3)
        for (east, north), people in zip(places, sizes, strict=True)
    ]


def _settle(people: Floats, towns: list[Town], east: Floats, north: Floats, cell_m: float) -> None:
    for town in towns:
        x, y = (east - town.east_m) / town.radius_m, (north - town.north_m) / town.radius_m
        columns, rows = np.abs(x) < _TOWN_REACH, np.abs(y) < _TOWN_REACH
        peak = town.people * (cell_m / town.radius_m) ** 2 / math.tau
        radii = np.hypot(x[columns], y[rows, None])
        people[np.ix_(rows, columns)] += np.where(radii < _TOWN_REACH, peak * np.exp(-(radii**2) / 2), 0)
