import pytest

from apps.core.templatetags.skycase import equals


@pytest.mark.parametrize(
    ("name", "value", "shown"),
    [
        ("speed_mps", 24, "speed = 24 m/s"),
        ("density_per_km2", 35.0, "density = 35 per km²"),
        ("area_km2", 2.5, "area = 2.5 km²"),
        ("roll_deg", 30, "roll = 30°"),
        ("declared_p_cat", 0.5, "declared P_cat = 0.5"),
        ("mtom_kg", 12.5, "MTOM = 12.5 kg"),
        ("hotspot_source", "map", "hotspot source = map"),
    ],
)
def test_input_of_the_working_is_shown_with_its_unit(name, value, shown):
    assert equals(name, value) == shown
