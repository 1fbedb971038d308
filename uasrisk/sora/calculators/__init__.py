"""The six SORA calculators. Each takes one checked `Inputs` and gives one `Result` with its working."""

from uasrisk.sora.aircraft import Aircraft, AircraftType
from uasrisk.sora.calculators._ballistic import (
    BallisticInputs,
    BallisticResult,
    Spread,
    Uncertainty,
    ballistic,
)
from uasrisk.sora.calculators._buffers import BuffersAircraft, BuffersInputs, BuffersResult, buffers
from uasrisk.sora.calculators._igrc import IgrcInputs, IgrcResult, igrc
from uasrisk.sora.calculators._obstacles import (
    ObstaclesInputs,
    ObstaclesResult,
    Simulated,
    Simulation,
    obstacles,
)
from uasrisk.sora.critical_area.assessment import (
    CriticalAreaResult,
    FuelAreas,
    compare_parameter_sets,
    critical_area,
)
from uasrisk.sora.critical_area.inputs import CriticalAreaInputs, CriticalAreaOptions, Fuel
from uasrisk.sora.procedure.assessment import SoraResult, sora
from uasrisk.sora.procedure.compliance import Requirement
from uasrisk.sora.procedure.inputs import AdjacentArea, Airspace, Mitigations, SoraInputs

__all__ = [
    "AdjacentArea",
    "Aircraft",
    "AircraftType",
    "Airspace",
    "BallisticInputs",
    "BallisticResult",
    "BuffersAircraft",
    "BuffersInputs",
    "BuffersResult",
    "CriticalAreaInputs",
    "CriticalAreaOptions",
    "CriticalAreaResult",
    "Fuel",
    "FuelAreas",
    "IgrcInputs",
    "IgrcResult",
    "Mitigations",
    "ObstaclesInputs",
    "ObstaclesResult",
    "Requirement",
    "Simulated",
    "Simulation",
    "SoraInputs",
    "SoraResult",
    "Spread",
    "Uncertainty",
    "ballistic",
    "buffers",
    "compare_parameter_sets",
    "critical_area",
    "igrc",
    "obstacles",
    "sora",
]
