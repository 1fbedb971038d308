"""How much work one request may give a web worker. The command line has none of these limits."""

from typing import Any

from uasrisk.calculators import Calculator
from uasrisk.inputs import InputError

MAX_SECONDS = 3
MAX_SLOW_CALCULATIONS = 10
MAX_POSITIONS = 1000
"""The time to widen a route that crosses itself grows with the square of its positions."""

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
    if (positions := _positions(data)) > MAX_POSITIONS:
        raise InputError(
            "",
            f"A request may hold at most {MAX_POSITIONS:,} map positions, not {positions:,}. "
            f"Simplify the shapes, {_ADVICE}",
        )
    return calculator.run(data, seconds=MAX_SECONDS)


def _is_slow(entry: object) -> bool:
    return isinstance(entry, dict) and any(entry.get(part) is not None for part in _SLOW_PARTS)


def _positions(data: object, *, in_shape: bool = False) -> int:
    if isinstance(data, dict):
        return sum(_positions(value, in_shape=name == "coordinates") for name, value in data.items())
    if not isinstance(data, list) or not data:
        return 0
    if in_shape and not isinstance(data[0], list):
        return 1
    return sum(_positions(member, in_shape=in_shape) for member in data)
