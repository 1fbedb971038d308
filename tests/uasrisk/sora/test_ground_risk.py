import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from uasrisk.sora import ground_risk
from uasrisk.sora.ground_risk import IGRC_TABLE, TRADE_OFF_TABLES, IgrcTable
from uasrisk.sora.igrc_routes import Operation, best_route, routes_for
from uasrisk.sora.mitigations import final_grc

OPERATION = {"dimension_m": 3, "mass_kg": 20, "speed_mps": 30, "critical_area_m2": 60, "density_per_km2": 40}


def classes(**changes):
    return {route.name: route.igrc for route in routes_for(Operation(**OPERATION | changes))}


def test_a_density_on_a_limit_is_in_the_next_row():
    assert ground_risk.table_igrc(1, 25, [0, 4.99, 5, 49_999, 50_000]).tolist() == [2, 2, 3, 6, 7]


def test_size_and_speed_must_both_fit():
    assert ground_risk.table_igrc([1, 1.01, 1, 41, 1], [25, 25, 76, 25, 201], 1).tolist() == [
        2,
        3,
        5,
        math.inf,
        math.inf,
    ]


@given(st.floats(0.1, 90), st.floats(1, 300), st.floats(-1, 5.5))
def test_the_routes_read_the_tables_as_the_array_lookup_does(size, speed, log_density):
    found = classes(dimension_m=size, speed_mps=speed, density_per_km2=10**log_density)

    for name in (None, *TRADE_OFF_TABLES):
        assert (found[name or "table"] or math.inf) == ground_risk.table_igrc(
            size, speed, 10**log_density, name
        )


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("t1", (3, 49, 25)),
        ("t2", (6, 35, 25)),
        ("t3", (1.5, 35, 100)),
        ("t4", (1.5, 49, 50)),
        ("t5", (3, 26.25, 85)),
        ("t6", (5.1, 26.25, 50)),
    ],
)
def test_each_trade_off_moves_the_limits_of_table_13(name, limits):
    table = TRADE_OFF_TABLES[name]

    assert (table.dimensions_m[1], table.speeds_mps[1], table.densities_per_km2[1]) == limits


def test_the_model_has_no_half_class_allowance():
    assert ground_risk.model_igrc([50, 50.001, 0], 200).tolist() == [5, 6, 1]


@given(st.integers(1, 10), st.floats(1, 60_000))
def test_the_highest_density_is_the_edge_of_its_class(igrc, area):
    edge = ground_risk.highest_density(igrc, area)

    assert ground_risk.model_igrc([edge, edge * 1.0001], area).tolist() == [igrc, igrc + 1]


def test_easas_example_earns_the_3_m_column():
    found = classes(dimension_m=3.4, critical_area_m2=62)

    assert (found["table"], found["area_column"]) == (5, 4)


def test_the_model_never_rates_open_ground_below_controlled_ground():
    assert classes(dimension_m=40, critical_area_m2=30_000, density_per_km2=0)["model"] == 3


@pytest.mark.parametrize(
    "changes",
    [
        {"over_assembly": True},
        {"density_per_km2": None},
        {"dimension_m": 41},
        {"critical_area_m2": 66, "density_per_km2": 50_000},
    ],
)
def test_the_model_gives_no_class_without_a_density_or_outside_the_table(changes):
    assert classes(**changes)["model"] is None


def test_the_best_route_is_the_simplest_of_the_lowest():
    assert best_route(routes_for(Operation(**OPERATION))).name == "table"
    assert (
        best_route(routes_for(Operation(**OPERATION | {"speed_mps": 45, "density_per_km2": 20}))).name == "t1"
    )


def test_a_table_whose_class_falls_does_not_load():
    with pytest.raises(ValidationError, match="never fall"):
        IgrcTable.model_validate(IGRC_TABLE.model_dump() | {"controlled": (1, 1, 2, 3, 2)})


@pytest.mark.parametrize(
    ("igrc", "claims", "grc"),
    [
        (4, {"m1b": "high"}, 3),
        (4, {"m1b": "high", "m2": "medium"}, 2),
        (3, {"m2": "high"}, 1),
        (8, {"m1a": "low", "m2": "medium"}, 6),
    ],
)
def test_only_m2_goes_below_the_controlled_ground_value(igrc, claims, grc):
    assert final_grc(igrc, claims, lowest_grc=3) == grc


def test_no_mitigation_goes_below_class_1():
    assert final_grc(2, {"m2": "high"}, lowest_grc=1) == 1
