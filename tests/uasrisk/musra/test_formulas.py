"""Figures printed in MUSRA."""

import pytest

from uasrisk.musra import air, ground, scores


def test_encounter_rates_of_b_1_4_and_b_1_5():
    assert air.encounter_rate(1e-7, 0.01, 0.05) == pytest.approx(2e-4)
    assert air.encounter_rate(1e-9, 0.1, 4.4e-4) == pytest.approx(2.2e-5, abs=1e-6)


@pytest.mark.parametrize(("encounters", "ratio"), [(3e-4, 0.66), (6e-4, 0.33)])
def test_risk_ratios_of_table_10(encounters, ratio):
    assert air.risk_ratio(1e-7, 0.01, 0.05, encounters) == pytest.approx(ratio, abs=0.01)


def test_sheltered_share_of_a_3_1():
    assert ground.sheltered_share(0.8, 70 / 1080) == pytest.approx(0.95, abs=0.005)


def test_equation_18_is_the_product_of_16_and_17_for_a_light_aircraft():
    product = ground.protection_factor(20) * ground.fatality_factor(20)
    assert ground.building_factor(20) == pytest.approx(product, abs=1e-3)


def test_exposure_time_of_d_1_2():
    assert int(ground.max_exposure_minutes(38.17, 81.61)) == 28


@pytest.mark.parametrize(("dis", "tcr"), [(0, 1), (33.37, 1), (33.38, 2), (76.78, 2), (76.79, 3), (100, 3)])
def test_probabilities_decide_the_highest_tcr(dis, tcr):
    assert air.max_tcr(scores.p_cat(dis)) == tcr


def test_debris_factor_stops_at_50():
    assert ground.debris_area_m2(10_000, 2) == 200
