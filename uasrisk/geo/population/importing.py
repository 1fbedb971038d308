"""Turns an uploaded population file into a dataset. The format is told by the content."""

import hashlib
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from uasrisk.geo import archive
from uasrisk.geo.population import csvgrid, geotiff, polygonfiles
from uasrisk.geo.population.dataset import DatasetInfo, Progress, write_dataset
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.polygons import rasterise
from uasrisk.geo.population.source import Source
from uasrisk.geo.text import decode
from uasrisk.inputs import InputError

MAX_BYTES = 8_000_000_000
MAX_TEXT_BYTES = 250_000_000


def import_dataset(
    upload: Path, target: Path, options: ImportOptions, progress: Progress = lambda share: None
) -> DatasetInfo:
    """Write the dataset to `target`, or raise `InputError` and leave `target` as it was."""
    _check_size(upload, MAX_BYTES)
    progress(0)
    with _open(upload.resolve(), options) as source, upload.open("rb") as file:
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        return write_dataset(source, target, sha256=sha256, nodata=options.nodata, progress=progress)


def _open(upload: Path, options: ImportOptions) -> AbstractContextManager[Source]:
    with upload.open("rb") as file:
        start = file.read(16)
    if start.startswith(geotiff.MAGIC):
        return geotiff.open_source(upload, options)
    if start.startswith(polygonfiles.GEOPACKAGE_MAGIC):
        return nullcontext(rasterise(polygonfiles.read_geopackage(upload, options), options))
    if start.startswith(archive.MAGIC):
        return nullcontext(rasterise(polygonfiles.read_zipped_shapefile(upload, options), options))
    _check_size(upload, MAX_TEXT_BYTES)
    text = decode(upload.read_bytes())
    first = text[:1000].lstrip()[:1]
    if first == "{":
        return nullcontext(rasterise(polygonfiles.read_geojson(text, options), options))
    if first in ("", "<") or "\0" in text:
        raise InputError("", "This is not a GeoTIFF, CSV grid, GeoPackage, GeoJSON file or zipped Shapefile")
    return nullcontext(csvgrid.read(text, options))


def _check_size(upload: Path, limit: int) -> None:
    if upload.stat().st_size > limit:
        raise InputError("", f"The file is larger than the limit of {limit / 1e6:,.0f} MB for its format")
