"""Files are stored under their own hash, so that none is ever overwritten."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from boto3.exceptions import Boto3Error
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db.models.fields.files import FieldFile

from apps.core.errors import UnavailableError


class MissingFileError(UnavailableError):
    """The store answers, and does not have the file."""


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
    with reaching_storage():
        if default_storage.exists(name) and default_storage.size(name) == file.size:
            return name, digest
        # Where a write was cut short, the storage picks another name for the whole copy.
        return default_storage.save(name, file), digest


def open_stored(file: FieldFile) -> IO[bytes]:
    return open_named(file.name or "")


def open_named(name: str) -> IO[bytes]:
    """Once this returns, the whole file is on this computer."""
    with reaching_storage(), ExitStack() as unless_whole:
        try:
            content: IO[bytes] = unless_whole.enter_context(default_storage.open(name))
        except FileNotFoundError as error:
            raise MissingFileError("The file is missing from the store.") from error
        content.read(0)  # S3 fetches a file at its first read, which may come when the reply has begun.
        unless_whole.pop_all()
    return content


@contextmanager
def reaching_storage() -> Iterator[None]:
    try:
        yield
    except (OSError, Boto3Error, BotoCoreError, ClientError) as error:
        raise UnavailableError("The file store has failed.") from error
