"""Files are stored under their own hash, so that none is ever overwritten."""

import hashlib
import os
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models.fields.files import FieldFile


def sha256(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def store(folder: str, file: "File[Any]") -> tuple[str, str]:
    """Return the stored file's name and its SHA-256."""
    digest = sha256(file)
    name = f"{folder}/{digest}"
    if default_storage.exists(name) and default_storage.size(name) == file.size:
        return name, digest
    if hasattr(file, "temporary_file_path"):
        os.fsync(file.fileno())
    # Where a write was cut short, the storage picks another name for the whole copy.
    return default_storage.save(name, file), digest


def open_stored(file: FieldFile) -> IO[bytes]:
    content: IO[bytes] = file.storage.open(file.name or "")
    return content
