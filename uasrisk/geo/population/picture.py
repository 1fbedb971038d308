"""The density over a box, resampled for a screen or a printed map. No assessment uses these values."""

import math
from io import BytesIO
from typing import Literal, NamedTuple, Self

import numpy as np
from PIL import Image
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.dataset import Dataset
from uasrisk.inputs import InputError

MAX_PIXELS = 2048
"""Along each side."""
MAX_ZOOM = 24


class Band(NamedTuple):
    at_least_per_km2: float
    colour: str
    """As in CSS: `#rrggbbaa`."""


BANDS = (
    Band(0, "#00000000"),
    Band(0.01, "#f1ecf7a0"),
    Band(5, "#d9cdeab0"),
    Band(50, "#b7a1d6c0"),
    Band(500, "#8f6cbcd0"),
    Band(5000, "#63389ae0"),
    Band(50_000, "#330f5cf0"),
)
"""The rows of SORA's ground risk table, in purples that leave green, yellow and red to the volumes."""
UNKNOWN_COLOUR = "#80808070"
OVER_LIMIT_COLOUR = "#d9590dc0"


class Box(NamedTuple):
    """In degrees. Across 180°, east is either less than west or more than 180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def of_tile(cls, zoom: int, x: int, y: int) -> Self:
        """A web-mercator tile, numbered as Leaflet does."""
        if not (0 <= zoom <= MAX_ZOOM and 0 <= x < 2**zoom and 0 <= y < 2**zoom):
            raise InputError("tile", "There is no such tile")
        side = 2.0 / 2**zoom
        north, south = (math.degrees(math.atan(math.sinh(math.pi * (1 - side * row)))) for row in (y, y + 1))
        return cls(180 * (side * x - 1), south, 180 * (side * (x + 1) - 1), north)


def density_image(
    dataset: Dataset,
    box: Box,
    width: int = 256,
    height: int = 256,
    projection: Literal["mercator", "lonlat"] = "mercator",
) -> Floats:
    """People per km² at each pixel, north row first, NaN where unknown. Cells within a pixel are averaged."""
    if not (0 < width <= MAX_PIXELS and 0 < height <= MAX_PIXELS):
        raise InputError("size", f"An image must be from 1 to {MAX_PIXELS} pixels along each side")
    if not (-90 <= box.south < box.north <= 90 and 0 < abs(box.east - box.west) <= 720):
        raise InputError("box", "South must be below north, both within 90°, and east must differ from west")
    grid = dataset.grid
    cells = grid.to_cells(*_pixel_centres(box, width, height, projection))
    inside = ((cells >= 0) & (cells < (grid.width, grid.height))).all(axis=-1)
    image = np.full((height, width), np.nan)
    if inside.any():
        places = cells[inside]
        corner = places.min(axis=0).astype(int)
        size = places.max(axis=0).astype(int) + 1 - corner
        shrunk = np.ceil(size / max(1, math.sqrt(size.prod() / (2 * len(places))))).astype(int)
        window, shape = Window(*corner.tolist(), *size.tolist()), (int(shrunk[1]), int(shrunk[0]))
        density = dataset.people(window, shape) / grid.cell_areas_km2(window, shape)
        columns, rows = ((places - corner) * shrunk / size).astype(int).clip(0, shrunk - 1).T
        image[inside] = density[rows, columns]
    return image


def to_png(image: Floats, limit_per_km2: float | None = None) -> bytes:
    """Colour an image by `BANDS`. Ground denser than the limit, if there is one, is marked out."""
    colours = [*(band.colour for band in BANDS), UNKNOWN_COLOUR, OVER_LIMIT_COLOUR]
    palette = np.array([list(bytes.fromhex(colour[1:])) for colour in colours], dtype=np.uint8)
    index = np.digitize(image, [band.at_least_per_km2 for band in BANDS[1:]])
    index[np.isnan(image)] = colours.index(UNKNOWN_COLOUR)
    if limit_per_km2 is not None:
        index[image > limit_per_km2] = colours.index(OVER_LIMIT_COLOUR)
    Image.fromarray(palette[index]).save(content := BytesIO(), "PNG")
    return content.getvalue()


def _pixel_centres(box: Box, width: int, height: int, projection: str) -> tuple[Floats, Floats]:
    span = box.east - box.west if box.east > box.west else (box.east - box.west) % 360
    lon = (box.west + span * (np.arange(width) + 0.5) / width + 180) % 360 - 180
    down = (np.arange(height) + 0.5) / height
    if projection == "mercator":
        top, bottom = np.arcsinh(np.tan(np.radians([box.north, box.south])))
        lat = np.degrees(np.arctan(np.sinh(top + (bottom - top) * down)))
    else:
        lat = box.north + (box.south - box.north) * down
    lons, lats = np.meshgrid(lon, lat)
    return lons, lats
