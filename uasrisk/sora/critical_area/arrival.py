"""How the aircraft meets the ground, and so which model gives its critical area."""

from dataclasses import dataclass, replace

from uasrisk.sora import descent, high_impact_angle, scenarios
from uasrisk.sora.aircraft import ROTOR_TYPES, Aircraft
from uasrisk.sora.critical_area.inputs import CriticalAreaOptions, Scenario
from uasrisk.sora.parameters import PARAMETER_SETS
from uasrisk.trace import Trace

GIVEN = "Given in the input"


@dataclass(frozen=True)
class Body:
    """What the air meets in a fall."""

    frontal_area_m2: float
    drag_coefficient: float


@dataclass(frozen=True)
class Arrival:
    scenario: Scenario
    speed_mps: float
    angle_deg: float
    steep_body: Body | None = None
    """Set when EASA's high impact angle model applies."""
    lowest_passing_altitude_m: float | None = None
    altitude_limit_m: float | None = None


def find_arrival(aircraft: Aircraft, options: CriticalAreaOptions, trace: Trace) -> Arrival:
    prescribed = (options.scenario, options.impact_angle_deg, options.impact_speed_mps) != (None, None, None)
    if options.model == "easa" and aircraft.type in ROTOR_TYPES and not prescribed:
        return _by_easa_choice(aircraft, options, trace)
    # The EASA guidelines make no allowance for a hull.
    floats = aircraft.type == "lighter_than_air" and options.model != "easa"
    return _by_scenario(
        options.scenario or ("lighter_than_air" if floats else "cruise"), aircraft, options, trace
    )


def _by_easa_choice(aircraft: Aircraft, options: CriticalAreaOptions, trace: Trace) -> Arrival:
    body = _body(aircraft, options, trace)
    mass_kg, speed_mps = aircraft.mtom_kg, aircraft.max_speed_mps
    passing_m = trace.step(
        "Lowest altitude for a high impact angle",
        float(
            high_impact_angle.lowest_altitude(mass_kg, body.frontal_area_m2, speed_mps, body.drag_coefficient)
        ),
        formula="the height lost before a ballistic path is steeper than 60°, up to the next 0.1 m",
        source="EASA guidelines, chapter 5 and Annex 1",
        unit="m",
        rounding="up",
        mass_kg=mass_kg,
        speed_mps=speed_mps,
        frontal_area_m2=body.frontal_area_m2,
        drag_coefficient=body.drag_coefficient,
    )
    if options.min_altitude_m is None:
        trace.note("No lowest altitude was given, so EASA's high impact angle model was not used.")
    else:
        fall = _fall(aircraft, body, options.min_altitude_m, trace)
        if trace.step(
            "The high impact angle model applies",
            fall.angle_deg > high_impact_angle.THRESHOLD_DEG,
            formula="a rotorcraft or multirotor, and θ > 60°",
            source="EASA guidelines, chapter 5, step 1",
            type=aircraft.type,
            angle_deg=fall.angle_deg,
        ):
            limit_m = min(passing_m, options.min_altitude_m)
            return replace(
                fall, steep_body=body, lowest_passing_altitude_m=passing_m, altitude_limit_m=limit_m
            )
    return replace(_by_scenario("cruise", aircraft, options, trace), lowest_passing_altitude_m=passing_m)


def _by_scenario(
    scenario: Scenario, aircraft: Aircraft, options: CriticalAreaOptions, trace: Trace
) -> Arrival:
    mass_kg, max_speed_mps = aircraft.mtom_kg, aircraft.max_speed_mps
    source, limit_m = "Annex F A.2.3", None
    if scenario == "ballistic" and options.min_altitude_m is not None:
        fall = _fall(aircraft, _body(aircraft, options, trace), options.min_altitude_m, trace)
        impact, rule = scenarios.Impact(fall.speed_mps, fall.angle_deg), "as the ballistic descent ends"
        limit_m = options.min_altitude_m
        trace.note("A ballistic descent must be shown to be far more likely than any other (Annex F A.3.8).")
    elif scenario == "lighter_than_air":
        body = _body(aircraft, options, trace)
        impact = scenarios.lighter_than_air(
            max_speed_mps, mass_kg, body.frontal_area_m2, drag_coefficient=body.drag_coefficient
        )
        source, rule = "Annex F A.2.4", "60°, at the higher of the maximum and the terminal speed"
    elif scenario == "glide":
        impact, rule = scenarios.glide(max_speed_mps), "10°, at 0.65 × the maximum speed"
    else:
        impact, rule = scenarios.cruise(max_speed_mps), "35°, at the maximum speed"

    def settle(label: str, given: float | None, usual: float, unit: str) -> float:
        return trace.step(
            label,
            usual if given is None else given,
            formula=rule if given is None else "replaces the scenario's value",
            source=source if given is None else GIVEN,
            unit=unit,
            rounding="down" if unit == "°" else "up",
            scenario=scenario,
            max_speed_mps=max_speed_mps,
        )

    speed_mps = settle("Impact speed", options.impact_speed_mps, float(impact.speed_mps), "m/s")
    angle_deg = settle("Impact angle", options.impact_angle_deg, float(impact.angle_deg), "°")
    return Arrival(scenario, speed_mps, angle_deg, altitude_limit_m=limit_m)


def _body(aircraft: Aircraft, options: CriticalAreaOptions, trace: Trace) -> Body:
    constants, hull = PARAMETER_SETS[options.model], aircraft.type == "lighter_than_air"
    if options.frontal_area_m2 is not None:
        area_m2, rule, source = options.frontal_area_m2, "replaces the typical value", GIVEN
    elif hull:
        area_m2, rule, source = (
            float(scenarios.hull_area(aircraft.dimension_m)),
            "A = π w² / 4",
            "Annex F A.2.4",
        )
    else:
        area_m2 = float(constants.frontal_area_for(aircraft.dimension_m))
        rule, source = "interpolated by size, and held at the table's ends", constants.source
    trace.step(
        "Frontal area",
        area_m2,
        formula=rule,
        source=source,
        unit="m²",
        rounding="down",
        dimension_m=aircraft.dimension_m,
    )
    usual_drag = scenarios.SPHERE_DRAG_COEFFICIENT if hull else descent.DRAG_COEFFICIENT
    drag = trace.step(
        "Drag coefficient",
        options.drag_coefficient or usual_drag,
        formula="0.8, or 0.5 for an inflated hull, unless given",
        source=GIVEN if options.drag_coefficient else "Annex F A.3.6 and A.2.4",
        rounding="down",
        type=aircraft.type,
    )
    return Body(area_m2, drag)


def _fall(aircraft: Aircraft, body: Body, altitude_m: float, trace: Trace) -> Arrival:
    arguments = {
        "speed_mps": aircraft.max_speed_mps,
        "mass_kg": aircraft.mtom_kg,
        "frontal_area_m2": body.frontal_area_m2,
        "altitude_m": altitude_m,
        "drag_coefficient": body.drag_coefficient,
    }
    speed_mps, angle_deg = map(float, scenarios.ballistic(**arguments, model="numerical"))
    rule, source = (
        "m dv/dt = m g − ½ ρ A Cd |v| v, from level flight",
        "Annex F eq. 53; EASA guidelines, Annex 1",
    )
    trace.step(
        "Speed after a ballistic descent",
        speed_mps,
        formula=rule,
        source=source,
        unit="m/s",
        rounding="up",
        **arguments,
    )
    trace.step(
        "Angle after a ballistic descent",
        angle_deg,
        formula=rule,
        source=source,
        unit="°",
        rounding="down",
        **arguments,
    )
    return Arrival("ballistic", speed_mps, angle_deg)
