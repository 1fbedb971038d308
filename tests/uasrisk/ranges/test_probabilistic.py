import json
import math
from statistics import NormalDist

import numpy as np
import pytest
import shapely

from tests.uasrisk.ranges.support import covers, distances_m, line, refusal, sortie, square
from uasrisk.ranges.danger_area import danger_area
from uasrisk.ranges.export import layers
from uasrisk.ranges.probabilistic import Chunk, Simulation, merge_chunks, run_chunk, simulate
from uasrisk.ranges.probabilistic.chunks import Sampler
from uasrisk.ranges.probabilistic.contours import densest_cells
from uasrisk.ranges.probabilistic.places import places

NEVER_FAILS = {"failure_probability": 1e-15}
NO_SPREAD = {"position_sd_m": 0, "heading_deg": 0, "wind_direction_deg": 0, "wind_from_deg": 270}
EASTWARD = line((0, 0), (1, 0))


def simulation(data, samples=100_000, **more):
    return Simulation.parse({"sortie": data, "samples": samples, **more})


def dropped(debris_radius_m=0, **changes):
    """An aircraft that falls straight down in still air."""
    aircraft = {"speed_mps": 0, "glide_ratio": 0, "debris_radius_m": debris_radius_m}
    return sortie(aircraft=aircraft, wind_mps=0, **{"termination": NEVER_FAILS} | changes)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"termination": NEVER_FAILS | {"position_error_m": 0, "prevents_glide": False}},
        {"aircraft": {"parachute": None}, "recovery": {"method": "approach"}},
        {"aircraft": {"fragments": [{"mass_kg": 0.1, "frontal_area_m2": 0.5}]}},
        {"termination": NEVER_FAILS | {"position_error_m": 0, "lowest_height_m": 390}},
        {"termination": None},
    ],
    ids=["parachute", "glide", "ballistic", "break-up", "too low", "total energy"],
)
def test_with_no_spread_it_gives_the_deterministic_distances(changes):
    data = sortie(flight=EASTWARD, **{"termination": NEVER_FAILS | {"position_error_m": 0}} | changes)
    run = simulation(data, 2000, spread=NO_SPREAD)
    reach = next(area.footprint for area in danger_area(run.sortie).areas if area.role == "flight")

    result = simulate(run)

    assert result.farthest_impact_m + 30 == pytest.approx(reach.radius_m, rel=1e-6)
    for way in reach.descents if run.sortie.termination else [reach.worst]:
        assert covers(result.contours[-1].geometry, reach.powered_m + way.travel_m, 0)
    assert not covers(result.contours[-1].geometry, 0, 0)


def test_with_a_normal_position_error_alone_it_gives_the_analytic_contours():
    result = simulate(simulation(dropped(), 1_000_000, spread={"position_sd_m": 100}))

    assert [contour.share for contour in result.contours] == [0.5, 0.9, 0.99, 0.999]
    for contour in result.contours:
        radius_m = 100 * math.sqrt(-2 * math.log(1 - contour.share))
        edge = np.array(distances_m(contour.geometry))
        assert contour.impact_area_km2 * 1e6 == pytest.approx(math.pi * radius_m**2, rel=0.015)
        assert np.median(edge) == pytest.approx(radius_m, abs=result.cell_m)
        assert np.percentile(edge, [10, 90]) == pytest.approx([radius_m] * 2, rel=0.06)
    assert result.contours[0].density_per_km2 == pytest.approx(
        0.5 / (math.pi * 0.01 * math.log(4)), rel=0.015
    )


def test_a_contour_holds_its_share_of_samples_that_it_has_not_seen():
    seen, unseen = (run_chunk(simulation(sortie(), 20_000, seed=seed), 0).counts for seed in (1, 2))

    assert unseen[densest_cells(seen, 0.99).ravel()].sum() / 20_000 == pytest.approx(0.99, abs=0.003)


def test_the_chance_of_leaving_counts_debris_and_matches_the_normal_tail():
    result = simulate(simulation(dropped(50, half_m=300), 200_000, spread={"position_sd_m": 100}))

    expected = 1 - (2 * NormalDist().cdf(2.5) - 1) ** 2
    assert result.leaving_probability == pytest.approx(expected, rel=0.05)
    assert result.leaving_probability < result.leaving_upper_bound < 1.04 * result.leaving_probability


def test_failures_of_termination_leave_the_range_even_beyond_the_grid():
    result = simulate(simulation(sortie(termination={"failure_probability": 4e-4}), 500_000))

    assert result.left_range == result.termination_failures == pytest.approx(200, abs=45)


def test_it_claims_no_more_than_the_sample_can_show():
    result = simulate(simulation(dropped(), 5000))

    assert result.leaving_probability is result.freed_km2 is None
    assert result.leaving_upper_bound == pytest.approx(1 - 0.05 ** (1 / 5000))
    assert 0.999 not in [contour.share for contour in result.contours]


def test_freed_ground_leaves_out_the_contour_and_the_other_phases():
    data = sortie(flight=line((0, 0), (3000, 0), (0, 0)), termination=NEVER_FAILS)
    run = simulation(data, spread={"wind_from_deg": 180, "wind_direction_deg": 10})

    result = simulate(run)

    assert covers(result.freed, 2500, -900)
    assert not covers(result.freed, 2500, 850)
    assert not covers(result.freed, 0, -900)
    assert 0 < result.freed_km2 < result.deterministic_km2
    assert {"freed", "contour"} < {layer.role for layer in layers(danger_area(run.sortie), result)}


def test_ground_between_the_flight_and_the_contour_is_never_freed():
    data = sortie(flight=line((0, 0), (3000, 0), (0, 0)), termination=NEVER_FAILS)
    result = simulate(simulation(data, spread=NO_SPREAD | {"wind_from_deg": 0}))

    assert not covers(result.contours[-1].geometry, 2900, -500)
    assert not covers(result.freed, 2900, -500)
    assert covers(result.freed, 2900, 500)


def test_every_spread_has_the_mean_and_the_range_that_it_states():
    spread = NO_SPREAD | {"reaction_time_s": 2, "wind_mps": 10, "drag_share": 0.5}
    shares = {"ballistic": 0, "parachute": 1}
    model = Sampler.of(simulation(sortie(flight=EASTWARD), spread=spread, way_shares=shares)).model

    impacts = model.impacts(max(model.modes, key=lambda mode: mode.share), 200_000, np.random.default_rng(1))

    mean_root = (1.5**1.5 - 0.5**1.5) / 1.5
    assert impacts.east_m.mean() == pytest.approx(
        0.5 + 30 * (3 + 2) + 5 * (3 + 2 + 80 * mean_root), rel=0.005
    )
    assert impacts.farthest_m == pytest.approx(30 * 6 + 10 * (6 + 80 * math.sqrt(1.5)), rel=0.02)


def test_places_are_even_along_a_route_and_over_an_area():
    rng = np.random.default_rng(1)
    east, _, heading = places(shapely.LineString([(0, 0), (0, 0), (0, 100), (300, 100)]), rng)
    assert np.mean(heading == math.pi / 2) == np.mean(east > 0) == 0.75

    ell = shapely.box(0, 0, 4, 1) | shapely.box(0, 0, 1, 3)
    east, north, _ = places(ell, rng)
    assert shapely.intersects_xy(ell, east, north).all()
    assert (east.mean(), north.mean()) == pytest.approx((1.5, 1), abs=0.02)


def test_chunks_merge_to_the_same_result_however_they_were_run():
    run = simulation(sortie(flight=square(500)), 1_100_000, seed=7)
    stored = json.loads(json.dumps(run.model_dump(mode="json"), sort_keys=True))
    messages = [run_chunk(Simulation.parse(stored), index).model_dump_json() for index in (2, 0, 1)]
    chunks = [Chunk.model_validate_json(message) for message in messages]

    assert merge_chunks(run, chunks) == simulate(run)
    assert max(map(len, messages)) < 100_000
    assert sum(chunk.counts.sum() for chunk in chunks) == 1_100_000
    assert chunks[1].packed_counts != chunks[2].packed_counts


def test_a_missing_repeated_or_foreign_chunk_is_refused():
    run = simulation(sortie(), 1000)
    own, foreign = run_chunk(run, 0), run_chunk(simulation(sortie(), 1000, seed=1), 0)

    assert own.packed_counts != foreign.packed_counts
    assert "missing" in refusal(merge_chunks, run, [])["chunks"]
    assert "twice" in refusal(merge_chunks, run, [own, own])["chunks"]
    assert "another simulation" in refusal(merge_chunks, run, [foreign])["chunks"]
    assert refusal(run_chunk, run, 1).keys() == {"index"}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"spread": {"wind_mps": 11}}, "spread.wind_mps"),
        ({"spread": {"reaction_time_s": 4}}, "spread.reaction_time_s"),
        ({"spread": {"heading_deg": 10}}, "spread.heading_deg"),
        ({"way_shares": {"parachute": 1}}, "way_shares"),
        ({"way_shares": {"parachute": 0.5, "ballistic": 0.4}}, "way_shares"),
    ],
)
def test_a_spread_that_contradicts_the_sortie_is_refused(change, field):
    assert refusal(simulation, sortie(), **change).keys() == {field}
