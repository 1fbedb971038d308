import numpy as np
import pytest

from uasrisk.sora import plots
from uasrisk.sora.calculators import BallisticInputs, CriticalAreaInputs, IgrcInputs, ObstaclesInputs

FALL = {"mass_kg": 90, "frontal_area_m2": 0.36, "altitude_m": 100, "horizontal_speed_mps": 28}


def test_the_surface_passes_through_the_published_area():
    aircraft = {"type": "fixed_wing", "dimension_m": 8, "mtom_kg": 400, "max_speed_mps": 75}
    angles, speeds, areas, point = plots.angle_against_speed(
        CriticalAreaInputs.parse({"aircraft": aircraft}), 52
    )

    assert point == (35, 75)
    assert (angles[18], speeds[34], areas[34, 18]) == pytest.approx((35, 75, 1013), rel=0.002)


@pytest.mark.parametrize("density", [0, 3000, 1e7])
def test_the_bands_surround_the_users_point(density):
    areas, densities, raw, (area, shown) = plots.igrc_bands(
        IgrcInputs.parse({"density_per_km2": density, "critical_area_m2": 84})
    )

    assert areas[0] < area < areas[-1]
    assert densities[0] < shown < densities[-1]
    assert raw[-1, 0] == pytest.approx(1 + np.log10(densities[-1] * areas[0]))


def test_the_closed_form_path_ends_where_the_manual_says():
    distance, altitude = plots.descent_path(BallisticInputs.parse(FALL | {"model": "closed_form"}))

    assert (distance[0], altitude[0], distance[-1], altitude[-1]) == pytest.approx(
        (0, 100, 115.7, 0), abs=0.05
    )


def test_a_climbing_path_rises_before_it_falls():
    distance, altitude = plots.descent_path(
        BallisticInputs.parse(FALL | {"mass_kg": 1e5, "climb_rate_mps": 20})
    )

    assert altitude.max() == pytest.approx(100 + 20**2 / (2 * 9.81), abs=0.02)
    assert altitude[-1] == pytest.approx(0, abs=1e-6)
    assert np.all(np.diff(distance) > 0)


def test_the_distribution_of_the_manuals_example_8():
    scene = {
        "width_m": 3,
        "length_m": 140 / 3,
        "obstacles_per_km2": 800,
        "obstacle_width_m": 23,
        "obstacle_length_m": 9,
    }
    areas, probability, simulated = plots.obstacle_distribution(
        ObstaclesInputs.parse(scene | {"simulation": {}})
    )

    assert (areas[-1], probability[-1]) == pytest.approx((140, 0.66), abs=0.005)
    assert simulated == pytest.approx(probability, abs=0.02)
