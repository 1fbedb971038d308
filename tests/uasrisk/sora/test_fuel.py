import math

import pytest

from uasrisk.sora import fuel


def test_five_litres_of_gasoline():
    tnt = fuel.tnt_equivalent("gasoline", fuel.fuel_mass("gasoline", 5))

    assert tnt == pytest.approx(41.59, abs=0.005)
    assert fuel.deflagration_area(tnt) == pytest.approx(103.0, abs=0.05)
    assert fuel.deflagration_area(tnt, "casex") == pytest.approx(286.1, abs=0.05)


def test_the_radii_for_eight_kilograms_of_tnt():
    assert fuel.explosion_area(8) == pytest.approx(math.pi * 14.28**2)
    assert fuel.thermal_area(8, "casex") == pytest.approx(math.pi * 4.672**2)
    assert fuel.thermal_area(8) == pytest.approx(math.pi * (2 * math.log(29_678) / 14.839) ** 2)


def test_overlap_takes_a_share_of_the_smaller_area_off():
    assert fuel.combined_area(100, 40, [0, 0.5, 1]).tolist() == [140, 120, 100]


def test_what_has_no_published_figure_is_refused(refused):
    assert refused(fuel.fuel_mass, "li_ion_battery", 2) == "volume_l"
    assert refused(fuel.thermal_area, 8, "casex", 0.01) == "lethality"
    assert refused(fuel.tnt_equivalent, "coal", 2) == "fuel"
