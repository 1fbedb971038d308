"""What can be wrong between a description's fields, or between them and the verifications that it names."""

from django.utils import timezone

from apps.missions import ground, methods
from apps.missions.models import Mission
from apps.verifications import selectors as verifications

ASSEMBLY_DENSITY_PER_KM2 = 50_000
_500_FT_M = 152.4
_CONTROLLED_CLASSES = set("ABCDE")


def faults(mission: Mission) -> dict[str, str]:
    """By field."""
    found = methods.faults(mission) | ground.faults(mission) | _ground(mission) | _gaps(mission)
    return found | _airspace(mission) | _dates_and_designs(mission)


def _dates_and_designs(mission: Mission) -> dict[str, str]:
    found = {}
    if mission.ends_on < mission.starts_on:
        found["ends_on"] = "The last day cannot be before the first."
    elif mission.ends_on < timezone.localdate():
        found["ends_on"] = "The last day of the mission has passed."
    lasting = verifications.valid_for(mission.organisation).filter(decision__valid_until__gte=mission.ends_on)
    for name in ("verification", "uas_least_reliable"):
        if (design := getattr(mission, name)) and not lasting.filter(pk=design.pk).exists():
            found[name] = (
                "Choose a design that is released to your unit, and verified until the mission's last day."
            )
    if mission.flight_mode == "bvlos" and not mission.data_sheet.verified_for_bvlos:
        found["flight_mode"] = "This design is verified only for flight within sight."
    return found


def _ground(mission: Mission) -> dict[str, str]:
    figures = ground.figures(mission)
    found, highest = {}, figures.highest_density if figures else 0
    if mission.controlled_ground and highest > 1:
        found["controlled_ground"] = "Ground from which people are kept out has at most 1 person per km²."
    if mission.over_assembly and highest < ASSEMBLY_DENSITY_PER_KM2:
        found["over_assembly"] = (
            f"With an assembly, the density is at least {ASSEMBLY_DENSITY_PER_KM2:,} per km²."
        )
    nearby = mission.adjacent_density_per_km2
    if nearby is not None and (mission.adjacent_mean_density_per_km2 or 0) > nearby:
        found["adjacent_mean_density_per_km2"] = "The mean cannot be above the highest density."
    return found


def _gaps(mission: Mission) -> dict[str, str]:
    return {
        f"{zone}_gap_reason": "Say what this density rests on."
        for zone in ("footprint", "adjacent")
        if getattr(mission, f"{zone}_gap_per_km2") is not None
        and not getattr(mission, f"{zone}_gap_reason").strip()
    }


def _airspace(mission: Mission) -> dict[str, str]:
    """Both methods must be told about the same airspace."""
    figures = ground.figures(mission)
    if mission.tec == 6 and figures and (figures.volume_height_m or 0) > _500_FT_M:
        return {
            "tec": f"This airspace ends at 500 ft ({_500_FT_M} m), and the operational volume reaches higher."
        }
    if mission.tec is None or not mission.airspace_class:
        return {}
    reserved, controlled = mission.tec >= 7, mission.tec <= 3
    if mission.tec == 1 and not mission.airport_environment:
        return {"airport_environment": "The airspace that you chose above lies around an aerodrome."}
    if mission.tec == 8 and not mission.segregated:
        return {"segregated": "The airspace that you chose above is reserved for this flight."}
    if mission.segregated and not reserved:
        return {"segregated": "The airspace that you chose above is open to other traffic."}
    if mission.airport_environment and mission.tec in (2, 3):
        return {"airport_environment": "Near a controlled aerodrome, choose TEC 1 above."}
    if not reserved and controlled != (mission.airspace_class in _CONTROLLED_CLASSES):
        return {
            "airspace_class": f"The airspace that you chose above is {'' if controlled else 'un'}controlled."
        }
    return {}
