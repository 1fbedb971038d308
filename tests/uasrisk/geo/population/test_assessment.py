import json
import math

import numpy as np
import pytest
from affine import Affine

from tests.uasrisk.geo.support import X0, Y0, at, line, rectangle, volumes
from uasrisk.geo.population.assessment import PopulationAssessment, PopulationInputs, assess_population
from uasrisk.inputs import InputError

SQUARE = volumes(rectangle(-500, -500, 500, 500), contingency_m=100, buffer_m=100, adjacent_m=2000)
ROUTE = volumes(line(at(-1999, 0), at(1999, 0)))
TYPED = {"density_per_km2": 900, "reason": "Counted on site"}


def widened_km2(width_km):
    return 1 + 4 * width_km + math.pi * width_km**2


def assess(dataset, flight=SQUARE, **inputs):
    return assess_population(dataset, flight, PopulationInputs.parse({"height_m": 120, **inputs}))


def correction(density, *bounds):
    return {**TYPED, "density_per_km2": density, "area": rectangle(*bounds), "name": "Works"}


def crowd(east_m, people=1000):
    return {"geometry": {"type": "Point", "coordinates": at(east_m, 0)}, "radius_m": 50, "people": people}


@pytest.fixture
def people():
    """100 to the km², 10 km square. Row 50, column 50 lies just south-east of the origin."""
    return np.ones((100, 100))


def test_footprint_and_adjacent_area_have_their_own_figures(raster, people):
    people[48:50, 48:50] = 5
    people[48:50, 66:68] = 51

    result = assess(raster(people))

    assert result.gaps == []
    assert result.footprint.highest_density_per_km2 == pytest.approx(500, rel=1e-4)
    assert result.adjacent.highest_density_per_km2 == pytest.approx(5100, rel=1e-4)
    ring_km2 = widened_km2(2.1) - widened_km2(0.2)
    assert result.adjacent.mean_density_per_km2 == pytest.approx(100 + 200 / ring_km2, rel=1e-3)
    assert PopulationAssessment.model_validate(json.loads(result.model_dump_json())) == result


def test_smoothing_never_takes_the_highest_below_the_mean(raster, people):
    people[40:60, 40:60] = 10

    assert assess(raster(people), height_m=5000).footprint.highest_density_per_km2 == pytest.approx(
        1000, rel=1e-3
    )


def test_one_unknown_cell_gives_no_density_until_it_has_a_typed_value(raster, people):
    people[50, 50] = np.nan
    dataset = raster(people)

    open_gap, filled = assess(dataset, adjacent_gap=TYPED), assess(dataset, footprint_gap=TYPED)

    assert open_gap.gaps == ["footprint"]
    assert (open_gap.footprint.highest_density_per_km2, open_gap.footprint.people) == (None, None)
    assert open_gap.adjacent.highest_density_per_km2 == pytest.approx(100, rel=1e-4)
    assert (filled.gaps, filled.footprint.highest_density_per_km2) == ([], 900)
    assert filled.footprint.people == pytest.approx(100 * widened_km2(0.2) + 8, rel=1e-3)
    assert any(step.inputs.get("reason") == "Counted on site" for step in filled.trace)


def test_ground_outside_the_dataset_is_a_gap_even_when_nodata_is_empty(raster):
    dataset = raster(np.ones((20, 20)), nodata="empty")

    result = assess(dataset)
    low_guess = assess(dataset, adjacent_gap={**TYPED, "density_per_km2": 1})

    assert result.gaps == ["adjacent"]
    assert result.adjacent.unknown_km2 == pytest.approx(widened_km2(2.1) - 4, rel=3e-3)
    assert low_guess.adjacent.highest_density_per_km2 == pytest.approx(100, rel=1e-4)


def test_a_typed_value_needs_a_reason():
    with pytest.raises(InputError, match=r"footprint_gap\.reason"):
        PopulationInputs.parse({"height_m": 1, "footprint_gap": {**TYPED, "reason": " "}})


def test_a_correction_removes_false_people_and_fills_a_gap(raster, people):
    people[50, 50], people[49, 49] = 1000, np.nan

    result = assess(raster(people), corrections=[correction(0, -150, -150, 150, 150)])

    assert result.footprint.highest_density_per_km2 == pytest.approx(100, rel=1e-3)
    assert result.footprint.people == pytest.approx(100 * (widened_km2(0.2) - 0.09), rel=1e-3)


def test_a_correction_changes_nothing_outside_itself_in_a_coarse_cell(raster):
    dataset = raster([[10_000]], transform=Affine(10_000, 0, X0 - 5000, 0, -10_000, Y0 + 5000))

    half = assess(dataset, corrections=[correction(0, -5000, -5000, 0, 5000)])
    whole = assess(dataset, corrections=[correction(3, -800, -800, 800, 800)])

    assert half.footprint.highest_density_per_km2 == pytest.approx(100, rel=1e-4)
    assert whole.footprint.highest_density_per_km2 == pytest.approx(3)
    assert any("coarser" in note for note in half.notes)


def test_the_densest_of_overlapping_corrections_holds_unsmoothed(raster, people):
    corrections = [correction(0, -800, -800, 800, 800), correction(8000, 0, 0, 50, 50)]

    footprint = assess(raster(people), corrections=corrections).footprint

    assert (footprint.highest_density_per_km2, footprint.hotspot.source) == (8000, "correction")
    assert footprint.people == pytest.approx(20, rel=1e-3)


@pytest.mark.parametrize(
    ("east_m", "over", "largest"),
    [(740, True, 1000), (760, False, 1000), (1640, False, 1000), (1660, False, 0)],
)
def test_an_assembly_counts_in_the_footprint_and_within_a_kilometre(raster, people, east_m, over, largest):
    result = assess(raster(people), assemblies=[crowd(east_m)])

    assert (result.over_assembly, result.largest_assembly_nearby) == (over, largest)
    assert result.assemblies[0].distance_m == pytest.approx(east_m - 650, abs=0.5)


@pytest.mark.parametrize(("size", "density"), [(1000, 1000 / (math.pi * 0.05**2)), (10, 50_000)])
def test_an_assembly_sets_the_highest_density(raster, people, size, density):
    result = assess(
        raster(people), assemblies=[crowd(0, size)], corrections=[correction(0, -99, -99, 99, 99)]
    )

    assert result.footprint.highest_density_per_km2 == pytest.approx(density, rel=3e-3)


def test_time_over_a_town_counts_while_the_footprint_touches_it(raster, people):
    people[:, 45:55] = 10

    route = assess(raster(people), ROUTE, ground_speed_mps=10).route

    assert route.minutes == pytest.approx(3998 / 600, rel=1e-4)
    assert route.terminal_density_per_km2 == pytest.approx(100, rel=1e-3)
    # A kilometre of town; on each side 100 m of footprint, one cell of smoothing and up to one stretch.
    assert 1400 / 600 <= route.minutes_above(101) <= 1600 / 600
    assert route.minutes_above(1001) == 0


def test_landing_in_a_town_sets_the_terminal_density(raster, people):
    people[:, 65:] = 10

    route = assess(raster(people), ROUTE, ground_speed_mps=10).route

    assert route.terminal_density_per_km2 == pytest.approx(1000, rel=1e-3)


def test_an_area_or_a_gap_gives_no_route_profile(raster, people):
    assert assess(raster(people), ground_speed_mps=10).route is None
    people[50, 50] = np.nan
    assert assess(raster(people), ROUTE, ground_speed_mps=10).route is None
