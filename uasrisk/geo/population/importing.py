"""Turns an uploaded population file into a dataset. The format is told by the content."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from uasrisk import archive
from uasrisk.geo.population import csvgrid, extent, geotiff, polygonfiles, unpacking
from uasrisk.geo.population.dataset import DatasetInfo, check_grid, write_dataset
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.polygons import rasterise
from uasrisk.geo.population.source import Progress, Source, part_of
from uasrisk.inputs import InputError
from uasrisk.text import decode, open_text

MAX_BYTES = unpacking.MAX_BYTES
MAX_TEXT_BYTES = 250_000_000
"""Of GeoJSON, which is held in memory."""


def import_dataset(
    upload: Path, target: Path, options: ImportOptions, progress: Progress = lambda share: None
) -> DatasetInfo:
    """Write the dataset to `target`, or raise `InputError` and leave `target` as it was."""
    _check_size(upload, MAX_BYTES)
    progress(0)
    with TemporaryDirectory(dir=target.parent) as folder:
        scratch = Path(folder).resolve()
        content, options = _unpacked(upload.resolve(), scratch, options, part_of(progress, 0, 0.1))
        with (
            _open(content, scratch, options, part_of(progress, 0.1, 0.8)) as source,
            upload.open("rb") as file,
        ):
            return write_dataset(
                _placed(source, options),
                target,
                sha256=hashlib.file_digest(file, "sha256").hexdigest(),
                nodata=options.nodata,
                progress=part_of(progress, 0.8 if source.format == "csv" else 0.1, 1),
            )


def _unpacked(
    upload: Path, scratch: Path, options: ImportOptions, progress: Progress
) -> tuple[Path, ImportOptions]:
    start, content = _start(upload), scratch / "content"
    if start.startswith(unpacking.GZIP_MAGIC):
        unpacking.gunzip(upload, content, progress)
    elif not start.startswith(archive.MAGIC) or unpacking.holds_shapefile(upload):
        return upload, options
    elif unpacking.unzip(upload, content, options.layer):
        return content, options.model_copy(update={"layer": None})
    return content, options


@contextmanager
def _open(content: Path, scratch: Path, options: ImportOptions, progress: Progress) -> Iterator[Source]:
    start = _start(content)
    if start.startswith(geotiff.MAGIC):
        with geotiff.open_source(content, options) as source:
            yield source
    elif start.startswith(polygonfiles.GEOPACKAGE_MAGIC):
        yield rasterise(polygonfiles.read_geopackage(content, options), options)
    elif start.startswith(archive.MAGIC):
        yield rasterise(polygonfiles.read_zipped_shapefile(content, options), options)
    elif _first_character(content) == "{":
        _check_size(content, MAX_TEXT_BYTES)
        yield rasterise(polygonfiles.read_geojson(decode(content.read_bytes()), options), options)
    else:
        with (scratch / "rows").open("w+b") as rows:
            yield csvgrid.stream(lambda: content.open("rb"), rows, options, progress)


def _placed(source: Source, options: ImportOptions) -> Source:
    """Coordinates that are read in the wrong system mostly land outside the area that it is made for."""
    check_grid(source.grid)
    outside = extent.outside_area(extent.bounds_of(source.grid), source.stated_wkt or source.grid.wkt)
    if outside and not options.beyond_crs_area:
        raise InputError("crs", f"{outside} Check the coordinate system, and that x and y are not swapped")
    return replace(source, notes=[*source.notes, outside]) if outside else source


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16)


def _first_character(path: Path) -> str:
    with open_text(path.open("rb")) as file:
        top = file.read(10_000).rstrip("\0")
    if (first := top.lstrip()[:1]) in ("", "<") or "\0" in top:
        raise InputError("", "This is not a GeoTIFF, CSV grid, GeoPackage, GeoJSON file or zipped Shapefile")
    return first


def _check_size(upload: Path, limit: int) -> None:
    if upload.stat().st_size > limit:
        raise InputError("", f"The file is larger than the limit of {limit / 1e6:,.0f} MB for its format")
