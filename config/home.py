"""The folder that holds an installation's data and generated secrets."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

_SHORTEST_SECRET = 32


def default_home() -> Path:
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    return Path(os.environ.get("SKYCASE_HOME") or data / "skycase").expanduser().resolve()


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def secret_file(home: Path, name: str) -> Path:
    return private_folder(private_folder(home) / "secrets") / name.lower()


def secret(home: Path, name: str) -> str:
    """The value of `SKYCASE_<name>`, or else one that is generated on first use and kept in the home."""
    if value := os.environ.get(f"SKYCASE_{name}"):
        if len(value) < _SHORTEST_SECRET:
            raise ValueError(f"SKYCASE_{name} needs at least {_SHORTEST_SECRET} random characters.")
        return value
    path = secret_file(home, name)
    if not path.exists():
        # Linking a finished file lets processes that start together agree on one value.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            path.hardlink_to(draft.name)
    return path.read_text().strip()
