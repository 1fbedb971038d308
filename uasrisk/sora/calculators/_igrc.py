from pydantic import Field

from uasrisk.inputs import Density, Inputs
from uasrisk.sora import EDITION, ground_risk
from uasrisk.sora.aircraft import Aircraft
from uasrisk.sora.critical_area.assessment import earned_column
from uasrisk.sora.igrc_routes import Route, RouteName, best_route, traced_routes
from uasrisk.trace import Result, Trace

_FEWEST_PER_KM2 = 1e-9
"""Less than one person on the whole Earth: such ground is empty."""


class IgrcInputs(Inputs):
    density_per_km2: Density = Field(
        title="Population density",
        description="The highest number of people per km² that the aircraft could reach.",
    )
    critical_area_m2: float = Field(
        ge=0.01, le=1e8, title="Critical area", description="The ground area in which a crash would kill."
    )
    aircraft: Aircraft | None = Field(
        None,
        title="Aircraft",
        description="Give it to compare the model with the iGRC table and its trade-offs.",
    )


class IgrcResult(Result):
    edition: str = EDITION
    igrc: int
    raw_igrc: float | None
    """`None` over empty ground, where it has no lower bound."""
    expected_casualties: float
    allowed_crash_rate_per_h: float | None
    igrc_column_m: float | None
    routes: list[Route]
    """Empty unless the aircraft was given."""
    best_route: RouteName | None


def igrc(inputs: IgrcInputs) -> IgrcResult:
    """The intrinsic ground risk class of a critical area over a population."""
    trace = Trace()
    ground = {"density_per_km2": inputs.density_per_km2, "critical_area_m2": inputs.critical_area_m2}
    empty = inputs.density_per_km2 < _FEWEST_PER_KM2
    casualties = trace.step(
        "People hit by one crash, on average",
        float(ground_risk.expected_casualties(**ground)),
        formula="D_pop × A_C",
        source="Annex F eq. 4",
        unit="",
        rounding="up",
        **ground,
    )
    rate = trace.step(
        "Allowed rate of losing control",
        None if empty else float(ground_risk.allowed_crash_rate(**ground)),
        formula="10⁻⁶ / (D_pop × A_C)",
        source="Annex F eq. 8",
        unit="per flight hour",
        rounding="down",
        **ground,
    )
    raw = trace.step(
        "Raw iGRC",
        None if empty else float(ground_risk.raw_igrc(**ground)),
        formula="7 + log₁₀(D_pop × A_C)",
        source="Annex F eq. 14",
        unit="",
        rounding="up",
        **ground,
    )
    rounded = trace.step(
        "iGRC",
        int(ground_risk.model_igrc(**ground)),
        formula="the raw iGRC rounded up, and at least 1",
        source="Annex F 1.8.4 and 1.7.3",
        rounding="up",
        raw_igrc=raw,
    )
    if empty:
        trace.note("Ground is empty only if access to it is controlled. For such ground, use the iGRC table.")
    column_m = earned_column(inputs.critical_area_m2, trace)
    routes = []
    if inputs.aircraft:
        routes = traced_routes(inputs.aircraft, inputs.critical_area_m2, inputs.density_per_km2, trace)
    best = best_route(routes)
    return IgrcResult(
        igrc=rounded,
        raw_igrc=raw,
        expected_casualties=casualties,
        allowed_crash_rate_per_h=rate,
        igrc_column_m=column_m,
        routes=routes,
        best_route=best.name if best else None,
        trace=trace.steps,
        notes=trace.notes,
    )
