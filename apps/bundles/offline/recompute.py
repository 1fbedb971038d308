"""Runs an assessment's inputs through this engine, and compares with the results that were signed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.bundles.offline import BundleError
from uasrisk import __version__
from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError

TOLERANCE = 1e-9
"""Relative, for the last digits that differ between processors. None is absolute: probabilities are tiny."""

_WORDING = {"trace", "notes"}


@dataclass(frozen=True)
class Recomputed:
    engine_version: str
    """The one that made the signed results."""
    confirmed: list[str]
    skipped: dict[str, str]
    """By result, why it was not recomputed."""


def recompute(assessment: dict[str, Any]) -> Recomputed:
    inputs, results, version = assessment["inputs"], assessment["results"], assessment["engine_version"]
    confirmed, skipped = [], {}
    for name in results | inputs:
        calculator = CALCULATORS.get(name)
        if calculator and calculator.reads_files:
            skipped[name] = "it needs files that a bundle does not hold"
        elif calculator is None and name not in inputs:
            skipped[name] = "it came from a dataset or a simulation, and the bundle holds no inputs for it"
        elif fault := next(_faults(name, inputs, results, same_engine=version == __version__), ""):
            if version != __version__:
                fault += (
                    f" It was made by engine {version}, and this is {__version__}:"
                    f" check it with Skycase {version}."
                )
            raise BundleError(f"The result of {name} does not recompute. {fault}")
        else:
            confirmed.append(name)
    if not confirmed:
        raise BundleError("The assessment holds no result that can be recomputed.")
    return Recomputed(version, confirmed, skipped)


def _faults(
    name: str, inputs: dict[str, Any], results: dict[str, Any], *, same_engine: bool
) -> Iterator[str]:
    if name not in CALCULATORS:
        yield "This engine has no such calculator."
    elif name not in inputs or name not in results:
        yield "Its inputs or its result are missing."
    else:
        try:
            ours = CALCULATORS[name](inputs[name])
        except InputError as error:
            yield f"Its inputs are refused: {error}."
        else:
            yield from _differences(results[name], ours, name, same_engine=same_engine)


def _differences(signed: object, ours: object, path: str, *, same_engine: bool) -> Iterator[str]:
    if isinstance(signed, dict) and isinstance(ours, dict):
        for key in signed | ours:
            if key in _WORDING and not same_engine:
                continue
            if key in signed and key in ours:
                yield from _differences(signed[key], ours[key], f"{path}.{key}", same_engine=same_engine)
            else:
                yield f"{path}.{key} is in only one of the signed and the recomputed result."
    elif isinstance(signed, list) and isinstance(ours, list) and len(signed) == len(ours):
        for index, pair in enumerate(zip(signed, ours, strict=True)):
            yield from _differences(*pair, f"{path}[{index}]", same_engine=same_engine)
    elif not _agree(signed, ours):
        yield f"{path} is signed as {signed!r:.80}, and comes out as {ours!r:.80}."


def _agree(signed: Any, ours: Any) -> bool:
    if {type(signed), type(ours)} <= {int, float}:
        return math.isclose(signed, ours, rel_tol=TOLERANCE)
    return type(signed) is type(ours) and bool(signed == ours)
