"""A backup: one ZIP file with the database as SQL, the stored files and the generated key encryption secret."""

import json
import os
import shutil
import subprocess
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any, cast
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from cryptography.fernet import InvalidToken
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection, transaction
from psycopg.conninfo import make_conninfo

from apps.core.secrecy import cipher
from apps.core.storage import MissingFileError, open_named, reaching_storage
from config.home import secret_file
from config.runtime.postgres import client_environment, program
from config.runtime.process import StartupError
from config.runtime.servers import connected
from uasrisk import __version__

FORMAT, FORMAT_VERSION = "skycase-backup", 1
_SECRET = "KEY_ENCRYPTION_SECRET"  # noqa: S105 (its name)
_MANIFEST, _DATABASE, _FILES = "manifest.json", "database.sql", "files/"
_SINCE_POSTGRES_17 = b"SET transaction_timeout = 0;\n"


def write(home: Path, target: Path) -> list[str]:
    """Return the names of the files that are missing. The archive gets its name only once it is whole."""
    if target.exists():
        raise StartupError(f"{target} exists. Give the backup a new name.")
    if not (os.environ.get("DATABASE_URL") or (home / "postgres").exists()):
        raise StartupError(f"There is no installation in {home}. Set SKYCASE_HOME.")
    try:
        with connected(home), tempfile.TemporaryDirectory(dir=target.parent) as folder:
            with open(draft := Path(folder, "draft"), "wb", opener=_private) as output:
                with ZipFile(output, "w", ZIP_DEFLATED) as archive:
                    missing = _fill(archive)
                output.flush()
                os.fsync(output.fileno())
            draft.rename(target)
    except OSError as error:
        raise StartupError(f"No backup was made: {error}") from None
    return missing


@contextmanager
def restored(home: Path, source: Path) -> Iterator[None]:
    """Yield with Django set up on the restored home. The database comes last, all or nothing."""
    with _opened(source) as (archive, manifest):
        secret = secret_file(home, _SECRET)
        if manifest["secret"] and not secret.exists():
            secret.touch(0o600)
            secret.write_text(manifest["secret"])
        with connected(home):
            _require_room(manifest)
            for name in archive.namelist():
                if name.startswith(_FILES):
                    _restore_file(archive, name)
            with archive.open(_DATABASE) as script:
                _load(script)
            call_command("migrate", verbosity=0)
            yield


def _fill(archive: ZipFile) -> list[str]:
    from config.runtime.integrity import stored_names

    manifest = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "skycase_version": __version__,
        "made_at": datetime.now(UTC).isoformat(timespec="seconds"),
        # A secret from the environment is kept apart on purpose, so it stays out.
        "secret": None if os.environ.get(f"SKYCASE_{_SECRET}") else settings.KEY_ENCRYPTION_SECRET,
        "secret_check": cipher("backups").encrypt(b"").decode(),
    }
    archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    with transaction.atomic(), connection.cursor() as cursor:  # The names and the dump are of one moment.
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        cursor.execute("SELECT pg_export_snapshot()")
        options = ("--no-owner", "--no-privileges", f"--snapshot={cursor.fetchone()[0]}")
        names = stored_names()
        with (
            _client("pg_dump", *options, stdout=subprocess.PIPE) as process,
            archive.open(_DATABASE, "w", force_zip64=True) as script,
        ):
            shutil.copyfileobj(cast(IO[bytes], process.stdout), script)
    return [name for name in names if not _copied(name, archive)]


def _copied(name: str, archive: ZipFile) -> bool:
    try:
        file = open_named(name)
    except MissingFileError:  # One lost file must not cost the backup of all the rest.
        return False
    with file, archive.open(ZipInfo(_FILES + name), "w", force_zip64=True) as copy:
        shutil.copyfileobj(file, copy)
    return True


@contextmanager
def _opened(source: Path) -> Iterator[tuple[ZipFile, dict[str, Any]]]:
    """Every checksum is tested before anything is changed."""
    try:
        with ZipFile(source) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            whole = manifest["format"] == FORMAT and archive.getinfo(_DATABASE) and not archive.testzip()
            is_newer = manifest["format_version"] > FORMAT_VERSION
    except (BadZipFile, EOFError, LookupError, OSError, RuntimeError, TypeError, ValueError, zlib.error):
        whole = False
    if not whole:
        raise StartupError(f"{source} is damaged, or is not a Skycase backup.")
    if is_newer:
        raise StartupError(f"This backup needs Skycase {manifest['skycase_version']} or later.")
    with ZipFile(source) as archive:
        yield archive, manifest


def _require_room(manifest: dict[str, Any]) -> None:
    if connection.introspection.table_names():
        raise StartupError("This database is not empty. Restore into a new home, or a new database.")
    try:
        cipher("backups").decrypt(manifest["secret_check"])
    except InvalidToken:
        raise StartupError(
            f"The backup's keys are under another secret. Set SKYCASE_{_SECRET} to the one that it was made with."
        ) from None


@reaching_storage()
def _restore_file(archive: ZipFile, entry: str) -> None:
    name, size = entry.removeprefix(_FILES), archive.getinfo(entry).file_size
    if default_storage.exists(name):  # A bucket that outlived its database, or a restore that was cut short.
        if default_storage.size(name) == size:
            return
        default_storage.delete(name)
    with archive.open(entry) as content:
        default_storage.save(name, File(content))


def _load(script: IO[bytes]) -> None:
    """Only the last line commits, so a script that is cut short loads nothing."""
    options = ("--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file=-")
    with _client("psql", *options, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        pipe = cast(IO[bytes], process.stdin)
        with suppress(BrokenPipeError), pipe:  # Its own message says why it stopped.
            pipe.write(b"BEGIN;\n")
            pipe.write(script.read(2000).replace(_SINCE_POSTGRES_17, b""))
            shutil.copyfileobj(script, pipe)
            pipe.write(b"COMMIT;\n")


@contextmanager
def _client(name: str, *arguments: str, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """The password goes by the environment, where other users cannot read it."""
    known = {
        key: value
        for key, value in connection.get_connection_params().items()
        if isinstance(value, str | int)
    }
    password = str(known.pop("password", os.environ.get("PGPASSWORD", "")))
    environment = client_environment() | {"PGPASSWORD": password}
    command = [str(program(name)), f"--dbname={make_conninfo('', **known)}", "--no-password", *arguments]
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, env=environment, stderr=errors, **options) as process:
            yield process
        if process.returncode:
            errors.seek(0)
            raise StartupError(f"{name} failed:\n{errors.read().decode(errors='replace')}")


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
