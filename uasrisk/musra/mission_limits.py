"""The assumptions behind a mission's verdict, as the limits that its decision carries."""

from collections.abc import Mapping

from uasrisk.display import show
from uasrisk.musra.air import AIRSPACES
from uasrisk.musra.checklists import ARMS
from uasrisk.musra.mission_ground import GroundRisk
from uasrisk.musra.operations import MITIGATIONS
from uasrisk.musra.policy import Mitigation
from uasrisk.musra.scenario import MissionInputs


def mission_limits(inputs: MissionInputs, risk: GroundRisk, arms: Mapping[Mitigation, float]) -> list[str]:
    return [*_ground(inputs, risk), *_air(inputs, arms), *_payload(inputs)]


def _ground(inputs: MissionInputs, risk: GroundRisk) -> list[str]:
    limits = [
        f"Overfly no more than {show(risk.density_per_km2, 'down')} people per km², with no more than "
        f"{show(inputs.adjacent.density_per_km2, 'down')} per km² in the adjacent area."
    ]
    if risk.short_exposure_granted and (peak := inputs.ground.short_exposure):
        limits.append(
            f"As an exception, spend no more than {show(peak.minutes, 'down')} minutes over ground with up to "
            f"{show(peak.peak_density_per_km2, 'down')} people per km², in a flight of at least "
            f"{show(min(60, peak.flight_minutes), 'up')} minutes. Keep to the planned route, and neither "
            "take off nor land there."
        )
    for where, area in (("overflown", inputs.ground), ("in the adjacent area", inputs.adjacent)):
        if area.sheltered_share:
            percent = show(100 * area.sheltered_share, "up")
            limits.append(f"Fly only while at least {percent}% of the people {where} are indoors.")
    if inputs.aircraft.reduced_impact_speed_mps:
        limits.append("Keep the system that reduces the impact energy armed and serviceable.")
    return limits


def _air(inputs: MissionInputs, arms: Mapping[Mitigation, float]) -> list[str]:
    limits = [f"Stay in this airspace: {AIRSPACES[inputs.tec]} (TEC {inputs.tec})."]
    if inputs.flight_mode == "vlos":
        limits.append("Keep the aircraft in sight of the pilot or an observer.")
    if applied := [ARMS.questions[number].title for number, name in MITIGATIONS.items() if arms.get(name)]:
        limits.append(f"Keep these air risk mitigations in force: {'; '.join(applied)}.")
    if others := inputs.other_uas:
        limits.append(
            f"Fly no more than {others.count} UAS at once, spread over at least {show(others.area_km2, 'up')} km² "
            f"and {show(others.height_m, 'up')} m of height."
        )
        if others.residual_factor < 1:
            limits.append("Keep the mitigation against collisions between the UAS in force.")
    return limits


def _payload(inputs: MissionInputs) -> list[str]:
    if not inputs.carries_dangerous_goods:
        return ["Carry no dangerous goods or explosives."]
    limits = [
        "Follow written procedures for dangerous goods that cover training, whom to inform after an incident, "
        "emergency action and the collection of safety data."
    ]
    if classes := sorted(set(inputs.dangerous_goods_classes)):
        limits.append(
            f"Carry dangerous goods of these United Nations classes only: {', '.join(map(str, classes))}."
        )
    if inputs.explosive_auw_kg:
        container = ", inside their blast containment" if inputs.explosives_contained else ""
        limits.append(
            f"Carry no more than {show(inputs.explosive_auw_kg, 'down')} kg of munitions{container}."
        )
    return limits
