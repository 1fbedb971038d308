from collections.abc import Mapping
from typing import TypeVar

from uasrisk.inputs import InputError

K = TypeVar("K")
V = TypeVar("V")


def choose(field: str, key: K, options: Mapping[K, V]) -> V:
    """Look a key up, or refuse it by the name of its field."""
    if key not in options:
        raise InputError(field, f"Input should be one of {', '.join(map(str, options))}, not {key!r}")
    return options[key]
