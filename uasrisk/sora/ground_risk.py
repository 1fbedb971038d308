"""The intrinsic ground risk class (iGRC): by formula, by table and by the trade-off tables (SORA step 2)."""

from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import PositiveFloat, model_validator

from uasrisk.sora._choice import choose
from uasrisk.sora._data import Rising, load, never_falls, require
from uasrisk.sora.glossary import M2_PER_KM2, Numbers, formula
from uasrisk.trace import Record

TradeOffName = Literal["t1", "t2", "t3", "t4", "t5", "t6"]

TARGET_FATALITIES_PER_H = 1e-6
"""The target level of safety, Annex F 1.2.1."""


@formula
def expected_casualties(density_per_km2: Numbers, critical_area_m2: Numbers) -> Numbers:
    """Eq. 4: the people within the critical area of one crash."""
    return density_per_km2 * critical_area_m2 / M2_PER_KM2


@formula
def allowed_crash_rate(
    density_per_km2: Numbers,
    critical_area_m2: Numbers,
    target_fatalities_per_h: Numbers = TARGET_FATALITIES_PER_H,
) -> Numbers:
    """Eq. 7: the losses of control per flight hour that just meet the target; infinity over empty ground."""
    with np.errstate(divide="ignore", over="ignore"):
        return target_fatalities_per_h / expected_casualties(density_per_km2, critical_area_m2)


@formula
def raw_igrc(
    density_per_km2: Numbers,
    critical_area_m2: Numbers,
    target_fatalities_per_h: Numbers = TARGET_FATALITIES_PER_H,
) -> Numbers:
    """Eq. 13 and 14; minus infinity over empty ground."""
    return 1 - np.log10(allowed_crash_rate(density_per_km2, critical_area_m2, target_fatalities_per_h))


@formula
def model_igrc(
    density_per_km2: Numbers,
    critical_area_m2: Numbers,
    target_fatalities_per_h: Numbers = TARGET_FATALITIES_PER_H,
) -> Numbers:
    """1.8.4: the raw iGRC rounded up, without the allowance of 0.5 that only the table has (1.7.3)."""
    raw = raw_igrc(density_per_km2, critical_area_m2, target_fatalities_per_h)
    # Twelve places drop the float's own error, which would lift a product of exactly 10^n by a whole class.
    return np.asarray(np.maximum(np.ceil(np.round(raw, 12)), 1))


@formula
def highest_density(igrc: int, critical_area_m2: Numbers) -> Numbers:
    """Eq. 14 turned round: the most people per km² at which `model_igrc` stays within this class."""
    return 10.0 ** (igrc - 1) * TARGET_FATALITIES_PER_H * M2_PER_KM2 / critical_area_m2


class TradeOff(Record):
    dimension: PositiveFloat = 1
    speed: PositiveFloat = 1
    density: PositiveFloat = 1


class IgrcTable(Record):
    """Columns and rows count from 0. The last row has no density limit, and is the row for assemblies."""

    dimensions_m: Rising
    speeds_mps: Rising
    critical_areas_m2: Rising
    densities_per_km2: Rising
    controlled: tuple[int, ...]
    rows: tuple[tuple[int | None, ...], ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        lines = (self.dimensions_m, self.speeds_mps, self.critical_areas_m2, self.controlled, *self.rows)
        require(len({len(line) for line in lines}) == 1, "every row needs every column")
        require(len(self.rows) == len(self.densities_per_km2) + 1, "every row but the last needs a density")
        classes = [[cell or np.inf for cell in row] for row in (self.controlled, *self.rows)]
        require(all(map(never_falls, [*classes, *zip(*classes, strict=True)])), "the class must never fall")
        return self

    @property
    def last_row(self) -> int:
        return len(self.rows) - 1

    @formula
    def column_for(self, dimension_m: float, speed_mps: float) -> int | None:
        """The leftmost column whose size and speed both fit."""
        limits = enumerate(zip(self.dimensions_m, self.speeds_mps, strict=True))
        return next((n for n, (size, speed) in limits if dimension_m <= size and speed_mps <= speed), None)

    @formula
    def column_earned_by(self, critical_area_m2: float) -> int | None:
        """The leftmost column that allows this critical area. EASA guidelines, chapter 3."""
        return next((n for n, area in enumerate(self.critical_areas_m2) if critical_area_m2 <= area), None)

    @formula
    def row_for(self, density_per_km2: float) -> int:
        return sum(1 for limit in self.densities_per_km2 if density_per_km2 >= limit)

    def traded(self, trade: TradeOff) -> Self:
        """The same classes under other limits. Annex F 4.8."""

        def scaled(limits: tuple[float, ...], factor: float) -> tuple[float, ...]:
            return tuple(round(limit * factor, 9) for limit in limits)

        limits = {
            "dimensions_m": scaled(self.dimensions_m, trade.dimension),
            "speeds_mps": scaled(self.speeds_mps, trade.speed),
            "densities_per_km2": scaled(self.densities_per_km2, trade.density),
        }
        return self.model_copy(update=limits)


class VeryLight(NamedTuple):
    mass_kg: float
    speed_mps: float


class _Tables(Record):
    table: IgrcTable
    very_light: VeryLight
    trade_offs: dict[TradeOffName, TradeOff]


_TABLES = load("ground_risk", _Tables)

IGRC_TABLE = _TABLES.table
TRADE_OFF_TABLES = {name: IGRC_TABLE.traded(trade) for name, trade in _TABLES.trade_offs.items()}
VERY_LIGHT = _TABLES.very_light
"""An aircraft within both limits is iGRC 1, except in the table's last row."""


@formula
def table_igrc(
    dimension_m: Numbers, speed_mps: Numbers, density_per_km2: Numbers, trade_off: TradeOffName | None = None
) -> Numbers:
    """The cell of Table 2, or of a trade-off table. Outside SORA it is infinity, which meets no limit."""
    table = IGRC_TABLE if trade_off is None else choose("trade_off", trade_off, TRADE_OFF_TABLES)
    cells = np.array([[cell or np.inf for cell in (*row, None)] for row in table.rows])
    by_size, by_speed = (
        np.searchsorted(table.dimensions_m, dimension_m),
        np.searchsorted(table.speeds_mps, speed_mps),
    )
    row = np.searchsorted(table.densities_per_km2, density_per_km2, side="right")
    return np.asarray(cells[row, np.maximum(by_size, by_speed)])
