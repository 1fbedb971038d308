from itertools import product

import pytest

from uasrisk.sora import containment

DENSITIES = [5, 49, 50, 499, 500, 4999, 5000, 49_999, 50_000]
ASSEMBLIES = [0, 39_999, 40_000, 400_000, 400_001]


@pytest.mark.parametrize(
    ("column", "sheltered"), [(0, True), (1, False), (1, True), (2, False), (3, False), (4, False)]
)
def test_step_8s_tables_follow_from_annex_fs_method(column, sheltered):
    """The two are written down apart, so each checks the other. The 1 m table takes shelter for granted."""
    # Only the tables credit shelter from 50,000 per km², and only Annex F can ask for less than low.
    densities = DENSITIES[:-1] if sheltered else DENSITIES
    for sail, density, assembly in product(range(1, 7), densities, ASSEMBLIES):
        around = {"igrc_column": column, "density_per_km2": density, "assembly_size": assembly}
        grc = containment.adjacent_risk(**around, claims={"m1a": "low"} if sheltered else {}).grc
        derived = containment.by_annex_f(sail, grc).replace("none", "low")
        tabled = containment.by_tables(**around, mass_kg=5, sail=sail, sheltered=sheltered).level

        assert tabled == derived, (sail, density, assembly)


@pytest.mark.parametrize(("mass", "level"), [(0.249, "low"), (0.25, "high")])
def test_only_under_250_g_is_always_low(mass, level):
    assert (
        containment.by_tables(igrc_column=0, mass_kg=mass, sail=2, density_per_km2=1, assembly_size=5e5).level
        == level
    )


def test_timing_is_not_credited_against_an_assembly_but_a_passive_design_is():
    around = {"igrc_column": 1, "density_per_km2": 10, "assembly_size": 50_000}

    assert containment.adjacent_risk(**around, claims={"m1b": "high"}).grc == 7
    assert containment.adjacent_risk(**around, claims={"m2": "medium"}).grc == 6


def test_the_adjacent_area_is_three_minutes_within_its_bounds():
    assert containment.adjacent_distance([10, 30, 200]).tolist() == [5000, 5400, 35_000]


@pytest.mark.parametrize(("column", "by_tables", "grc"), [(0, "medium", 7), (1, "high", 8)])
def test_only_the_tables_credit_shelter_in_the_densest_row(column, by_tables, grc):
    around = {"igrc_column": column, "density_per_km2": 50_000, "assembly_size": 0}

    assert containment.by_tables(**around, mass_kg=5, sail=2, sheltered=True).level == by_tables
    assert containment.adjacent_risk(**around, claims={"m1a": "low"}).grc == grc


def test_the_limits_are_those_of_the_leftmost_column_with_the_same_level():
    for column, sheltered, sail, density, assembly in product(
        range(5), [False, True], range(1, 7), DENSITIES, ASSEMBLIES
    ):
        aircraft = {"igrc_column": column, "mass_kg": 5, "sail": sail, "sheltered": sheltered}
        level, limits, _ = containment.by_tables(**aircraft, density_per_km2=density, assembly_size=assembly)

        assert limits.allow(density, assembly)
        if level != "out_of_scope":
            edge = limits.assembly.people - (not limits.assembly.included) if limits.assembly else 1e6
            worst = {"density_per_km2": (limits.density_per_km2 or 1e6) - 1, "assembly_size": edge}
            assert containment.by_tables(**aircraft, **worst)[:2] == (level, limits)
