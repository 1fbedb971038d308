import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from shapely import MultiPoint, affinity, box

from uasrisk.sora import obstacle_simulation as simulation
from uasrisk.sora import obstacles

SUBURB = (3, 850, 17, 8)
sides = st.floats(0.5, 40)


@given(sides, sides, sides, sides, st.floats(0, 360))
def test_the_minkowski_area_is_the_hull_of_the_corners_sums(w, x, a, b, heading):
    path, house = affinity.rotate(box(0, 0, w, x), heading), box(0, 0, a, b)
    sums = np.array(path.exterior.coords)[:, None] + np.array(house.exterior.coords)

    assert obstacles.minkowski_area(w, x, a, b, heading) == pytest.approx(
        MultiPoint(sums.reshape(-1, 2)).convex_hull.area
    )


def test_the_mean_area_is_equation_74():
    integral = quad(lambda x: 1 - obstacles.probability_stopped(x, *SUBURB), 0, 67)[0]

    assert obstacles.mean_area(67, *SUBURB) == pytest.approx(3 * integral)
    assert 3 * integral == pytest.approx(105.7, abs=0.05)


def test_open_ground_stops_nothing():
    assert obstacles.probability_stopped(67, 3, 0, 17, 8) == 0
    assert obstacles.mean_area(67, 3, 0, 17, 8) == pytest.approx(201)
    assert set(simulation.simulate(simulation.scattered(0, 17, 8), 3, 67)) == {67}
    assert set(simulation.simulate(simulation.in_rows(0, 17, 8), 3, 67)) == {67}


def test_the_simulation_agrees_with_the_model():
    field = simulation.scattered(850, 17, 8, obstacle_width_sd_m=3, obstacle_length_sd_m=2, side_m=6000)
    covered = simulation.simulate(field, 3, 67, crashes=100_000)
    within = np.linspace(0, 67, 8)

    assert simulation.share_stopped(covered, within, 67) == pytest.approx(
        obstacles.probability_stopped(within, *SUBURB), abs=0.006
    )
    assert 3 * covered.mean() == pytest.approx(105.7, rel=0.01)


@given(st.floats(100, 200), st.floats(100, 200), st.sampled_from([0, 90, 180, 270]) | st.floats(0, 360))
def test_a_crash_ends_where_its_rectangle_first_meets_a_house(x, y, heading):
    field = simulation.scattered(700, 17, 8, obstacle_width_sd_m=3, side_m=300)
    reached = [60]
    for east, north, width, length in zip(
        field.x_m - x, field.y_m - y, field.width_m, field.length_m, strict=True
    ):
        if np.hypot(east, north) < 60:
            house = box(east - width / 2, north - length / 2, east + width / 2, north + length / 2)
            met = affinity.rotate(house, heading, origin=(0, 0)).intersection(box(-2, -30, 2, 30))
            reached += [] if met.is_empty else [met.bounds[1] + 30]

    assert simulation.distance_covered(field, x, y, heading, 4, 60) == pytest.approx(min(reached), abs=1e-6)


def test_rows_keep_the_density_and_stop_more_than_scattered_houses():
    field = simulation.in_rows(850, 17, 8, side_m=3000)

    assert field.x_m.size == pytest.approx(850 * 9, rel=0.01)
    assert 3 * simulation.simulate(field, 3, 67).mean() < 100


def test_a_scene_that_cannot_be_built_is_refused(refused):
    assert refused(simulation.in_rows, 5000, 17, 8) == "obstacles_per_km2"
    assert refused(simulation.simulate, simulation.scattered(850, 17, 8, side_m=80), 3, 67) == "length_m"
