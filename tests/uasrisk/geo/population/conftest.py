from contextlib import ExitStack
from itertools import count

import pytest

from tests.uasrisk.geo.support import write_tiff
from uasrisk.geo.population.dataset import open_dataset
from uasrisk.geo.population.importing import import_dataset
from uasrisk.geo.population.options import ImportOptions


@pytest.fixture
def load(tmp_path):
    """Imports a file, or a file's content, and opens the dataset."""
    numbers = count()

    def load(upload, **options):
        if isinstance(upload, str | bytes):
            content, upload = upload, tmp_path / "upload"
            upload.write_bytes(content.encode() if isinstance(content, str) else content)
        target = tmp_path / f"dataset-{next(numbers)}"
        import_dataset(
            upload, target, ImportOptions.parse({"values": "counts", "nodata": "unknown", **options})
        )
        return opened.enter_context(open_dataset(target))

    with ExitStack() as opened:
        yield load


@pytest.fixture
def raster(tmp_path, load):
    """Makes a dataset of an array."""

    def raster(cells, crs="EPSG:3035", transform=None, **options):
        return load(write_tiff(tmp_path / "upload.tif", cells, crs, transform), **options)

    return raster
