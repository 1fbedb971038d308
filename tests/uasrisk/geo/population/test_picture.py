import io

import numpy as np
import pytest
from affine import Affine
from PIL import Image

from uasrisk.geo.population.picture import Box, density_image, to_png
from uasrisk.inputs import InputError


def test_the_first_tile_is_the_web_mercator_world():
    assert Box.of_tile(0, 0, 0) == pytest.approx((-180, -85.051129, 180, 85.051129))
    assert Box.of_tile(1, 1, 1) == pytest.approx((0, -85.051129, 180, 0))
    with pytest.raises(InputError, match="no such tile"):
        Box.of_tile(1, 2, 0)


@pytest.mark.parametrize("east", [181.5, -178.5])
def test_an_image_is_north_up_across_180_and_unknown_off_the_data(raster, east):
    dataset = raster([[1, 2], [3, 4]], "EPSG:4326", Affine(0.5, 0, 179.5, 0, -0.5, 1), values="densities")

    image = density_image(dataset, Box(179.5, 0, east, 1), 4, 2, "lonlat")

    np.testing.assert_allclose(image, [[1, 2, np.nan, np.nan], [3, 4, np.nan, np.nan]], rtol=1e-3)


def test_mercator_rows_stretch_towards_the_pole(raster):
    dataset = raster(
        np.arange(80, 0, -1)[:, None], "EPSG:4326", Affine(1, 0, 0, 0, -1, 80), values="densities"
    )

    # Half way up from the equator to 80° is gd(2.4362 / 2) = 57.05°, in the row that holds 58.
    assert density_image(dataset, Box(0, 0, 1, 80), 1, 1).item() == pytest.approx(58, rel=1e-3)


def test_cells_within_a_pixel_are_averaged(raster):
    people = np.zeros((1024, 1024))
    people[::2] = 2

    image = density_image(raster(people), Box(9.5, 51.7, 10.5, 52.3), 16, 16)

    assert image == pytest.approx(np.full((16, 16), 100), rel=0.05)


def test_empty_unknown_and_forbidden_ground_look_different():
    png = to_png(np.array([[0, np.nan, 60, 600]]), limit_per_km2=100)

    empty, unknown, allowed, forbidden = np.array(Image.open(io.BytesIO(png)))[0].tolist()

    assert empty[3] == 0
    assert len({tuple(colour) for colour in (empty, unknown, allowed, forbidden)}) == 4
