"""The regenerated tables against the figures that Annex F prints."""

import pytest

from uasrisk.sora import annex_f

TABLES = annex_f.tables()


def row(table, heading):
    return next(cells for name, *cells in TABLES[table].rows if name == heading)


@pytest.mark.parametrize(
    ("table", "heading", "printed", "tolerance"),
    [
        ("4", "500", [0.01, 0.1, 1, 10, 100], {}),
        ("5", "5", [1e-2, 1e-3, 1e-4, 1e-5, 1e-6], {}),
        ("7", "0.05", [1, 2, 3, 4, 5], {}),
        ("7", "50,000", [7, 8, 9, 10, 11], {}),
        ("29", "Terminal speed (m/s)", [25, 45, 63, 112, 120], {"abs": 0.51}),
        ("29", "Impact angle (°)", [76, 64, 57, 51, 59], {"abs": 0.51}),
        ("29", "Distance (m)", [63, 123, 335, 1043, 1690], {"abs": 1}),
        ("29", "Restitution", [0.63, 0.67, 0.68, 0.70, 0.68], {"abs": 0.006}),
        ("31", "Glide: speed after impact (m/s)", [10, 18, 38, 77, 102], {"abs": 0.51}),
        ("31", "Cruise: raw critical area (m²)", [5, 143, 1462, 14_000, 48_000], {"rel": 0.03}),
        ("31", "Ballistic: speed after impact (m/s)", [4, 12, 23, 46, 43], {"abs": 0.6}),
        ("33", "500", [4.5, 5.5, 6.5, 7.5, 8.5], {"abs": 0.02}),
    ],
)
def test_a_computed_row_is_as_printed(table, heading, printed, tolerance):
    assert row(table, heading) == pytest.approx(printed, **tolerance)


def test_the_two_cruise_areas_of_table_32_that_follow_from_its_inputs():
    assert row("32", "Cruise (m²)")[2::2] == pytest.approx([607.8, 32_719], rel=0.001)


def test_table_14_is_trade_off_4():
    assert TABLES["t4"].header[1:] == [
        "0.5 m, 35 m/s",
        "1.5 m, 49 m/s",
        "4 m, 105 m/s",
        "10 m, 168 m/s",
        "20 m, 280 m/s",
    ]
    assert row("t4", "≥ 50,000") == [7, 8, None, None, None]


def test_table_27():
    assert row("27", "4") == ["low", "none", "none", "none", "none", "none"]
    assert row("27", "7") == ["high", "high", "medium", "low", "none", "none"]
    assert row("27", "9") == [None, None, None, None, "medium", "low"]


def test_every_row_fills_its_header():
    assert all(len(cells) == len(table.header) for table in TABLES.values() for cells in table.rows)
