"""Files are stored under their own hash, so that none is ever overwritten."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db.models.fields.files import FieldFile

from apps.core.errors import UnavailableError


class DurableStorage(FileSystemStorage):
    """A file is on the disk before the transaction that names it commits."""

    def save(self, name: str | None, content: IO[Any], max_length: int | None = None) -> str:
        name = super().save(name, content, max_length)
        for part in (Path(name), *Path(name).parents):
            descriptor = os.open(Path(self.location, part), os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        return name


def sha256(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def store(folder: str, file: "File[Any]") -> tuple[str, str]:
    """Return the stored file's name and its SHA-256."""
    digest = sha256(file)
    name = f"{folder}/{digest}"
    with _reaching_storage():
        if default_storage.exists(name) and default_storage.size(name) == file.size:
            return name, digest
        # Where a write was cut short, the storage picks another name for the whole copy.
        return default_storage.save(name, file), digest


def open_stored(file: FieldFile) -> IO[bytes]:
    with _reaching_storage():
        content: IO[bytes] = file.storage.open(file.name or "")
    return content


@contextmanager
def _reaching_storage() -> Iterator[None]:
    try:
        yield
    except (OSError, BotoCoreError, ClientError) as error:
        raise UnavailableError("The file store has failed.") from error
