"""The figures about the ground that both methods take, whether they are typed or derived from a map."""

from dataclasses import dataclass
from typing import Any

from apps.missions import surveying
from apps.missions.models import Mission, Survey
from uasrisk.display import show
from uasrisk.geo.population.route import RouteProfile


@dataclass(frozen=True)
class Figures:
    """Densities are per km². A typed figure that the mission's methods do not ask for is `None`."""

    highest_density: float
    reference_density: float
    """Lower than the highest only with a `short_exposure`, and then only for MUSRA."""
    short_exposure: dict[str, Any] | None
    over_assembly: bool
    adjacent_density: float | None
    """The one that MUSRA takes."""
    adjacent_mean_density: float | None
    assembly_size: float | None
    volume_height_m: float | None


def figures(mission: Mission) -> Figures | None:
    """`None` while the ground is not known: the map is not worked out yet, or it has a gap."""
    if not mission.on_map:
        return _typed(mission)
    survey = surveying.current(mission)
    return _derived(mission, survey) if survey and not survey.population.gaps else None


def required_figures(mission: Mission) -> Figures:
    if (known := figures(mission)) is None:
        raise ValueError(f"The ground of {mission.reference} is not known")
    return known


def faults(mission: Mission) -> dict[str, str]:
    """What stands between a map and an assessment, by field."""
    if not mission.on_map:
        return {}
    found = surveying.faults(mission)
    if mission.has_assemblies and not mission.assemblies:
        found["assemblies"] = "You said that people gather there. Mark each assembly on the map."
    if mission.has_assemblies is False and mission.assemblies:
        found["has_assemblies"] = "Assemblies are marked on the map. Remove them first, or answer yes."
    if (survey := surveying.current(mission)) is None:
        return found
    for zone in survey.population.gaps:
        unknown_km2 = show(getattr(survey.population, zone).unknown_km2, "up", 3)
        found[f"{zone}_gap_per_km2"] = (
            f"The dataset does not know {unknown_km2} km² of it. Give that ground a density, with your reason."
        )
    route = survey.population.route
    if mission.has_peak and route and mission.reference_density_per_km2 < route.terminal_density_per_km2:
        found["reference_density_per_km2"] = (
            "The concession never covers take-off or landing, so this must be at least "
            f"{show(route.terminal_density_per_km2, 'up')}: the density where a route starts or ends."
        )
    return found


def concession_note(mission: Mission, survey: Survey) -> list[str]:
    if mission.has_peak and not survey.population.route and not survey.population.gaps:
        return [
            "There is no concession for a short pass, so the highest density counts. "
            "It needs a flight that is only along routes, and their slowest ground speed."
        ]
    return []


def _typed(mission: Mission) -> Figures | None:
    if mission.density_per_km2 is None:
        return None
    short_exposure = {
        **mission.snapshot(["peak_density_per_km2"]),
        "minutes": mission.peak_minutes,
        "flight_minutes": mission.flight_minutes,
        "includes_take_off_or_landing": mission.peak_includes_take_off_or_landing,
    }
    return Figures(
        highest_density=mission.peak_density_per_km2 or mission.density_per_km2,
        reference_density=mission.density_per_km2,
        short_exposure=short_exposure if mission.has_peak else None,
        over_assembly=bool(mission.over_assembly),
        adjacent_density=mission.adjacent_density_per_km2,
        adjacent_mean_density=mission.adjacent_mean_density_per_km2,
        assembly_size=mission.adjacent_assembly_size,
        volume_height_m=mission.max_height_m,
    )


def _derived(mission: Mission, survey: Survey) -> Figures | None:
    population, adjacent = survey.population, survey.population.adjacent
    if (highest := population.footprint.highest_density_per_km2) is None:
        return None
    short_exposure = _short_pass(population.route, mission.reference_density_per_km2, highest)
    takes_the_mean = mission.policy.values.adjacent_density == "mean"
    return Figures(
        highest_density=highest,
        reference_density=mission.reference_density_per_km2 if short_exposure else highest,
        short_exposure=short_exposure,
        over_assembly=population.over_assembly,
        adjacent_density=adjacent.mean_density_per_km2
        if takes_the_mean
        else adjacent.highest_density_per_km2,
        adjacent_mean_density=adjacent.mean_density_per_km2,
        assembly_size=population.largest_assembly_nearby,
        volume_height_m=survey.result["widths"]["contingency_height_m"],
    )


def _short_pass(route: RouteProfile | None, reference: float | None, highest: float) -> dict[str, Any] | None:
    """MUSRA eq. 36, with its times read off the route."""
    if route is None or reference is None or reference >= highest or not route.minutes_above(reference):
        return None
    return {
        # A stretch is smaller than the footprint, so its own mean can be above the footprint's highest.
        "peak_density_per_km2": max(highest, *(stretch.density_per_km2 for stretch in route.stretches)),
        "minutes": min(route.minutes_above(reference), route.minutes),
        "flight_minutes": route.minutes,
        "includes_take_off_or_landing": reference < route.terminal_density_per_km2,
    }
