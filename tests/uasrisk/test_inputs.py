from uasrisk.calculators import CALCULATORS


def test_negative_zero_is_zero():
    aircraft = {"type": "fixed_wing", "dimension_m": 2.8, "mtom_kg": 18, "max_speed_mps": 32}
    given = {"aircraft": aircraft, "aec": 10, "adjacent": {"average_density_per_km2": 150}}
    negative, positive = (CALCULATORS["sora"](given | {"density_per_km2": zero}) for zero in (-0.0, 0.0))
    assert repr(negative) == repr(positive)
