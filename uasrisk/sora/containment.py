"""Containment: how surely an aircraft must be kept out of the adjacent area (SORA step 8; Annex F 5.3)."""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from uasrisk.inputs import InputError
from uasrisk.sora import mitigations
from uasrisk.sora._choice import choose
from uasrisk.sora._data import load, require
from uasrisk.sora.assurance import ROBUSTNESS_BY_LETTER, SAIL_NUMERALS
from uasrisk.sora.glossary import Numbers, formula
from uasrisk.sora.ground_risk import IGRC_TABLE
from uasrisk.sora.mitigations import Claims, Robustness
from uasrisk.trace import Record

Containment = Literal["none", Robustness, "out_of_scope"]

ALWAYS_LOW_BELOW_KG = 0.25
ASSEMBLY_DISTANCE_M = 1000.0
"""Assemblies count within this distance of the operational volume."""


class AssemblyLimit(Record):
    people: int
    included: bool

    def allows(self, assembly_size: float) -> bool:
        return assembly_size <= self.people if self.included else assembly_size < self.people


class Limits(Record):
    """What the adjacent area must keep to for a level of containment to be enough. `None` is no limit."""

    density_per_km2: float | None = None
    """The average must stay below this."""
    assembly: AssemblyLimit | None = None

    def allow(self, density_per_km2: float, assembly_size: float) -> bool:
        sparse_enough = self.density_per_km2 is None or density_per_km2 < self.density_per_km2
        return sparse_enough and (self.assembly is None or self.assembly.allows(assembly_size))


class ContainmentTable(Record):
    title: str
    igrc_column: int
    sheltered: bool = False
    columns: tuple[Limits, ...]
    levels: tuple[Annotated[str, Field(pattern="^X*H*M*L*$")], ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        require(self.columns[0] == Limits(), "the first column must hold everywhere")
        require(len(self.levels) == len(SAIL_NUMERALS), "every SAIL needs a line")
        require(all(len(line) == len(self.columns) for line in self.levels), "every column needs a level")
        return self


class _Tables(Record):
    assembly_limits: dict[Literal["small", "large"], AssemblyLimit]
    tables: tuple[ContainmentTable, ...]


_TABLES = load("containment", _Tables)

CONTAINMENT_TABLES = _TABLES.tables


class TableFinding(NamedTuple):
    level: Containment
    limits: Limits
    table: ContainmentTable | None
    """`None` for an aircraft so light that no table is needed."""


class AdjacentRisk(NamedTuple):
    grc: int
    limits: Limits


@formula
def adjacent_distance(speed_mps: Numbers) -> Numbers:
    """The adjacent area's reach in metres: three minutes at maximum speed, but from 5 to 35 km."""
    return np.clip(speed_mps * 180, 5_000.0, 35_000.0)


@formula
def by_tables(
    *,
    igrc_column: int,
    mass_kg: float,
    sail: int,
    density_per_km2: float,
    assembly_size: float,
    sheltered: bool = False,
) -> TableFinding:
    """Step 8: the rightmost column whose two limits both hold. Only a 3 m aircraft gains from shelter.

    The limits are those of the leftmost column with the same level, as in step 8's own example.
    """
    choose("sail", sail, SAIL_NUMERALS)
    usable = (table for table in CONTAINMENT_TABLES if sheltered or not table.sheltered)
    by_column = {table.igrc_column: table for table in sorted(usable, key=lambda table: table.sheltered)}
    table = choose("igrc_column", igrc_column, by_column)
    if mass_kg < ALWAYS_LOW_BELOW_KG:
        return TableFinding("low", Limits(), None)
    column = max(n for n, limits in enumerate(table.columns) if limits.allow(density_per_km2, assembly_size))
    line = table.levels[sail - 1]
    level = ROBUSTNESS_BY_LETTER.get(line[column])
    return TableFinding(level or "out_of_scope", table.columns[line.index(line[column])], table)


@formula
def adjacent_risk(
    *, igrc_column: int, density_per_km2: float, assembly_size: float, claims: Claims | None = None
) -> AdjacentRisk:
    """Annex F 5.3.3(b): the adjacent area's final ground risk class, and the limits within which it holds.

    Assemblies count as they do in step 8's tables: from 40,000 people as the row below 50,000 per km², and
    above 400,000 as the last row. Neither shelter nor timing is credited against them.
    """
    claims = claims or {}
    if "m1c" in claims:
        raise InputError("m1c", "Watching the ground does not help in the adjacent area")
    lowest = choose("igrc_column", igrc_column, dict(enumerate(IGRC_TABLE.controlled)))
    last = IGRC_TABLE.last_row

    def final(row: int, credited: Claims) -> int:
        # The classes rise by one a row and a column, also where no operation may fly (5.3.4, Table 33).
        return mitigations.final_grc(2 + row + igrc_column, credited, lowest_grc=lowest)

    row = IGRC_TABLE.row_for(density_per_km2)
    passive: Claims = {"m2": claims["m2"]} if "m2" in claims else {}
    unsheltered: Claims = {name: level for name, level in claims.items() if name != "m1a"}
    grc = final(row, unsheltered if row == last else claims)
    small, large = _TABLES.assembly_limits["small"], _TABLES.assembly_limits["large"]
    assembly: AssemblyLimit | None = small
    if not large.allows(assembly_size):
        grc, assembly = max(grc, final(last, passive)), None
    elif not small.allows(assembly_size):
        grc, assembly = max(grc, final(last - 1, passive)), large
    density = None if row == last else IGRC_TABLE.densities_per_km2[row]
    return AdjacentRisk(grc, Limits(density_per_km2=density, assembly=assembly))


def escape_exponents(sail: int) -> dict[Containment, int]:
    """Eq. 35, 40, 43 and 47: with each level of containment, 10^−n flight hours end in the adjacent area."""
    choose("sail", sail, SAIL_NUMERALS)
    if sail <= 2:
        return {"none": sail + 1, "low": 4, "medium": 5, "high": 6}
    return {"none": sail + 1, "low": sail + 2, "medium": sail + 3}


def by_annex_f(sail: int, adjacent_grc: int) -> Containment:
    """Eq. 48 and Table 27: the least level that keeps the chance of escape within 10^(1 − adjacent GRC)."""
    if not isinstance(adjacent_grc, int) or adjacent_grc < 1:
        raise InputError("adjacent_grc", "Input should be a whole number, 1 or more")
    for level, exponent in escape_exponents(sail).items():
        if exponent >= adjacent_grc - 1:
            return level
    return "out_of_scope"
