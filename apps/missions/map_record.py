"""The part of an assessment that says what it took from the map. It is kept among the results, under `KEY`."""

from collections.abc import Iterator, Mapping
from typing import Any

from apps.missions import ground, musra, sora, surveying
from apps.missions.models import Mission, Survey
from uasrisk.display import show
from uasrisk.musra.ground import allowed_probability

KEY = "map"

_ENDINGS = {
    "one_to_one": "so that it comes down no further away than it is high",
    "ballistic": "by stopping its rotors",
    "glide": "by cutting its power",
    "parachute": "by opening its parachute",
}


def record(mission: Mission, survey: Survey, results: Mapping[str, Any]) -> dict[str, Any]:
    """`results` are those of the methods."""
    return {
        "edition": "Volumes and population",
        "inputs": surveying.inputs(mission),
        "inputs_sha256": survey.inputs_sha256,
        **survey.result,
        "notes": notes(mission, survey),
        "density_limits_per_km2": dict(_density_limits(mission, results)),
        "limits": list(_limits(mission, results)),
    }


def notes(mission: Mission, survey: Survey) -> list[str]:
    return [*mission.shape_notes, *survey.result["notes"], *ground.concession_note(mission, survey)]


def _density_limits(mission: Mission, results: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    """By method: the densest ground that this aircraft could overfly with its ground risk judged the same way."""
    if result := results.get(musra.CALCULATOR):
        area_m2, p_kill = result["impact_area_m2"], mission.policy.values.musra.p_kill
        # Eq. 5 is inversely proportional to the density, so one person per km² gives the ratio.
        if for_one := allowed_probability(
            p_kill, area_m2, 1, result["energy_reduction"], result["shelter_factor"]
        ):
            yield "MUSRA", for_one / result["p_cat"]
    if (steps := results.get(sora.CALCULATOR, {}).get("sora")) and steps["verdict"] == "in_scope":
        route = next(route for route in steps["routes"] if route["name"] == steps["igrc_route"])
        if mission.controlled_ground or route["density_limit_per_km2"] is not None:
            yield "SORA", 0 if mission.controlled_ground else route["density_limit_per_km2"]


def _limits(mission: Mission, results: Mapping[str, Any]) -> Iterator[str]:
    def at_most(value: float) -> str:
        return show(value, "down", digits=6)

    yield (
        f"Stay within the flight geography on the map, at no more than {at_most(mission.flight_height_m)} m "
        f"above the ground and {at_most(mission.speed_mps)} m/s."
    )
    yield f"If the aircraft leaves the contingency volume, end the flight {_ENDINGS[mission.termination]}."
    if mission.wind_speed_mps is not None:
        yield f"Fly in no more than {at_most(mission.wind_speed_mps)} m/s of wind."
    taken = results.get(musra.CALCULATOR, {}).get("density_per_km2")
    if ground.required_figures(mission).short_exposure and taken == mission.reference_density_per_km2:
        slowest = show(mission.ground_speed_mps, "up", digits=6)
        yield f"Fly each route once, at a steady speed of at least {slowest} m/s over the ground, with no hovering."
    if mission.corrections:
        yield "Fly only while the planner's corrections to the population map hold."
    others = " other than those marked on the map" if mission.assemblies else ""
    yield f"Do not fly with an assembly of people{others} in the footprint or within 1 km of the operational volume."
