"""Step 1a: the failure rates that the people on the ground can bear (MUSRA 2.4.1.1)."""

from dataclasses import dataclass

from uasrisk.display import show
from uasrisk.musra import ground, operations
from uasrisk.musra.checklists import COLLISIONS
from uasrisk.musra.impact import Impact, shelter
from uasrisk.musra.scenario import Ground, MissionInputs, OtherUas
from uasrisk.musra.scores import at_most
from uasrisk.musra.working import PER_HOUR
from uasrisk.trace import Trace


@dataclass(frozen=True)
class GroundRisk:
    density_per_km2: float
    short_exposure_granted: bool
    shelter_factor: float
    adjacent_shelter_factor: float
    p_cat: float | None
    p_exit: float | None


@dataclass(frozen=True)
class Collisions:
    """Rates are per flight hour."""

    unmitigated: float
    residual_factor: float
    """As much of the claim as counts."""
    means: str
    """From question U.1; empty where it was not assessed."""
    rate: float


def ground_risk(inputs: MissionInputs, crash: Impact, trace: Trace) -> GroundRisk:
    def allowed(symbol: str, where: str, equation: int, density: float, factor: float) -> float | None:
        return trace.step(
            f"Highest {symbol} for the {where}",
            ground.allowed_probability(
                inputs.target_p_kill, crash.area_m2, density, crash.energy_reduction, factor
            ),
            formula=f"{symbol} = P_kill / (A × 10⁻⁶ × PD × (1 − Er) × (1 − S))",
            source=f"MUSRA eq. {equation}",
            unit=PER_HOUR,
            rounding="down",
            p_kill=inputs.target_p_kill,
            impact_area_m2=crash.area_m2,
            density_per_km2=density,
            energy_reduction=crash.energy_reduction,
            shelter_factor=factor,
        )

    mtom_kg, adjacent = inputs.aircraft.mtom_kg, inputs.adjacent
    density, granted = _reference_density(inputs.ground, trace)
    factor = shelter("Shelter factor, overflown", mtom_kg, inputs.ground.sheltered_share, trace)
    p_cat = allowed("P_cat", "ground overflown", 5, density, factor)
    adjacent_factor = shelter("Shelter factor, adjacent", mtom_kg, adjacent.sheltered_share, trace)
    p_exit = allowed("P_exit", "adjacent area", 6, adjacent.density_per_km2, adjacent_factor)
    return GroundRisk(density, granted, factor, adjacent_factor, p_cat, p_exit)


def collisions(inputs: MissionInputs, own_p_cat: float, trace: Trace) -> Collisions | None:
    """D.4, with only the mitigation that the mission has shown. `None` for an aircraft that flies alone."""
    if (others := inputs.other_uas) is None:
        return None
    factor, means = _credited_factor(inputs, others, trace)
    unmitigated, rate = collision_rates(
        others.model_copy(update={"residual_factor": factor}), own_p_cat, trace
    )
    return Collisions(unmitigated, factor, means, rate)


def collision_rates(others: OtherUas, own_p_cat: float, trace: Trace) -> tuple[float, float]:
    """D.4: the rate of collisions between the UAS, before and after mitigation."""
    unmitigated = trace.step(
        "Collisions between UAS, unmitigated",
        ground.p_mac_uas(
            others.count, others.dimension_m, others.speed_mps, others.area_km2 * 1e6, others.height_m
        ),
        formula="P_MAC = 2π d² n v / (0.75 A H) × 3600",
        source="MUSRA eq. 39",
        unit=PER_HOUR,
        rounding="up",
        count=others.count,
        dimension_m=others.dimension_m,
        speed_mps=others.speed_mps,
        area_km2=others.area_km2,
        height_m=others.height_m,
    )
    floor = max(own_p_cat, others.worst_p_cat or 0) if others.same_operator else 0
    return unmitigated, trace.step(
        "Collisions between UAS (P_MAC)",
        max(unmitigated * others.residual_factor, floor),
        formula="Unmitigated × residual factor; under one operator, at least the highest P_cat",
        source="MUSRA D.4.1",
        unit=PER_HOUR,
        rounding="up",
        unmitigated=unmitigated,
        residual_factor=others.residual_factor,
        highest_p_cat=floor,
    )


def _credited_factor(inputs: MissionInputs, others: OtherUas, trace: Trace) -> tuple[float, str]:
    """The residual factor that counts, and the means that earns it."""
    claimed, least = others.residual_factor, inputs.policy.least_residual_factor
    facts = operations.collision_facts(
        residual_factor=claimed, same_operator=others.same_operator, verified_daa_tcr=inputs.verified_daa_tcr
    )
    marks = inputs.answers.mark(COLLISIONS, facts)
    if claimed == 1:
        return 1, ""
    if marks is None:
        trace.note("The mitigation of collisions between the UAS (question U.1) was not assessed.")
    elif not marks["U.1"].holds:
        trace.note(
            "The mitigation of collisions between the UAS earns no credit, because question U.1 is not met, "
            "not answered or without evidence."
        )
        return 1, ""
    if claimed < least:
        trace.note(f"The residual factor counts as {show(least, 'up')}, the least that the policy allows.")
    return max(claimed, least), str(marks["U.1"].values["means"]) if marks else ""


def _reference_density(area: Ground, trace: Trace) -> tuple[float, bool]:
    """The density that counts, and whether the short-exposure concession gave it."""
    if (peak := area.short_exposure) is None:
        return area.density_per_km2, False
    longest = trace.step(
        "Longest time over the densest ground",
        # The equation gives minutes in each flight hour, so a shorter flight gets its share of them.
        ground.max_exposure_minutes(area.density_per_km2, peak.peak_density_per_km2)
        * min(1, peak.flight_minutes / 60),
        formula="t = min(60, flight time) × PD / PD_max",
        source="MUSRA eq. 36",
        unit="minutes",
        rounding="down",
        density_per_km2=area.density_per_km2,
        peak_density_per_km2=peak.peak_density_per_km2,
        flight_minutes=peak.flight_minutes,
    )
    if peak.includes_take_off_or_landing:
        trace.note("The peak density counts, because the aircraft takes off or lands there.")
    elif not at_most(peak.minutes, longest):
        trace.note(
            f"The peak density counts, because the time over it exceeds {show(longest, 'down')} minutes."
        )
    else:
        return area.density_per_km2, True
    return peak.peak_density_per_km2, False
