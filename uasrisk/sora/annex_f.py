"""Annex F's tables, worked out again from the formulas. Nothing is rounded for display."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from pydantic import PositiveFloat

from uasrisk.sora import containment, descent, ground_risk, jarus, scenarios
from uasrisk.sora._data import load
from uasrisk.sora.assurance import SAIL_NUMERALS
from uasrisk.sora.glossary import Numbers
from uasrisk.sora.ground_risk import IGRC_TABLE, TRADE_OFF_TABLES, IgrcTable
from uasrisk.sora.parameters import PARAMETER_SETS
from uasrisk.trace import Record

Cell = str | int | float | None
"""`None` is not part of SORA."""

NOT_PART_OF_SORA = "not part of SORA"


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[Cell]]
    """Each starts with its own heading."""
    note: str = ""


class SizeClass(Record):
    dimension_m: PositiveFloat
    mass_kg: PositiveFloat
    speed_mps: PositiveFloat
    altitude_m: PositiveFloat


SIZE_CLASSES = load("size_classes", tuple[SizeClass, ...])

_DIMENSION_M = np.array([size.dimension_m for size in SIZE_CLASSES])
_MASS_KG = np.array([size.mass_kg for size in SIZE_CLASSES])
_SPEED_MPS = np.array([size.speed_mps for size in SIZE_CLASSES])
_ALTITUDE_M = np.array([size.altitude_m for size in SIZE_CLASSES])
_SIZE_HEADER = ["Quantity", *(f"{size.dimension_m:g} m" for size in SIZE_CLASSES)]

_NOMINAL_AREAS_M2 = [2 * 10.0**power for power in range(1, 6)]
_NOMINAL_DENSITIES = [5 * 10.0**power for power in range(-2, 5)]


def tables() -> dict[str, Table]:
    """Each table under its number in Annex F. The trade-off tables are `t1` to `t6`; `t4` is Table 14."""
    return {
        "2": _igrc_table("Table 2: intrinsic ground risk class", IGRC_TABLE),
        "4": _nominal("Table 4: people hit by one crash", ground_risk.expected_casualties),
        "5": _nominal("Table 5: allowed losses of control per flight hour", ground_risk.allowed_crash_rate),
        "7": _nominal("Table 7: iGRC from the critical area", ground_risk.model_igrc),
        **{name: _igrc_table(f"Trade-off {name.upper()}", table) for name, table in TRADE_OFF_TABLES.items()},
        "27": _containment(),
        "29": _ballistic(),
        "31": _scenario_working(),
        "32": _final_areas(),
        "33": _grid(
            "Table 33: raw iGRC at the limits of each cell",
            ground_risk.raw_igrc,
            IGRC_TABLE.densities_per_km2,
            IGRC_TABLE.critical_areas_m2,
        ),
    }


def as_csv(table: Table) -> str:
    """The header and the rows, with every figure in full."""
    file = io.StringIO()
    rows = ([NOT_PART_OF_SORA if cell is None else cell for cell in row] for row in table.rows)
    csv.writer(file).writerows([table.header, *rows])
    return file.getvalue()


def as_record(name: str, table: Table) -> dict[str, object]:
    """Ready for JSON."""
    return {"name": name, **table._asdict()}


def _rows(named: Iterable[tuple[str, Numbers]]) -> list[list[Cell]]:
    return [[name, *np.asarray(values).tolist()] for name, values in named]


def _igrc_table(title: str, table: IgrcTable) -> Table:
    columns = (
        f"{size:g} m, {speed:g} m/s" for size, speed in zip(table.dimensions_m, table.speeds_mps, strict=True)
    )
    bands = [*(f"< {limit:,g}" for limit in table.densities_per_km2), f"≥ {table.densities_per_km2[-1]:,g}"]
    lines = zip(["Controlled", *bands], [table.controlled, *table.rows], strict=True)
    return Table(title, ["People per km²", *columns], [[band, *cells] for band, cells in lines])


def _grid(
    title: str,
    function: Callable[[Numbers, Numbers], Numbers],
    densities: Sequence[float],
    areas_m2: Sequence[float],
) -> Table:
    rows = _rows((f"{density:,g}", function(density, np.array(areas_m2))) for density in densities)
    return Table(title, ["People per km²", *(f"{area:,g} m²" for area in areas_m2)], rows)


def _nominal(title: str, function: Callable[[Numbers, Numbers], Numbers]) -> Table:
    return _grid(title, function, _NOMINAL_DENSITIES, _NOMINAL_AREAS_M2)


def _containment() -> Table:
    rows: list[list[Cell]] = []
    for grc in range(3, 12):
        levels = (containment.by_annex_f(sail, grc) for sail in SAIL_NUMERALS)
        rows.append([str(grc), *(None if level == "out_of_scope" else level for level in levels)])
    header = ["Adjacent area's final GRC", *(f"SAIL {numeral}" for numeral in SAIL_NUMERALS.values())]
    return Table("Table 27: containment", header, rows)


def _frontal_areas() -> Numbers:
    return PARAMETER_SETS["jarus"].frontal_area_for(_DIMENSION_M)


def _ballistic() -> Table:
    fall = descent.closed_form(_MASS_KG, _frontal_areas(), _ALTITUDE_M, _SPEED_MPS)
    rows = {
        "Frontal area (m²)": _frontal_areas(),
        "Mass (kg)": _MASS_KG,
        "Altitude (m)": _ALTITUDE_M,
        "Maximum speed (m/s)": _SPEED_MPS,
        "Terminal speed (m/s)": descent.terminal_speed(_MASS_KG, _frontal_areas()),
        "Energy at maximum speed (kJ)": descent.kinetic_energy(_MASS_KG, _SPEED_MPS) / 1000,
        "Impact speed (m/s)": fall.impact_speed_mps,
        "Impact angle (°)": fall.impact_angle_deg,
        "Restitution": PARAMETER_SETS["casex"].restitution_at(fall.impact_angle_deg),
        "Distance (m)": fall.distance_m,
        "Time (s)": fall.time_s,
        "Energy at impact (kJ)": descent.kinetic_energy(_MASS_KG, fall.impact_speed_mps) / 1000,
    }
    return Table("Table 29: ballistic descent", _SIZE_HEADER, _rows(rows.items()), "By the closed form.")


def _impacts(speed_mps: Numbers) -> dict[str, scenarios.Impact]:
    glide = scenarios.glide(speed_mps)
    return {
        # A.5.1 takes the smallest aircraft never to come in flatter than in cruise.
        "Glide": glide._replace(
            angle_deg=np.where(_DIMENSION_M > 1, glide.angle_deg, jarus.CRUISE_ANGLE_DEG)
        ),
        "Cruise": scenarios.cruise(speed_mps),
        "Ballistic": scenarios.ballistic(
            speed_mps, _MASS_KG, _frontal_areas(), _ALTITUDE_M, model="closed_form"
        ),
    }


def _scenario_working() -> Table:
    rows = []
    for name, impact in _impacts(_SPEED_MPS).items():
        crash = jarus.crash(_DIMENSION_M, _MASS_KG, *impact, parameters="casex")
        working = {
            "impact angle (°)": impact.angle_deg,
            "impact speed (m/s)": impact.speed_mps,
            "glide distance (m)": crash.glide_distance_m,
            "restitution": crash.restitution,
            "speed after impact (m/s)": crash.slide_speed_mps,
            "slide distance (m)": crash.slide_distance_m,
            "raw critical area (m²)": crash.swept_area_m2,
            "critical area with obstacles (m²)": crash.critical_area_m2,
        }
        rows += _rows((f"{name}: {quantity}", values) for quantity, values in working.items())
    note = (
        "With CasEx's constants. The Annex prints longer glide and ballistic slides than its own speeds give."
    )
    return Table("Table 31: critical areas in the three scenarios", _SIZE_HEADER, rows, note)


def _final_areas() -> Table:
    # Unlike 1.8.1, the printed table credits obstacles to the 8 m aircraft.
    factor = PARAMETER_SETS["easa"].obstacle_factor_for(_DIMENSION_M)
    areas = (
        (
            f"{name} (m²)",
            jarus.crash(_DIMENSION_M, _MASS_KG, *impact, obstacle_factor=factor).critical_area_m2,
        )
        for name, impact in _impacts(np.array(IGRC_TABLE.speeds_mps)).items()
    )
    note = "With the constants of Table 3. Only the 8 m and 40 m cruise values match the Annex's own figures."
    return Table("Table 32: final critical areas", _SIZE_HEADER, _rows(areas), note)
