"""A dataset in the wrong place, and a flight in the wrong place, are both told."""

import json

import numpy as np
import pytest
import rasterio
from affine import Affine

from tests.uasrisk.geo.support import lonlat_box, volumes
from uasrisk.geo.calculators import AreaQuery, measure_population
from uasrisk.geo.population import extent
from uasrisk.geo.population.assessment import PopulationInputs, assess_population
from uasrisk.geo.population.dataset import open_dataset
from uasrisk.geo.population.doubts import doubts_about
from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError


def grid(x, y):
    return "x,y,T\n" + "".join(f"{x + east},{y + north},3\n" for east in (0, 100) for north in (0, 100))


@pytest.mark.parametrize(
    ("x", "y", "crs"),
    [
        (600_000, 200_000, 2056),
        (1_200_000, 2_600_000, 2056),
        (463_000, 155_000, 28992),
        (5_400_000, 500_000, 25832),
    ],
    ids=["the older Swiss system", "swapped", "swapped, and near", "swapped in UTM"],
)
def test_a_grid_outside_its_systems_area_is_refused(load, x, y, crs):
    with pytest.raises(InputError, match=r"^crs: .* km outside the area"):
        load(grid(x, y), crs=f"EPSG:{crs}")


def test_rasters_and_polygons_are_held_to_their_systems_area_too(load, raster):
    square = [[600_000, 200_000], [600_100, 200_000], [600_100, 200_100], [600_000, 200_000]]
    feature = {"geometry": {"type": "Polygon", "coordinates": [square]}, "properties": {"T": 3}}

    with pytest.raises(InputError, match="outside the area"):
        raster([[1]], "EPSG:2056", Affine(100, 0, 600_000, 0, -100, 200_000))
    with pytest.raises(InputError, match="outside the area"):
        load(json.dumps({"features": [feature]}), crs="EPSG:2056")


def test_a_country_may_stretch_its_zone_and_a_loader_may_insist(load):
    assert load(grid(1_070_000, 7_800_000), crs="EPSG:25833").info.bounds[0] == pytest.approx(30, abs=0.5)
    assert (
        "outside the area"
        in load(grid(600_000, 200_000), crs="EPSG:2056", beyond_crs_area=True).info.notes[-1]
    )


@pytest.mark.parametrize(
    ("one", "other", "degrees"),
    [
        ((0, -1, 1, 1), (3, -1, 4, 1), 2),
        ((170, -1, -175, 1), (-174, 0, -173, 0), 1),
        ((170, 0, -175, 1), (179, 0, 179, 0), 0),
    ],
)
def test_distance_between_bounds_on_the_equator(one, other, degrees):
    assert extent.distance_km(one, other) == pytest.approx(111.32 * degrees, abs=0.1)


@pytest.mark.parametrize(
    ("lon", "lat", "advice"),
    [
        (52, 10, "With latitude and longitude swapped it would lie within it"),
        (10, 43, "no coordinates are swapped"),
    ],
)
def test_a_flight_far_from_its_dataset_is_told_so(raster, lon, lat, advice):
    dataset, area = raster(np.ones((50, 50))), lonlat_box(lon, lat, lon + 0.001, lat + 0.001)

    mission = assess_population(dataset, volumes(area), PopulationInputs(height_m=100))
    calculated = measure_population(dataset, AreaQuery(area=area))

    for note in (mission.notes[0], calculated.notes[0]):
        assert " km outside the dataset, which reaches from 51.978°\u00a0N to 52.022°\u00a0N" in note
        assert advice in note


def test_a_flight_within_its_dataset_is_told_nothing(raster):
    area = lonlat_box(10, 52, 10.001, 52.001)

    assert measure_population(raster(np.ones((50, 50))), AreaQuery(area=area)).notes == []


@pytest.mark.parametrize(
    ("place", "options", "doubts"),
    [
        (2_600_000, {"field": "T"}, []),
        (2_600_000, {}, ["column “T”, which nobody chose"]),
        (2_600_000, {"field": "T", "nodata_value": -8888}, ["Every value of -8888"]),
        (2_600_000, {"field": "T", "nodata_value": -8888, "nodata": "unknown"}, []),
        (600_000, {"field": "T"}, ["probably in the wrong place"]),
    ],
)
def test_a_dataset_of_the_first_edition_opens_with_its_doubts(tmp_path, load, place, options, doubts):
    options = {"values": "counts", "nodata": "empty", "crs": "EPSG:2056"} | options
    info = load(grid(place, 1_200_000), beyond_crs_area=True, **options).info
    with rasterio.open(tmp_path / "dataset-0", "r+") as stored:
        stored.update_tags(SKYCASE_DATASET=info.model_dump_json(exclude={"edition"}))

    with open_dataset(tmp_path / "dataset-0") as earlier:
        found = doubts_about(earlier.info, ImportOptions.parse(options))

    assert all(text in doubt for text, doubt in zip(doubts, found, strict=True))
    assert doubts_about(info, ImportOptions.parse(options)) == []
