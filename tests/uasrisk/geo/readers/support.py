"""Flight files, written without the code under test."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyogrio
import shapely

from tests.uasrisk.geo.support import GEOD, zipped

INPUTS = Path(__file__).with_name("inputs")


def told(flight):
    return " ".join(flight.notes)


def flown(flight):
    return [shape for shape in flight.shapes + flight.home_legs if shape.role == "flight_geography"]


def top_m(flight, reference):
    return max(shape.heights_m.get(reference, -np.inf) for shape in flown(flight))


def positions(shape):
    return list(map(tuple, shapely.get_coordinates(shape.geometry.to_shapely()).tolist()))


def distance_m(start, end):
    return GEOD.inv(*start, *end)[2]


def shapefile_parts(geometries, crs="EPSG:4326", stem="area", **fields):
    with TemporaryDirectory() as folder:
        first = geometries[0]
        pyogrio.raw.write(
            f"{folder}/layer.shp",
            shapely.to_wkb(geometries),
            [np.array(values, dtype=object) for values in fields.values()],
            list(fields),
            crs=crs,
            geometry_type=first.geom_type + " Z" * first.has_z,
        )
        return {stem + file.suffix: file.read_bytes() for file in Path(folder).iterdir()}


def shapefile(*geometries, **options):
    return zipped(shapefile_parts(geometries, **options))
