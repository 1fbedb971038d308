"""The address at which people reach an installation on this computer."""

import os
from pathlib import Path

from config.home import private_folder

DEFAULT_PORT = 8000


def local_address(port: int) -> str:
    """By name where the site answers to it, because browsers refuse a security key at an IP address."""
    hosts = os.environ.get("SKYCASE_HOSTS", "localhost").split(",")
    return f"http://{'localhost' if {'localhost', '.localhost', '*'} & set(hosts) else '127.0.0.1'}:{port}"


def chosen_port(home: Path) -> int:
    """The one that `setup` was given, and that its links name."""
    try:
        return int((home / "port").read_text())
    except (FileNotFoundError, ValueError):
        return DEFAULT_PORT


def choose_port(home: Path, port: int) -> None:
    (private_folder(home) / "port").write_text(f"{port}\n")
