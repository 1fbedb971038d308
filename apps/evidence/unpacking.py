"""The files of an upload, with each zip among them opened."""

import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import PurePosixPath
from typing import IO, Any, cast
from zipfile import ZipInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File

from apps.core import text
from uasrisk.archive import open_archive
from uasrisk.inputs import InputError

MOST_IN_A_ZIP = 300

_UTF8_NAME = 0x800
_LEFT_BY_THE_SYSTEM = {"thumbs.db", "desktop.ini", "__macosx"}


def unpacked(files: Iterable["File[Any]"]) -> Iterator["File[Any]"]:
    """Each is open until the next is taken. A zip within a zip stays one file, as do Office files."""
    for file in files:
        if not (file.name or "").lower().endswith(".zip"):
            yield file
            continue
        try:
            yield from _members(file)
        except InputError as error:
            raise ValidationError({"files": f"{file.name}: {error}."}) from None


def _members(file: "File[Any]") -> Iterator["File[Any]"]:
    budget = settings.UPLOAD_LIMIT_BYTES
    with open_archive(cast("IO[bytes]", file), budget) as archive:
        members = [member for member in archive.members("") if _is_wanted(member)]
        if not members:
            raise InputError("", "The archive holds no file")
        if len(members) > MOST_IN_A_ZIP:
            raise InputError("", f"The archive holds more than {MOST_IN_A_ZIP} files")
        if sum(member.file_size for member in members) > budget:
            raise InputError("", f"The archive unpacks to more than the limit of {budget / 1e6:,g} MB")
        for member in members:
            with tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as content:
                archive.copy(member, content)
                content.seek(0)
                yield File(content, _path(member).name[-255:])


def _is_wanted(member: ZipInfo) -> bool:
    parts = _path(member).parts
    hidden = any(part.lower() in _LEFT_BY_THE_SYSTEM for part in parts)
    return bool(parts) and not (member.is_dir() or hidden or parts[-1].startswith((".", "~$")))


def _path(member: ZipInfo) -> PurePosixPath:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):  # macOS writes UTF-8 without saying so.
            name = name.encode("cp437").decode()
    return PurePosixPath(" ".join(text.clean(unicodedata.normalize("NFC", name)).split()).replace("\\", "/"))
