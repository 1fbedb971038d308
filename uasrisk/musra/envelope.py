"""Steps C1 to C3: where a scored design may fly (MUSRA 2.3.3)."""

from uasrisk.inputs import Share
from uasrisk.musra import air, ground, working
from uasrisk.musra.impact import ScoredAircraft, impact, shelter
from uasrisk.trace import Result, Trace


class EnvelopeInputs(ScoredAircraft):
    sheltered_share: Share | None = None
    """The share of people indoors; the policy's when left out."""
    adjacent_sheltered_share: Share | None = None


class Envelope(Result):
    impact_area_m2: float
    energy_reduction: float
    p_cat: float
    p_exit: float
    sheltered_share: float
    adjacent_sheltered_share: float
    max_density_per_km2: float
    max_adjacent_density_per_km2: float
    max_tcr: int
    max_adjacent_tcr: int
    allowed_tecs: list[int]
    """Without air risk mitigations."""
    allowed_adjacent_tecs: list[int]


def operating_envelope(inputs: EnvelopeInputs) -> Envelope:
    trace, policy = Trace(), inputs.policy
    p_cat = working.p_cat(inputs.dis, trace)
    p_exit = working.p_exit(p_cat, inputs.cs, trace)
    crash = impact(inputs.aircraft, 0 if inputs.explosives_contained else inputs.explosive_auw_kg, trace)

    def max_density(where: str, equation: int, symbol: str, p_failure: float, share: float) -> float:
        factor = shelter(f"Shelter factor, {where}", inputs.aircraft.mtom_kg, share, trace)
        return trace.step(
            f"Highest population density, {where}",
            ground.max_density_per_km2(
                inputs.target_p_kill, crash.area_m2, p_failure, crash.energy_reduction, factor
            ),
            formula=f"PD = P_kill / (A × 10⁻⁶ × {symbol} × (1 − Er) × (1 − S))",
            source=f"MUSRA eq. {equation}",
            unit="people per km²",
            rounding="down",
            p_kill=inputs.target_p_kill,
            impact_area_m2=crash.area_m2,
            probability=p_failure,
            energy_reduction=crash.energy_reduction,
            shelter_factor=factor,
        )

    share = _or(inputs.sheltered_share, policy.sheltered_share)
    adjacent_share = _or(inputs.adjacent_sheltered_share, policy.adjacent_sheltered_share)
    density = max_density("overflown", 3, "P_cat", p_cat, share)
    adjacent_density = max_density("adjacent", 4, "P_exit", p_exit, adjacent_share)
    max_tcr = trace.step(
        "Highest Traffic Conflict Risk (TCR)",
        air.max_tcr(p_cat),
        formula="TCR 2 needs P_cat ≤ 10⁻², TCR 3 needs P_cat ≤ 5 × 10⁻⁴",
        source="MUSRA Table 1",
        p_cat=p_cat,
    )
    max_adjacent_tcr = trace.step(
        "Highest TCR of adjacent airspace",
        air.max_adjacent_tcr(p_exit),
        formula="TCR 2 needs P_exit ≤ 10⁻², TCR 3 ≤ 5 × 10⁻⁴, TCR 4 ≤ 10⁻⁶",
        source="MUSRA Table 4",
        p_exit=p_exit,
    )
    return Envelope(
        impact_area_m2=crash.area_m2,
        energy_reduction=crash.energy_reduction,
        p_cat=p_cat,
        p_exit=p_exit,
        sheltered_share=share,
        adjacent_sheltered_share=adjacent_share,
        max_density_per_km2=density,
        max_adjacent_density_per_km2=adjacent_density,
        max_tcr=max_tcr,
        max_adjacent_tcr=max_adjacent_tcr,
        allowed_tecs=[tec for tec in air.AIRSPACES if policy.tcr(tec) <= max_tcr],
        allowed_adjacent_tecs=[tec for tec in air.AIRSPACES if policy.tcr(tec) <= max_adjacent_tcr],
        trace=trace.steps,
        notes=trace.notes,
    )


def _or(share: float | None, default: float) -> float:
    return default if share is None else share
