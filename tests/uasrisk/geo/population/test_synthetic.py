import math

import pytest

from uasrisk.geo.geometry import Geometry
from uasrisk.geo.population.dataset import open_dataset
from uasrisk.geo.population.knowledge import ground
from uasrisk.geo.population.survey import survey
from uasrisk.geo.population.synthetic import Landscape, Town, write_synthetic_dataset


def test_a_seed_always_gives_the_same_marked_dataset(tmp_path):
    first, again, other = (
        write_synthetic_dataset(tmp_path / name, Landscape(lon=10, lat=50, size_km=20, seed=seed))
        for name, seed in (("first", 1), ("again", 1), ("other", 2))
    )

    assert (tmp_path / "first").read_bytes() == (tmp_path / "again").read_bytes()
    assert first.people == again.people != other.people
    assert first.synthetic


def test_a_town_in_the_clearing_has_its_people_and_its_peak(tmp_path):
    town = Town(east_m=0, north_m=0, people=10_000, radius_m=600)
    write_synthetic_dataset(tmp_path / "data", Landscape(lon=10, lat=50, size_km=20, towns=[town]))

    with open_dataset(tmp_path / "data") as dataset:
        result = survey(dataset, ground(Geometry(type="Point", coordinates=[10, 50]), 2800), 200)

    assert result.people == pytest.approx(10_000, rel=1e-3)
    assert result.peak.density_per_km2 == pytest.approx(10_000 / (math.tau * 0.6**2), rel=0.01)
