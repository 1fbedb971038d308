"""What exports and checkpoints share: a scratch file, the keys that sign it, and its removal."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, cast

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import TemporaryUploadedFile
from django.db import transaction

from apps.bundles.models import Bundle, Checkpoint
from apps.bundles.offline.archive import Signer
from apps.core.errors import ConflictError
from apps.core.storage import store
from apps.decisions import keys
from apps.decisions.models import SigningKey


@contextmanager
def scratch() -> Iterator[IO[bytes]]:
    """On disk, and of the kind that the storage moves into place without copying."""
    file = TemporaryUploadedFile("archive.zip", "application/zip", 0, None)
    try:
        yield cast(IO[bytes], file)
    finally:
        file.close()


def keep(folder: str, written: IO[bytes]) -> tuple[str, str]:
    """Store a scratch file, and return its name and SHA-256."""
    file = cast(TemporaryUploadedFile, written)
    file.flush()
    file.size = file.tell()
    return store(folder, file)


def signers(current: SigningKey, *earlier: SigningKey) -> list[Signer]:
    if fault := keys.certificate_fault(current.certificate):
        raise ConflictError(fault)
    distinct = dict.fromkeys([current, *earlier])
    return [Signer(keys.signer(key), key.certificates) for key in distinct]


def discard(record: Bundle | Checkpoint) -> None:
    if name := record.file.name:
        transaction.on_commit(partial(default_storage.delete, name), robust=True)
    record.delete()
