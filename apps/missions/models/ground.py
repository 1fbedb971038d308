from typing import Any

from django.db import models

from apps.core.fields import question
from apps.core.models import QuantityField
from apps.missions.models.fields import density, listed, number, text, within
from uasrisk.musra.scenario import ShortExposure
from uasrisk.sora.calculators import AdjacentArea

_SHELTER_HELP = (
    "Such as a site inspection, an agreement with local authorities, or data for that time of day."
)
_GAP_HELP = "Needed only where the dataset has no value. Give the highest that any of that ground has."


def _share_indoors() -> Any:
    return QuantityField("share indoors during the flight (%)", **within(0, 100))


class People(models.Model):
    """Those under the flight, and those next to it."""

    has_assemblies = question(
        "Will there be an assembly in the footprint, or within 1 km of the operational volume?",
        "A crowd so dense that people cannot move away. No dataset shows these, so you mark them next.",
    )
    footprint_gap_per_km2 = density("density of unknown ground in the footprint", _GAP_HELP)
    footprint_gap_reason = text("reason for that density in the footprint")
    adjacent_gap_per_km2 = density("density of unknown ground in the adjacent area", _GAP_HELP)
    adjacent_gap_reason = text("reason for that density in the adjacent area")
    assemblies = listed("assemblies")
    corrections = listed("corrections to the map")

    density_per_km2 = density(
        "population density",
        "The highest in the operational volume and its buffer. As a guide: under 1 where only those taking part "
        "are present, up to 300 in the countryside, and 3300 to 15000 in towns.",
    )
    density_source = text("source of this figure", "Name the census or survey, and its year.")
    controlled_ground = question("Is everybody who takes no part kept out of this ground?")
    over_assembly = question("Is there an assembly on it: a crowd so dense that people cannot move away?")
    claims_shelter = question("Do you count on some of these people being indoors?")
    sheltered_percent = _share_indoors()
    shelter_basis = text("evidence for this share", _SHELTER_HELP)
    has_peak = question(
        "Does the route briefly cross denser ground that you want to leave out?",
        "MUSRA allows this for a short time. It becomes a limit on the decision.",
    )
    reference_density_per_km2 = density(
        "highest density of the rest of the route",
        "The map gives the time over denser ground. This cannot be lower than where a route starts or ends.",
    )
    peak_density_per_km2 = density("density of that ground")
    peak_minutes = number(ShortExposure, "minutes", "time over it (minutes)")
    flight_minutes = number(ShortExposure, "flight_minutes", "length of the whole flight (minutes)")
    peak_includes_take_off_or_landing = question("Does the aircraft take off or land there?")

    adjacent_density_per_km2 = density("highest population density nearby")
    adjacent_mean_density_per_km2 = density("mean population density nearby")
    adjacent_density_source = text("source of the density")
    adjacent_assembly_size = number(
        AdjacentArea,
        "assembly_size",
        "largest assembly within 1 km (people)",
        "A crowd so dense that people cannot move away. Enter 0 if there is none.",
    )
    adjacent_mostly_sheltered = question(
        "Are most people nearby under a roof that would stop this aircraft?", "For SORA."
    )
    adjacent_claims_shelter = question(
        "Do you count on some of these people being indoors?", "For MUSRA. A share indoors needs evidence."
    )
    adjacent_sheltered_percent = _share_indoors()
    adjacent_shelter_basis = text("evidence for this share", _SHELTER_HELP)

    class Meta:
        abstract = True
