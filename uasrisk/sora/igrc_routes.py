"""Every way that Annex F 1.7 and EASA offer to reach an iGRC, worked out side by side for one operation."""

from dataclasses import dataclass
from typing import Literal

from uasrisk.sora import ground_risk
from uasrisk.sora.aircraft import Aircraft
from uasrisk.sora.glossary import checked
from uasrisk.sora.ground_risk import IGRC_TABLE, TRADE_OFF_TABLES, VERY_LIGHT, IgrcTable
from uasrisk.sora.mitigations import reduced
from uasrisk.trace import Record, Trace

RouteName = Literal["table", "t1", "t2", "t3", "t4", "t5", "t6", "area_column", "model"]
"""From the simplest to justify to the hardest."""


@dataclass(frozen=True, kw_only=True)
class Operation:
    """All that the iGRC depends on."""

    dimension_m: float
    mass_kg: float
    speed_mps: float
    critical_area_m2: float
    density_per_km2: float | None
    """`None` over a controlled ground area."""
    over_assembly: bool = False

    def __post_init__(self) -> None:
        for name in ("dimension_m", "mass_kg", "speed_mps", "critical_area_m2"):
            checked(name, getattr(self, name))


class Route(Record):
    name: RouteName
    title: str
    source: str
    reason: str
    """How the class was found, or why this route gives none."""
    igrc: int | None = None
    lowest_grc: int | None = None
    """The column's controlled-ground value, below which no M1 mitigation goes."""
    column: int | None = None
    """Counted from 0."""
    density_limit_per_km2: float | None = None
    """The class holds below this density. There is none in the last row or over controlled ground."""


def routes_for(operation: Operation) -> list[Route]:
    """Each route, in the order of `RouteName`."""
    traded = [
        _look_up(
            _unsolved(name, f"Trade-off table {name.upper()}", "Annex F 4.8, Table 13"),
            table,
            table.column_for(operation.dimension_m, operation.speed_mps),
            operation,
        )
        for name, table in TRADE_OFF_TABLES.items()
    ]
    by_table = _by_table(operation)
    by_area = _look_up(
        _unsolved("area_column", "Column earned by the critical area", "EASA guidelines, chapter 3"),
        IGRC_TABLE,
        IGRC_TABLE.column_earned_by(operation.critical_area_m2),
        operation,
    )
    return [by_table, *traded, by_area, _by_model(operation, by_table, by_area)]


def traced_routes(
    aircraft: Aircraft,
    area_m2: float,
    density_per_km2: float | None,
    trace: Trace,
    *,
    over_assembly: bool = False,
) -> list[Route]:
    """`routes_for`, with a step for each."""
    operation = Operation(
        dimension_m=aircraft.dimension_m,
        mass_kg=aircraft.mtom_kg,
        speed_mps=aircraft.max_speed_mps,
        critical_area_m2=area_m2,
        density_per_km2=density_per_km2,
        over_assembly=over_assembly,
    )
    routes = routes_for(operation)
    given = {name: value for name, value in vars(operation).items() if value is not None}
    for route in routes:
        trace.step(
            f"iGRC by route: {route.title}",
            route.igrc or "none",
            formula=route.reason,
            source=route.source,
            unit="",
            rounding="up",
            **given,
        )
    return routes


def best_route(routes: list[Route], reduction: int = 0, by_m2: int = 0) -> Route | None:
    """The route to the lowest final class, then the lowest iGRC, then the simplest.

    `reduction` is what all the mitigations take off, and `by_m2` is M2's part of it.
    """
    ranked = [
        (reduced(route.igrc, reduction - by_m2, by_m2, lowest_grc=route.lowest_grc), route.igrc, order)
        for order, route in enumerate(routes)
        if route.igrc is not None and route.lowest_grc is not None
    ]
    return routes[min(ranked)[-1]] if ranked else None


def _unsolved(name: RouteName, title: str, source: str) -> Route:
    return Route(name=name, title=title, source=source, reason="")


def _with(route: Route, **found: object) -> Route:
    return Route.model_validate(route.model_dump() | found)


def _row(table: IgrcTable, operation: Operation) -> int | None:
    """`None` is the row for controlled ground."""
    if operation.over_assembly:
        return table.last_row
    return None if operation.density_per_km2 is None else table.row_for(operation.density_per_km2)


def _look_up(route: Route, table: IgrcTable, column: int | None, operation: Operation) -> Route:
    if column is None:
        return _with(route, reason="The aircraft is beyond the table's last column")
    row, limit = _row(table, operation), None
    if row is None:
        row_name = "controlled ground"
    elif row == table.last_row:
        row_name = f"assemblies or {table.densities_per_km2[-1]:,g} people per km² and more"
    else:
        limit = table.densities_per_km2[row]
        row_name = f"fewer than {limit:,g} people per km²"
    column_name = f"{table.dimensions_m[column]:g} m, {table.speeds_mps[column]:g} m/s"
    cell = f"The {column_name} column, in the row for {row_name}"
    igrc = table.controlled[column] if row is None else table.rows[row][column]
    if igrc is None:
        return _with(route, reason=f"{cell}, is not part of SORA", column=column)
    lowest = table.controlled[column]
    return _with(route, reason=cell, igrc=igrc, lowest_grc=lowest, column=column, density_limit_per_km2=limit)


def _by_table(operation: Operation) -> Route:
    column = IGRC_TABLE.column_for(operation.dimension_m, operation.speed_mps)
    route = _look_up(
        _unsolved("table", "iGRC table", "SORA step 2; Annex F Table 2"), IGRC_TABLE, column, operation
    )
    very_light = operation.mass_kg <= VERY_LIGHT.mass_kg and operation.speed_mps <= VERY_LIGHT.speed_mps
    if not very_light or route.igrc is None or _row(IGRC_TABLE, operation) == IGRC_TABLE.last_row:
        return route
    reason = f"The aircraft is within {VERY_LIGHT.mass_kg * 1000:g} g and {VERY_LIGHT.speed_mps:g} m/s"
    limit = IGRC_TABLE.densities_per_km2[-1]
    return _with(route, reason=reason, igrc=1, lowest_grc=1, density_limit_per_km2=limit)


def _by_model(operation: Operation, by_table: Route, by_area: Route) -> Route:
    route = _unsolved("model", "Critical area model", "Annex F 1.8.4")
    if operation.over_assembly:
        return _with(route, reason="The model needs a density, and an assembly's is not known")
    if operation.density_per_km2 is None:
        return _with(route, reason="The model needs a density, and controlled ground has none")
    if by_table.column is None or by_area.column is None:
        return _with(route, reason="The aircraft is beyond the table's last column")
    if by_area.igrc is None:
        return _with(route, reason=by_area.reason)
    # Open ground with few people on the map is never rated safer than ground that is controlled.
    column = max(by_table.column, by_area.column)
    lowest = IGRC_TABLE.controlled[column]
    igrc = max(int(ground_risk.model_igrc(operation.density_per_km2, operation.critical_area_m2)), lowest)
    return _with(
        route,
        reason="7 + log₁₀(density × critical area), rounded up, and at least the controlled-ground value",
        igrc=igrc,
        lowest_grc=lowest,
        column=column,
        density_limit_per_km2=float(ground_risk.highest_density(igrc, operation.critical_area_m2)),
    )
