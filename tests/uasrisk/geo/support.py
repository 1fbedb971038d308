"""Small files and shapes, made without the code under test."""

import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Geod, Transformer

from uasrisk.geo.geometry import Geometry
from uasrisk.geo.shapes import Shape
from uasrisk.geo.volumes import VolumeInputs, build_volumes

GEOD = Geod(ellps="WGS84")
SAMPLES = Path(__file__).parents[4] / "shared" / "samples"

EQUATOR_DEGREE_M = 111_319.49
"""2π × 6,378,137 m / 360."""

X0, Y0 = 4_321_000, 3_210_000
"""The origin of EPSG:3035, an equal-area plane that is true to scale there."""
_FROM_3035 = Transformer.from_crs(3035, 4326, always_xy=True)


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip("The real sample files are not here")
    return SAMPLES / name


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def at(east_m, north_m):
    """The position that many metres from the origin of EPSG:3035."""
    return list(_FROM_3035.transform(X0 + east_m, Y0 + north_m))


def rectangle(west, south, east, north, place=at):
    corners = [(west, south), (east, south), (east, north), (west, north)]
    return Geometry(type="Polygon", coordinates=[[list(place(*corner)) for corner in corners]])


def lonlat_box(*bounds):
    return rectangle(*bounds, place=lambda lon, lat: (lon, lat))


def line(*positions):
    return Geometry(type="LineString", coordinates=list(positions))


def volumes(*shapes, **widths):
    widths = {"route_half_width_m": 10, "contingency_m": 40, "buffer_m": 50, "adjacent_m": 2000, **widths}
    shapes = [shape if isinstance(shape, Shape) else Shape(geometry=shape) for shape in shapes]
    return build_volumes(VolumeInputs(shapes=shapes, **widths))


def write_tiff(path, values, crs="EPSG:3035", transform=None, **profile):
    """By default, 100 m cells centred on the origin of EPSG:3035."""
    bands = np.array(values, dtype="float32", ndmin=3)
    count, height, width = bands.shape
    transform = transform or Affine(100, 0, X0 - 50 * width, 0, -100, Y0 + 50 * height)
    with rasterio.open(
        path, "w", "GTiff", width, height, count, crs, transform, "float32", **profile
    ) as raster:
        raster.write(bands)
    return path
