"""The engine's names for choices and units, as people read them."""

from apps.core.numbers import SYMBOLS
from uasrisk.sora.fuel import FUELS
from uasrisk.sora.ground_risk import TRADE_OFF_TABLES
from uasrisk.sora.parameters import PARAMETER_SETS

UNIT_SYMBOLS = {
    "kg_per_m3": "kg/m³",
    "per_km2": "per km²",
    "per_hour": "per flight hour",
    **SYMBOLS,
    "mps2": "m/s²",
    "deg": "°",
    "s": "s",
    "l": "litres",
    "hours": "h",
}
"""By the ending of a field's name. An ending comes before any shorter one that it contains."""

_CHOICES: dict[str, str] = {
    **{name: constants.title for name, constants in PARAMETER_SETS.items()},
    **{name: fuel.title for name, fuel in FUELS.items()},
    **{name: f"Trade-off table {name.upper()}" for name in TRADE_OFF_TABLES},
    "vtol": "Vertical take-off, then wings (VTOL)",
    "table": "iGRC table",
    "area_column": "Column earned by the critical area",
    "model": "Critical area model",
    "best": "Whichever gives the lowest class",
    "tables": "Tables of SORA step 8",
    "annex_f": "Annex F 5.3",
    "gnss": "Satellite (GNSS)",
    "rows": "In rows along streets",
    "rcc": "Range Commanders Council (RCC)",
    "rti": "Research Triangle Institute (RTI)",
    "faa": "Federal Aviation Administration (FAA)",
    "nawcad": "Naval Air Warfare Center Aircraft Division (NAWCAD)",
}


def choice_label(value: str) -> str:
    return _CHOICES.get(value) or value.replace("_", " ").capitalize()


def unit_symbol(name: str) -> str:
    """The unit in which the engine takes a field such as `max_speed_mps`. It may have none."""
    return next((symbol for ending, symbol in UNIT_SYMBOLS.items() if name.endswith(f"_{ending}")), "")
