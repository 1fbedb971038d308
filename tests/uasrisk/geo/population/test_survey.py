import numpy as np
import pytest
import shapely
from affine import Affine
from exactextract import exact_extract
from exactextract.raster import NumPyRasterSource
from hypothesis import given
from hypothesis import strategies as st
from rasterio.windows import Window

from tests.uasrisk.geo.support import GEOD, at, lonlat_box, rectangle
from uasrisk.geo.geometry import Geometry
from uasrisk.geo.population.coverage import coverage
from uasrisk.geo.population.knowledge import ground
from uasrisk.geo.population.smoothing import grid_size_m, smoothed
from uasrisk.geo.population.survey import survey

PLACES = st.integers(-12, 44).map(lambda quarters: quarters / 4)


@given(st.lists(st.tuples(PLACES, PLACES), min_size=3, max_size=9))
def test_coverage_is_the_area_that_each_cell_shares(corners):
    area = shapely.make_valid(shapely.Polygon(corners))
    columns, rows = np.meshgrid(np.arange(1, 8), np.arange(2, 7))

    expected = shapely.area(shapely.intersection(shapely.box(columns, rows, columns + 1, rows + 1), area))

    assert coverage(area, Window(1, 2, 7, 5)) == pytest.approx(expected, abs=1e-9)


def test_a_sum_over_a_ring_agrees_with_exactextract():
    people = np.random.default_rng(1).exponential(10, (60, 60))
    ring = shapely.Point(31.3, 28.1).buffer(35) - shapely.Point(25, 25).buffer(7.7)
    feature = {"type": "Feature", "geometry": shapely.geometry.mapping(ring)}

    [expected] = exact_extract(NumPyRasterSource(people[::-1].copy(), 0, 0, 60, 60), [feature], "sum")

    assert (coverage(ring, Window(0, 0, 60, 60)) * people).sum() == pytest.approx(
        expected["properties"]["sum"]
    )


@pytest.mark.parametrize(
    ("height_ft", "size_m"),
    [
        (0, 200),
        (499, 200),
        (501, 400),
        (1000, 400),
        (1001, 1000),
        (2499, 1000),
        (2501, 2000),
        (9999, 4000),
        (19_999, 5000),
        (70_000, 10_000),
    ],
)
def test_grid_sizes_are_those_of_table_11(height_ft, size_m):
    assert grid_size_m(height_ft * 0.3048) == size_m


@given(st.integers(1, 5), st.integers(1, 5), st.integers(0, 99))
def test_smoothing_takes_the_densest_central_window(rows, columns, seed):
    people, areas = np.random.default_rng(seed).uniform(1, 9, (2, 1 + rows // 2 * 2, 1 + columns // 2 * 2))
    windows = [
        np.s_[top : top + rows, left : left + columns]
        for top in range(2 - rows % 2)
        for left in range(2 - columns % 2)
    ]

    expected = max(people[window].sum() / areas[window].sum() for window in windows)

    assert smoothed(people, areas, rows, columns).item() == pytest.approx(expected)


@pytest.mark.parametrize(("grid_m", "density"), [(200, 40 / 0.04), (500, 40 / 0.25), (1000, 40)])
def test_one_full_cell_is_spread_over_the_grid_size_and_found(raster, grid_m, density):
    people = np.zeros((40, 40))
    people[17, 23] = 40

    peak = survey(raster(people), ground(rectangle(-900, -900, 900, 900)), grid_m).peak

    assert peak.density_per_km2 == pytest.approx(density, rel=1e-4)
    assert GEOD.inv(*peak.position, *at(350, 250))[2] < 1


def test_unknown_neighbours_do_not_thin_a_cell_out(raster):
    people = np.full((10, 10), np.nan)
    people[0, 0] = 40

    peak = survey(raster(people), ground(rectangle(-490, 410, -410, 490)), 500).peak

    assert peak.density_per_km2 == pytest.approx(4000, rel=1e-4)


def test_an_area_wider_than_one_block_is_counted_once_and_smoothed_across_the_join(raster):
    people = np.ones((40, 1100))
    people[19:21, 1024:1026] = 100  # The area starts in column 1, so its second block starts in column 1025.
    corners = [(east, -500) for east in range(-54_850, 54_851, 100)]
    outline = [at(*corner) for corner in corners] + [at(east, 500) for east, _ in reversed(corners)]

    result = survey(raster(people), ground(Geometry(type="Polygon", coordinates=[outline])), 200)

    assert result.people == pytest.approx(1097 * 10 + 4 * 99, rel=1e-4)
    assert result.peak.density_per_km2 == pytest.approx(10_000, rel=1e-4)


@pytest.mark.parametrize(
    ("crs", "transform", "shape", "bounds"),
    [
        ("EPSG:4326", Affine(1, 0, -180, 0, -1, 90), (180, 360), (179.9, 60, -179.9, 60.1)),
        ("EPSG:4326", Affine(1, 0, 0, 0, -1, 90), (180, 360), (-0.1, -60.1, 0.1, -60)),
        ("EPSG:4326", Affine(0.01, 0, 179.5, 0, -0.01, 1), (100, 100), (179.9, 0.4, -179.9, 0.5)),
        ("EPSG:4326", Affine(0.01, 0, 10, 0, 0.01, 79), (200, 200), (10.5, 80, 11, 80.1)),
        ("EPSG:3857", Affine(1000, 0, 1e6, 0, -1000, 1.12e7), (200, 200), (9.5, 70, 10, 70.1)),
        ("ESRI:54009", Affine(1000, 0, 2e5, 0, -1000, 6.05e6), (200, 200), (4.2, 50.7, 4.5, 50.9)),
        ("EPSG:32760", Affine(1000, 100, 7.5e5, 100, -1000, 8.2e6), (200, 200), (179.9, -17, -179.9, -16.9)),
    ],
)
def test_an_even_density_comes_back_in_any_coordinate_system(raster, crs, transform, shape, bounds):
    dataset = raster(np.full(shape, 50), crs, transform, values="densities")
    box = lonlat_box(*bounds)
    area_km2 = abs(GEOD.geometry_area_perimeter(box.to_shapely())[0]) / 1e6

    result = survey(dataset, ground(box), 200)

    assert result.unknown_km2 < 1e-8
    assert result.peak.density_per_km2 == pytest.approx(50, rel=2e-3)
    # People are spread evenly within a cell, and a cell of a whole degree narrows towards the pole.
    assert result.people == pytest.approx(50 * area_km2, rel=0.02 if transform.a == 1 else 1e-3)


def test_a_circle_round_the_pole_is_counted_whole(raster):
    dataset = raster(
        np.full((40, 40), 2), "EPSG:3031", Affine(1000, 0, -2e4, 0, -1000, 2e4), values="densities"
    )

    result = survey(dataset, ground(Geometry(type="Point", coordinates=[0, -89.99]), 5000), 200)

    assert (result.people, result.unknown_km2) == pytest.approx((2 * np.pi * 25, 0), rel=2e-3)


@pytest.mark.parametrize("bounds", [(20, 40, 20.1, 40.1), (-170.05, -52.05, -169.95, -51.95)])
def test_ground_far_from_the_data_is_all_unknown(raster, bounds):
    box = lonlat_box(*bounds)

    result = survey(raster([[1]]), ground(box), 200)

    assert (result.people, result.peak) == (0, None)
    assert result.unknown_km2 == pytest.approx(
        GEOD.geometry_area_perimeter(box.to_shapely())[0] / 1e6, rel=1e-3
    )
