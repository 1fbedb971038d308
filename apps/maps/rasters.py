"""GDAL reads paths, and Django's storage may have none. This bridges the two."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.db.models.fields.files import FieldFile

from apps.core.storage import open_stored
from apps.maps.models import Dataset
from uasrisk.geo.population import dataset as population


def local_path(file: FieldFile) -> Path:
    """Stored files never change, so one that is stored elsewhere is copied to this computer only once."""
    try:
        return Path(file.path)
    except NotImplementedError:
        copy = Path(settings.HOME, "rasters", hashlib.sha256(str(file.name).encode()).hexdigest())
    if not copy.exists():
        copy.parent.mkdir(mode=0o700, exist_ok=True)
        with scratch(copy.parent) as draft:
            with open_stored(file) as stored, draft.open("wb") as target:
                shutil.copyfileobj(stored, target)
            draft.replace(copy)
    return copy


@contextmanager
def scratch(within: Path | None = None) -> Iterator[Path]:
    """A path to write a raster to, which is gone afterwards."""
    with TemporaryDirectory(dir=within or settings.FILE_UPLOAD_TEMP_DIR) as folder:
        yield Path(folder, "dataset.tif")


@contextmanager
def opened(dataset: Dataset) -> Iterator[population.Dataset]:
    """A loaded dataset, as `uasrisk.geo.population` takes it."""
    with population.open_dataset(local_path(dataset.raster)) as raster:
        yield raster
