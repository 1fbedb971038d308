"""Ground risk mitigations and the final ground risk class (SORA step 3)."""

from collections.abc import Mapping
from typing import Literal

from pydantic import PositiveInt

from uasrisk.inputs import InputError
from uasrisk.sora._choice import choose
from uasrisk.sora._data import load
from uasrisk.trace import Record

Robustness = Literal["low", "medium", "high"]
MitigationName = Literal["m1a", "m1b", "m1c", "m2"]
Claims = Mapping[MitigationName, Robustness]


class Mitigation(Record):
    title: str
    source: str
    reductions: dict[Robustness, PositiveInt]


MITIGATIONS = load("mitigations", dict[MitigationName, Mitigation])


def reduction(claims: Claims, *, over_assembly: bool = False) -> int:
    """The classes that these mitigations take off together. Claims that cannot stand together are refused."""
    if claims.get("m1a") == "medium" and "m1b" in claims:
        raise InputError("m1b", "M1(B) cannot be claimed together with M1(A) at medium robustness (m1a)")
    if over_assembly and "m1a" in claims:
        raise InputError("m1a", "M1(A), sheltering, cannot be claimed over an assembly of people")
    return sum(
        choose(name, level, choose("mitigation", name, MITIGATIONS).reductions)
        for name, level in claims.items()
    )


def final_grc(igrc: int, claims: Claims, *, lowest_grc: int, over_assembly: bool = False) -> int:
    """The class after mitigation. `lowest_grc` is the controlled-ground value of the aircraft's column."""
    return max(igrc - reduction(claims, over_assembly=over_assembly), lowest_grc)
