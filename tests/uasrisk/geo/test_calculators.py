import numpy as np
import pytest

from tests.uasrisk.geo.support import EQUATOR_DEGREE_M, lonlat_box, rectangle, sample, write_tiff
from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError

COUNTS = {"values": "counts", "nodata": "empty"}


@pytest.mark.parametrize(
    ("name", "field", "expected"),
    [
        ("operational_area.kml", "area_km2", 354.496284),
        ("qgc_survey.plan", "route_length_m", 133.7),
        ("qgc_structure_scan.plan", "area_km2", 0.002486),
        ("route.gpx", "route_length_m", 6691.0),
        ("dji_waypoint.kmz", "route_length_m", 183.8),
    ],
)
def test_real_flight_files_measure_as_they_do_with_pyproj(name, field, expected):
    assert CALCULATORS["geometry"]({"file": str(sample(name))})[field] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("name", "bounds", "people"),
    [
        ("ghs_pop_belgium.tif", (4.28, 50.79, 4.45, 50.9), 1_215_509.3),
        ("worldpop_aruba_100m.tif", (-70.05, 12.51, -70.01, 12.54), 25_977.5),
    ],
)
def test_real_rasters_sum_as_they_do_with_exactextract(name, bounds, people):
    area = lonlat_box(*bounds).model_dump()

    result = CALCULATORS["population"]({"file": str(sample(name)), "area": area, **COUNTS})

    assert result["people"] == pytest.approx(people, rel=0.001)


def test_geometry_sums_over_a_files_shapes(tmp_path):
    file = tmp_path / "flight"
    file.write_text('{"type": "MultiLineString", "coordinates": [[[0, 0], [1, 0]], [[2, 0], [4, 0]]]}')

    result = CALCULATORS["geometry"]({"file": str(file)})

    assert (result["areas"], result["routes"]) == (0, 2)
    assert result["route_length_m"] == pytest.approx(3 * EQUATOR_DEGREE_M)
    assert result["trace"]


def test_population_gives_no_density_for_an_area_that_leaves_the_data(tmp_path):
    file = write_tiff(tmp_path / "grid", np.ones((10, 10)))

    result = CALCULATORS["population"](
        {"file": str(file), "area": rectangle(0, 0, 1000, 500).model_dump(), **COUNTS}
    )

    assert result["mean_density_per_km2"] is None
    assert (result["known_people"], result["unknown_km2"]) == pytest.approx((25, 0.25), rel=1e-3)


@pytest.mark.parametrize("file", ["", "no such file", "\0", "x" * 5000])
def test_a_path_that_is_no_file_is_refused(file):
    with pytest.raises(InputError, match=r"^file: "):
        CALCULATORS["geometry"]({"file": file})
