"""Zip files, opened without trusting their names or their sizes."""

import errno
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from uasrisk.inputs import InputError
from uasrisk.text import decode

MAGIC = b"PK\x03\x04"
SHAPEFILE_MAGIC = b"\0\0\x27\x0a"
MAX_MEMBERS = 2000

_MAX_WKT_BYTES = 100_000
_DAMAGED = "The zip archive is damaged or incomplete"


class Archive:
    """Unpacks at most `budget` bytes in all."""

    def __init__(self, file: ZipFile, budget: int) -> None:
        if len(file.infolist()) > MAX_MEMBERS:
            raise InputError("", f"The archive holds more than {MAX_MEMBERS:,} files")
        self._file = file
        self._budget = budget
        self._unpacked = 0

    def members(self, *suffixes: str) -> list[ZipInfo]:
        """The files with these endings in any letter case, without the hidden ones that macOS adds."""
        return [
            member
            for member in self._file.infolist()
            if member.filename.lower().endswith(suffixes)
            and not PurePosixPath(member.filename).name.startswith("._")
        ]

    def copy(self, member: ZipInfo, target: IO[bytes]) -> None:
        self._unpacked += member.file_size
        if self._unpacked > self._budget:
            raise InputError("", f"The archive unpacks to more than the limit of {self._budget / 1e6:g} MB")
        # Only with these two methods does `zipfile` stop at the size that the archive declares.
        if member.flag_bits & 1 or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise InputError("", "The archive is encrypted or unusually compressed. Save it as a plain zip")
        with self._file.open(member) as source:
            shutil.copyfileobj(source, target)

    def unpack_shapefile(self, stem: str, folder: Path) -> Path:
        """GDAL follows references that some formats hold, so it sees only a true Shapefile, under our own name."""
        for suffix in (".shp", ".shx", ".dbf", ".prj", ".cpg"):
            members = [each for each in self.members(suffix) if each.filename[:-4].lower() == stem.lower()]
            if members:
                with (folder / f"upload{suffix}").open("wb") as file:
                    self.copy(members[0], file)
            elif suffix in (".shp", ".shx", ".dbf"):
                raise InputError("", f"The Shapefile's {suffix} file is missing from the archive")
        if (system := folder / "upload.prj").exists():  # pyogrio fails on any text here that is not UTF-8.
            with system.open("rb") as file:
                wkt = decode(file.read(_MAX_WKT_BYTES))
            system.write_text(wkt, encoding="utf-8")
        with (shapes := folder / "upload.shp").open("rb") as unpacked:
            if unpacked.read(4) != SHAPEFILE_MAGIC:
                raise InputError("", "The archive's .shp file is not a Shapefile")
        return shapes


@contextmanager
def open_archive(source: Path | IO[bytes], budget: int) -> Iterator[Archive]:
    try:
        with ZipFile(source) as file:
            yield Archive(file, budget)
    except InputError:
        raise
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        raise InputError("", _DAMAGED) from None
    except OSError as error:
        if error.errno != errno.EINVAL:  # That is a seek to an offset which the archive made up.
            raise
        raise InputError("", _DAMAGED) from None
