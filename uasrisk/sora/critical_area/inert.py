"""The ground that the airframe itself makes lethal, with its working."""

from dataclasses import dataclass

from uasrisk.sora import descent, high_impact_angle, jarus
from uasrisk.sora.aircraft import Aircraft
from uasrisk.sora.critical_area.arrival import GIVEN, Arrival, Body
from uasrisk.sora.critical_area.inputs import CriticalAreaOptions
from uasrisk.sora.glossary import Numbers
from uasrisk.sora.parameters import PARAMETER_SETS
from uasrisk.trace import Rounding, Trace


@dataclass(frozen=True)
class InertArea:
    area_m2: float
    glide_distance_m: float = 0
    slide_distance_m: float = 0


def crash_with(
    aircraft: Aircraft, options: CriticalAreaOptions, speed_mps: Numbers, angle_deg: Numbers
) -> jarus.Crash:
    """The JARUS model with every constant that the options replace."""
    return jarus.crash(
        aircraft.dimension_m,
        aircraft.mtom_kg,
        speed_mps,
        angle_deg,
        parameters=options.model,
        friction=options.chosen_friction(),
        restitution=options.restitution,
        gravity_mps2=options.gravity_mps2,
        end_disc_share=options.end_disc_share,
        obstacle_factor=options.obstacle_factor,
        non_lethal_energy_j=options.non_lethal_energy_j,
        person_height_m=options.person_height_m,
        person_radius_m=options.person_radius_m,
    )


def inert_area(aircraft: Aircraft, options: CriticalAreaOptions, arrival: Arrival, trace: Trace) -> InertArea:
    radius_m = trace.step(
        "Danger radius",
        float(jarus.danger_radius(aircraft.dimension_m, options.person_radius_m)),
        formula="r_D = r_person + w / 2",
        source="Annex F eq. 59",
        unit="m",
        rounding="up",
        dimension_m=aircraft.dimension_m,
        person_radius_m=options.person_radius_m,
    )
    if arrival.steep_body:
        return _disc(aircraft, arrival.steep_body, radius_m, trace)

    crash = crash_with(aircraft, options, arrival.speed_mps, arrival.angle_deg)
    _record_constants(crash, options, trace)
    glide_m = trace.step(
        "Glide distance",
        float(crash.glide_distance_m),
        formula="d_glide = h_person / tan θ",
        source="Annex F eq. 58",
        unit="m",
        rounding="up",
        person_height_m=options.person_height_m,
        angle_deg=arrival.angle_deg,
    )
    slide_m = _slide(crash, aircraft, options, arrival, trace)
    area_m2 = trace.step(
        "Area swept by the aircraft",
        float(crash.critical_area_m2),
        formula="obstacle factor × (2 r_D (d_glide + d_slide) + end disc share × π r_D²)",
        source="Annex F eq. 69 and 1.8; EASA guidelines eq. 1 to 3",
        unit="m²",
        rounding="up",
        radius_m=radius_m,
        glide_distance_m=glide_m,
        slide_distance_m=slide_m,
        end_disc_share=float(crash.end_disc_share),
        obstacle_factor=float(crash.obstacle_factor),
    )
    if crash.obstacle_factor < 1:
        trace.note(
            "The critical area counts on obstacles that stop the aircraft. Over open ground, set the "
            "obstacle factor to 1."
        )
    return InertArea(area_m2, glide_m, slide_m)


def _record_constants(crash: jarus.Crash, options: CriticalAreaOptions, trace: Trace) -> None:
    constants = PARAMETER_SETS[options.model]
    used: list[tuple[str, Numbers, float | None, str, Rounding]] = [
        ("Coefficient of friction", crash.friction, options.chosen_friction(), "", "down"),
        ("Coefficient of restitution", crash.restitution, options.restitution, "", "up"),
        ("Gravity", crash.gravity_mps2, options.gravity_mps2, "m/s²", "down"),
        ("Share of the end disc", crash.end_disc_share, options.end_disc_share, "", "up"),
        ("Obstacle factor", crash.obstacle_factor, options.obstacle_factor, "", "up"),
    ]
    for label, value, given, unit, rounding in used:
        trace.step(
            label,
            float(value),
            formula="from the parameter set" if given is None else "replaces the parameter set's value",
            source=constants.source if given is None else GIVEN,
            unit=unit,
            rounding=rounding,
            parameter_set=options.model,
        )
    if options.aircraft_material:
        trace.note(
            "The friction for these materials is the CasEx manual's, which offers it as guidance only."
        )


def _slide(
    crash: jarus.Crash, aircraft: Aircraft, options: CriticalAreaOptions, arrival: Arrival, trace: Trace
) -> float:
    restitution, energy_j = float(crash.restitution), options.non_lethal_energy_j
    if aircraft.dimension_m <= PARAMETER_SETS[options.model].no_slide_up_to_m:
        limit_mps = jarus.harmless_slide_speed_limit(
            aircraft.mtom_kg, restitution, arrival.angle_deg, energy_j
        )
        if arrival.speed_mps > limit_mps:
            trace.note(
                "The model leaves out the slide of an aircraft up to 1 m, but this one is too heavy or fast "
                "for its slide to be harmless (Annex F eq. 56). The area may be too small."
            )
        return trace.step(
            "Lethal slide distance",
            0.0,
            formula="none for an aircraft up to 1 m",
            source="Annex F 1.8.3",
            unit="m",
            rounding="up",
            dimension_m=aircraft.dimension_m,
        )
    slide_mps = trace.step(
        "Speed at the start of the slide",
        float(crash.slide_speed_mps),
        formula="v_slide = e v cos θ",
        source="Annex F eq. 57 and B.3",
        unit="m/s",
        rounding="up",
        restitution=restitution,
        speed_mps=arrival.speed_mps,
        angle_deg=arrival.angle_deg,
    )
    safe_mps = trace.step(
        "Non-lethal speed",
        float(crash.non_lethal_speed_mps),
        formula="v_safe = √(2 K / m)",
        source="Annex F eq. 70",
        unit="m/s",
        rounding="down",
        non_lethal_energy_j=energy_j,
        mass_kg=aircraft.mtom_kg,
    )
    braking = {
        "slide_speed_mps": slide_mps,
        "friction": float(crash.friction),
        "gravity_mps2": float(crash.gravity_mps2),
    }
    time_s = trace.step(
        "Time to a safe speed",
        float(jarus.time_to_safe_speed(non_lethal_speed_mps=safe_mps, **braking)),
        formula="t_safe = max(0, (v_slide − v_safe) / (C_g g))",
        source="Annex F eq. 71",
        unit="s",
        rounding="up",
        non_lethal_speed_mps=safe_mps,
        **braking,
    )
    return trace.step(
        "Lethal slide distance",
        float(crash.slide_distance_m),
        formula="d_slide = v_slide t_safe − ½ C_g g t_safe²",
        source="Annex F eq. 72",
        unit="m",
        rounding="up",
        time_s=time_s,
        **braking,
    )


def _disc(aircraft: Aircraft, body: Body, radius_m: float, trace: Trace) -> InertArea:
    terminal_mps = trace.step(
        "Terminal speed",
        float(descent.terminal_speed(aircraft.mtom_kg, body.frontal_area_m2, body.drag_coefficient)),
        formula="v = √(2 m g / (ρ A Cd))",
        source="EASA guidelines eq. 13",
        unit="m/s",
        rounding="up",
        mass_kg=aircraft.mtom_kg,
        frontal_area_m2=body.frontal_area_m2,
        drag_coefficient=body.drag_coefficient,
    )
    energy_j = trace.step(
        "Energy at terminal speed",
        float(descent.kinetic_energy(aircraft.mtom_kg, terminal_mps)),
        formula="E = ½ m v²",
        source="EASA guidelines eq. 12",
        unit="J",
        rounding="up",
        mass_kg=aircraft.mtom_kg,
        speed_mps=terminal_mps,
    )
    factor = trace.step(
        "Safety factor",
        float(high_impact_angle.safety_factor(energy_j)),
        formula="F_s = 1.4 (E in kJ)^0.2, from 2.3 to 7",
        source="EASA guidelines, Table 6",
        rounding="up",
        energy_j=energy_j,
    )
    area_m2 = trace.step(
        "Area of a steep impact",
        float(high_impact_angle.critical_area(radius_m, energy_j)),
        formula="F_s π r_D²",
        source="EASA guidelines eq. 11",
        unit="m²",
        rounding="up",
        safety_factor=factor,
        radius_m=radius_m,
    )
    return InertArea(area_m2)
