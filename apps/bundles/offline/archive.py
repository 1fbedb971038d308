"""A zip whose signed manifest lists every other member. Bundles and checkpoints are both of this kind.

Nothing in it is compressed and no two members overlap, so reading one never yields more bytes than the file has.
"""

import hashlib
import json
import os
import re
import stat
import struct
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import IO, Any

from cryptography import x509

from apps.bundles.offline import BundleError, signature

MANIFEST = "manifest.json"
SIGNATURES = ("manifest.sig", "manifest.countersig")
VERSION = 1

MAX_MEMBERS = 20_000
MAX_DOCUMENT_BYTES = 100_000_000
"""For a member that is read into memory. Evidence is not."""
MAX_MANIFEST_BYTES = 20_000_000
MAX_LINE_BYTES = 20_000_000
_MAX_DIRECTORY_BYTES = 250 * MAX_MEMBERS
_CHUNK_BYTES = 1 << 20
_NAME = re.compile(r"(?:[a-z]{1,20}/)?[A-Za-z0-9][A-Za-z0-9._-]{0,119}")

# PKWARE APPNOTE 4.3.7 and 4.3.14 to 4.3.16
_LOCAL_HEADER = struct.Struct("<26xHH")
_ENDING = struct.Struct("<40xQ8x4s16x4s8xI4xH")


@dataclass(frozen=True)
class Signer:
    sign_bytes: Callable[[bytes], bytes]
    certificates_pem: str


def chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, _CHUNK_BYTES), b"")


def as_json(value: object) -> bytes:
    return json.dumps(value, indent=1, allow_nan=False).encode() + b"\n"


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._zip = archive
        self._members: dict[str, dict[str, Any]] = {}

    def add(self, name: str, content: Iterable[bytes]) -> str:
        """Return the member's SHA-256."""
        self._members[name] = self._write(name, content)
        return str(self._members[name]["sha256"])

    def seal(self, form: str, facts: Mapping[str, Any], signers: Sequence[Signer], at: datetime) -> None:
        manifest = as_json(
            {
                "format": form,
                "format_version": VERSION,
                "signed_at": at.astimezone(UTC).isoformat(timespec="seconds"),
                **facts,
                "members": self._members,
                "signers": [signer.certificates_pem for signer in signers],
            }
        )
        self._write(MANIFEST, [manifest])
        for name, signer in zip(SIGNATURES, signers, strict=False):
            self._write(name, [signature.sign(manifest, signer.sign_bytes, signer.certificates_pem)])

    def _write(self, name: str, content: Iterable[bytes]) -> dict[str, Any]:
        info, digest = zipfile.ZipInfo(name, datetime.now(UTC).timetuple()[:6]), hashlib.sha256()
        info.external_attr = (stat.S_IFREG | 0o644) << 16
        with self._zip.open(info, "w", force_zip64=True) as member:
            for chunk in content:
                digest.update(chunk)
                member.write(chunk)
        return {"size": info.file_size, "sha256": digest.hexdigest()}


@contextmanager
def writing(file: IO[bytes]) -> Iterator[Writer]:
    with zipfile.ZipFile(file, "w") as archive:
        yield Writer(archive)


@contextmanager
def refusing_damage() -> Iterator[None]:
    """A damaged or ill-formed file can fail anywhere in a parser, or lack any field."""
    try:
        yield
    except BundleError:
        raise
    except Exception as error:
        raise BundleError("The file is damaged, or is not in the documented format.") from error


class Archive:
    """Its manifest matches its signatures. Whose those are, and the members, are for `authenticate`."""

    def __init__(self, file: IO[bytes]) -> None:
        with refusing_damage():
            _check_ending(file)
            self._zip = zipfile.ZipFile(file)
            _check_layout(file, self._zip)
            signed = self.read(MANIFEST, MAX_MANIFEST_BYTES)
            self.manifest: dict[str, Any] = json.loads(signed)
            self.format = str(self.manifest["format"])
            if (version := self.manifest["format_version"]) != VERSION:
                raise BundleError(
                    f"The format's version is {version!r:.20}, and this Skycase reads version {VERSION}."
                )
            self.signed_at = datetime.fromisoformat(self.manifest["signed_at"]).astimezone(UTC)
            self._chains = [x509.load_pem_x509_certificates(pem.encode()) for pem in self.manifest["signers"]]
            self._signatures = SIGNATURES[: max(1, len(self._chains))]
            self.certificates = [chain[0] for chain in self._chains]
            for name, certificate in zip(self._signatures, self.certificates, strict=True):
                if not signature.matches(signed, self.read(name, _CHUNK_BYTES), certificate):
                    raise BundleError("The manifest or its signature was changed after signing.")

    def authenticate(self, form: str, trusted_pem: bytes) -> None:
        """Raise unless a trusted key signed for exactly these members."""
        if self.format != form:
            raise BundleError(f"This is a {self.format!r:.40} file, not a {form!r} file.")
        with refusing_damage():
            signature.require_trusted(self._chains[0], trusted_pem, self.signed_at)
            listed = self.manifest["members"]
            if added := set(self._zip.namelist()) - {MANIFEST, *self._signatures, *listed}:
                raise BundleError(f"{min(added)} was added after signing.")
            for name, signed in listed.items():
                if self._info(name).file_size != signed["size"] or self._sha256(name) != signed["sha256"]:
                    raise BundleError(f"{name} was changed after signing.")

    def read(self, name: str, limit: int = MAX_DOCUMENT_BYTES) -> bytes:
        if self._info(name).file_size > limit:
            raise BundleError(f"{name} is larger than its limit of {limit // 1_000_000} MB.")
        with self._open(name) as member:
            return member.read()

    def lines(self, name: str) -> Iterator[bytes]:
        with self._open(name) as member:
            while line := member.readline(MAX_LINE_BYTES):
                if not line.endswith(b"\n"):
                    raise BundleError(f"A line of {name} is unfinished, or too long.")
                yield line

    def _sha256(self, name: str) -> str:
        digest = hashlib.sha256()
        with self._open(name) as member:
            for chunk in chunks(member):
                digest.update(chunk)
        return digest.hexdigest()

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        try:
            with self._zip.open(self._info(name)) as member:
                yield member
        except zipfile.BadZipFile:
            raise BundleError(f"{name} was changed after signing.") from None

    def _info(self, name: str) -> zipfile.ZipInfo:
        try:
            return self._zip.getinfo(name)
        except KeyError:
            raise BundleError(f"{name} is missing.") from None


def _check_ending(file: IO[bytes]) -> None:
    """Before `zipfile` loads the whole directory into memory."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - _ENDING.size))
    size64, locator, end, size, comment = _ENDING.unpack(file.read().rjust(_ENDING.size))
    if end != b"PK\5\6" or comment:
        raise BundleError("This is not a zip file, or its end was cut off or added to.")
    if (size64 if locator == b"PK\6\7" else size) > _MAX_DIRECTORY_BYTES:
        raise BundleError(f"The zip has more than {MAX_MEMBERS:,} members.")


def _check_layout(file: IO[bytes], archive: zipfile.ZipFile) -> None:
    """Members lie end to end, so that no other zip reader can find one that this reader did not."""
    if len(archive.infolist()) > MAX_MEMBERS:
        raise BundleError(f"The zip has more than {MAX_MEMBERS:,} members.")
    seen, starts, ends = set(), [], [0]
    for info in archive.infolist():
        name = info.orig_filename
        if not _NAME.fullmatch(name) or name != info.filename:
            raise BundleError(f"A member's name is not allowed: {name!a:.80}.")
        if name.lower() in seen:
            raise BundleError(f"{name} is in the zip twice.")
        if info.compress_type != zipfile.ZIP_STORED or info.compress_size != info.file_size:
            raise BundleError(
                f"{name} is compressed, which Skycase never does. Use the zip as it was exported."
            )
        if stat.S_IFMT(info.external_attr >> 16) not in (0, stat.S_IFREG):
            raise BundleError(f"{name} is not a plain file.")
        seen.add(name.lower())
        file.seek(info.header_offset)
        header = _LOCAL_HEADER.size + sum(_LOCAL_HEADER.unpack(file.read(_LOCAL_HEADER.size)))
        starts.append(info.header_offset)
        ends.append(info.header_offset + header + info.file_size)
    if [*starts, archive.start_dir] != ends:
        raise BundleError("The zip's members overlap, or something lies hidden between them.")
