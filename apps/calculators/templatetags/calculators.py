from django import template

from apps.calculators.wording import UNIT_SYMBOLS, choice_label
from uasrisk.display import show
from uasrisk.sora.units import UNITS, convert
from uasrisk.trace import Rounding

register = template.Library()
register.filter("label", choice_label)


@register.simple_tag
def in_unit(value: float, unit: str, rounding: Rounding = "up") -> str:
    """A metric result in another unit: `{% in_unit result.distance_m "ft" %}`."""
    return f"{show(float(convert(value, UNITS[unit].metric, unit)), rounding)}\u00a0{UNIT_SYMBOLS[unit]}"
