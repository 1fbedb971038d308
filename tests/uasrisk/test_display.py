import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.display import show


@pytest.mark.parametrize(
    ("value", "rounding", "text"),
    [
        (76.789, "down", "76.78"),
        (76.781, "up", "76.79"),
        (0.1 + 0.2, "up", "0.3"),
        (0.7 + 0.1, "down", "0.8"),
        (-0.00001, "down", "−1\u00a0×\u00a010⁻⁵"),
        (0.00039509, "up", "3.951\u00a0×\u00a010⁻⁴"),
        (12345.6, "down", "12,340"),
        (100, "nearest", "100"),
        (0.0, "up", "0"),
        (None, "down", "no limit"),
        (False, "nearest", "no"),
    ],
)
def test_value_is_shown(value, rounding, text):
    assert show(value, rounding) == text


@given(st.floats(0.011, 1e6))
def test_rounding_never_crosses_the_value(value):
    low, high = (float(show(value, way).replace(",", "")) for way in ("down", "up"))
    assert low * (1 - 1e-12) <= value <= high * (1 + 1e-12)
