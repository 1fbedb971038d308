"""How much work one request may give a web worker. The command line has none of these limits."""

from collections.abc import Iterator
from typing import Any

from uasrisk.calculators import Calculator
from uasrisk.geo.earth import WGS84
from uasrisk.geo.geometry import Position
from uasrisk.inputs import InputError

MAX_SECONDS = 3
MAX_SLOW_CALCULATIONS = 10
MAX_POSITIONS = 1000
MAX_LENGTH_KM = 10_000
"""The time to widen a route that crosses itself grows with the square of its positions, and of its length."""

_SLOW_PARTS = ("simulation", "uncertainty", "flight")
"""The inputs that ask for simulated crashes, sampled descents or a danger area."""
_ADVICE = "or use `skycase calc`, which has no such limit"


def run_within_limits(calculator: Calculator, data: object) -> dict[str, Any] | list[dict[str, Any]]:
    """What can be counted is refused before any work is done. The clock stops whatever list is left."""
    slow = sum(map(_is_slow, data)) if isinstance(data, list) else 0
    if slow > MAX_SLOW_CALCULATIONS:
        raise InputError(
            "",
            f"A request may hold at most {MAX_SLOW_CALCULATIONS} simulations or danger areas, not {slow:,}. "
            f"Split the list, {_ADVICE}",
        )
    lines = list(_lines(data))
    if (positions := sum(map(len, lines))) > MAX_POSITIONS:
        raise InputError(
            "",
            f"A request may hold at most {MAX_POSITIONS:,} map positions, not {positions:,}. "
            f"Simplify the shapes, {_ADVICE}",
        )
    if sum(map(_length_km, lines)) > MAX_LENGTH_KM:
        raise InputError(
            "",
            f"A request's routes and outlines may be at most {MAX_LENGTH_KM:,} km long in all. "
            f"Check the coordinates, {_ADVICE}",
        )
    return calculator.run(data, seconds=MAX_SECONDS)


def _is_slow(entry: object) -> bool:
    return isinstance(entry, dict) and any(entry.get(part) is not None for part in _SLOW_PARTS)


def _lines(data: object, *, in_shape: bool = False) -> Iterator[list[Any]]:
    """The positions of every route and ring in the input, which has not been checked yet."""
    if isinstance(data, dict):
        for name, value in data.items():
            yield from _lines(value, in_shape=name == "coordinates")
    elif isinstance(data, list) and data:
        if in_shape and isinstance(data[0], list) and data[0] and not isinstance(data[0][0], list):
            yield data
        else:
            for member in data:
                yield from _lines(member, in_shape=in_shape)


def _length_km(line: list[Any]) -> float:
    try:
        positions = [Position.checked(lon, lat) for lon, lat, *_ in line]
    except (TypeError, ValueError):
        return 0  # The calculator refuses it, by the name of its field.
    return WGS84.line_length([each.lon for each in positions], [each.lat for each in positions]) / 1000
