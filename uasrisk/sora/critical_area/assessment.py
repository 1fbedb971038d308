"""The whole critical area: the airframe's own, the fire's, and the iGRC column that they earn."""

from typing import Literal

from uasrisk.sora import comparison, fuel, jarus
from uasrisk.sora.aircraft import Aircraft
from uasrisk.sora.critical_area.arrival import Arrival, find_arrival
from uasrisk.sora.critical_area.inert import crash_with, inert_area
from uasrisk.sora.critical_area.inputs import (
    CriticalAreaInputs,
    CriticalAreaOptions,
    Fuel,
    Scenario,
)
from uasrisk.sora.ground_risk import IGRC_TABLE
from uasrisk.sora.parameters import PARAMETER_SETS, ParameterSetName
from uasrisk.trace import Record, Result, Trace

OtherModel = Literal["rcc", "rti", "faa", "nawcad"]


class FuelAreas(Record):
    tnt_mass_kg: float
    fireball_area_m2: float
    thermal_area_m2: float
    deflagration_area_m2: float
    explosion_area_m2: float
    """For information: it is no part of the critical area."""


class CriticalAreaResult(Result):
    model: ParameterSetName
    critical_area_m2: float
    inert_area_m2: float
    fuel: FuelAreas | None
    scenario: Scenario
    impact_speed_mps: float
    impact_angle_deg: float
    glide_distance_m: float
    slide_distance_m: float
    high_impact_angle: bool
    lowest_passing_altitude_m: float | None
    """From where EASA's high impact angle model applies; `None` if it never can."""
    altitude_limit_m: float | None
    """The area holds only at or above this altitude; `None` if it holds at any."""
    igrc_column_m: float | None
    """The size that heads the iGRC column that the area earns; `None` beyond the table."""
    other_models_m2: dict[OtherModel, float]
    """The same impact in the older models, for comparison."""


def critical_area(inputs: CriticalAreaInputs) -> CriticalAreaResult:
    """The ground area in which a crash of this aircraft would kill."""
    return work_out_area(inputs.aircraft, inputs)


def compare_parameter_sets(inputs: CriticalAreaInputs) -> dict[ParameterSetName, CriticalAreaResult]:
    """The same crash in each of the three parameter sets."""
    return {name: critical_area(inputs.model_copy(update={"model": name})) for name in PARAMETER_SETS}


def work_out_area(aircraft: Aircraft, options: CriticalAreaOptions) -> CriticalAreaResult:
    trace = Trace()
    arrival = find_arrival(aircraft, options, trace)
    inert = inert_area(aircraft, options, arrival, trace)
    fire = _fuel_areas(options.fuel, options.model, trace) if options.fuel else None
    burnt_m2, overlap = (
        fire.deflagration_area_m2 if fire else 0.0,
        options.fuel.overlap if options.fuel else 0.0,
    )
    area_m2 = trace.step(
        "Critical area",
        float(fuel.combined_area(inert.area_m2, burnt_m2, overlap)),
        formula="A_C = inert + fire − overlap × the smaller of the two",
        source="Annex F eq. 10",
        unit="m²",
        rounding="up",
        inert_area_m2=inert.area_m2,
        deflagration_area_m2=burnt_m2,
        overlap=overlap,
    )
    column_m = earned_column(area_m2, trace)
    others = _other_models(options, arrival, trace) if isinstance(options, CriticalAreaInputs) else {}
    return CriticalAreaResult(
        model=options.model,
        critical_area_m2=area_m2,
        inert_area_m2=inert.area_m2,
        fuel=fire,
        scenario=arrival.scenario,
        impact_speed_mps=arrival.speed_mps,
        impact_angle_deg=arrival.angle_deg,
        glide_distance_m=inert.glide_distance_m,
        slide_distance_m=inert.slide_distance_m,
        high_impact_angle=arrival.steep_body is not None,
        lowest_passing_altitude_m=arrival.lowest_passing_altitude_m,
        altitude_limit_m=arrival.altitude_limit_m,
        igrc_column_m=column_m,
        other_models_m2=others,
        trace=trace.steps,
        notes=trace.notes,
    )


def earned_column(area_m2: float, trace: Trace) -> float | None:
    """The size that heads the iGRC column that this area earns."""
    column = IGRC_TABLE.column_earned_by(area_m2)
    size_m = None if column is None else IGRC_TABLE.dimensions_m[column]
    trace.step(
        "iGRC column that the area earns",
        "none" if size_m is None else f"{size_m:g} m",
        formula="the leftmost column whose critical area is not exceeded",
        source="EASA guidelines, Table 1",
        critical_area_m2=area_m2,
    )
    return size_m


def _fuel_areas(carried: Fuel, model: ParameterSetName, trace: Trace) -> FuelAreas:
    mass_kg, constants = carried.kilograms(), PARAMETER_SETS[model]
    tnt_kg = trace.step(
        "TNT equivalent",
        float(fuel.tnt_equivalent(carried.type, mass_kg)),
        formula="W = m × the fuel's energy / 4.184 MJ/kg",
        source="Annex F B.2.5",
        unit="kg",
        rounding="up",
        fuel=carried.type,
        fuel_mass_kg=mass_kg,
        energy_mj_per_kg=fuel.FUELS[carried.type].energy_mj_per_kg,
    )
    source = "Annex F B.2.5" if constants.thermal_factor is None else constants.source
    thermal_factor = constants.thermal_factor or fuel.thermal_hazard_factor()

    def area(label: str, value_m2: float, rule: str, clause: str = source) -> float:
        return trace.step(
            label, value_m2, formula=rule, source=clause, unit="m²", rounding="up", tnt_mass_kg=tnt_kg
        )

    return FuelAreas(
        tnt_mass_kg=tnt_kg,
        fireball_area_m2=area(
            "Fireball area",
            float(fuel.fireball_area(tnt_kg, model)),
            f"π ({constants.fireball_factor} W^0.36)²",
        ),
        thermal_area_m2=area(
            "Thermal area",
            float(fuel.thermal_area(tnt_kg, model)),
            f"π ({thermal_factor:.4g} W^⅓)², at 10% lethality",
        ),
        deflagration_area_m2=area(
            "Area of the fire", float(fuel.deflagration_area(tnt_kg, model)), "the larger of the two"
        ),
        explosion_area_m2=area(
            "Explosion area, for information",
            float(fuel.explosion_area(tnt_kg)),
            f"π ({fuel.BLAST_FACTOR} W^⅓)²",
            "CasEx manual",
        ),
    )


def _other_models(inputs: CriticalAreaInputs, arrival: Arrival, trace: Trace) -> dict[OtherModel, float]:
    crash = crash_with(inputs.aircraft, inputs, arrival.speed_mps, arrival.angle_deg)
    strip = {"radius_m": float(crash.radius_m), "glide_distance_m": float(crash.glide_distance_m)}
    braking = (crash.friction, crash.gravity_mps2)
    level_mps = jarus.horizontal_speed(arrival.speed_mps, arrival.angle_deg)
    to_rest = strip | {"slide_distance_m": float(comparison.slide_distance(crash.slide_speed_mps, *braking))}
    to_safe = strip | {
        "slide_distance_m": float(
            jarus.reduced_slide_distance(level_mps, crash.non_lethal_speed_mps, *braking)
        )
    }
    areas: dict[OtherModel, float] = {}

    def record(name: OtherModel, area_m2: float, rule: str, clause: str, arguments: dict[str, float]) -> None:
        areas[name] = trace.step(
            f"{name.upper()} model, for comparison",
            area_m2,
            formula=rule,
            source=f"Annex F {clause}",
            unit="m²",
            rounding="up",
            **arguments,
        )

    if inputs.length_m is not None:
        rcc = to_rest | {"length_m": inputs.length_m, "person_radius_m": inputs.person_radius_m}
        record(
            "rcc",
            float(comparison.rcc_area(**rcc)),
            "2 r_D (l + d_glide + d_slide + 2 r_person)",
            "B.2.1",
            rcc,
        )
    record(
        "rti", float(comparison.rti_area(**to_rest)), "2 r_D (d_glide + d_slide) + π r_D²", "eq. 60", to_rest
    )
    if inputs.secondary_area_ratio is not None:
        faa = {
            "dimension_m": inputs.aircraft.dimension_m,
            "glide_distance_m": strip["glide_distance_m"],
            "secondary_area_ratio": inputs.secondary_area_ratio,
            "person_radius_m": inputs.person_radius_m,
        }
        record(
            "faa",
            float(comparison.faa_area(**faa)),
            "π r_F² + the glide outside that disc",
            "eq. 62 to 64",
            faa,
        )
    record("nawcad", float(comparison.nawcad_area(**to_safe)), "2 r_D (d_glide + d_slide)", "B.2.4", to_safe)
    return areas
