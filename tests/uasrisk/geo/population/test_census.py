"""CSV grids as statistical offices publish them."""

import gzip
import tracemalloc

import numpy as np
import pytest
from rasterio.windows import Window

from tests.uasrisk.geo.population.test_importing import CSV, zone
from tests.uasrisk.geo.support import zipped
from uasrisk.geo.population import cellstore, csvgrid, csvtable, unpacking
from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError

WEST, MIDDLE, EAST = (f"CRS3035RES1000mN3210000E{4_321_000 + east}" for east in (0, 1000, 2000))
LONG = f"""DATAFLOW,STAT,SPATIAL,TIME_PERIOD,OBS_VALUE,LAND_SURFACE,SPECIAL_VALUE
CENSUS,T,BE_unallocated,2021,12,,
CENSUS,M,BE_{WEST},2021,20,1,
CENSUS,T,BE_{WEST},2021,40,1,
CENSUS,T,NL_{WEST},2021,60,1,
CENSUS,T,BE_{MIDDLE},2021,0,1,confidential
CENSUS,M,BE_{EAST},2021,3,1,
"""
SWISS = "RELI;X_KOORD;Y_KOORD;E_KOORD;N_KOORD;BBTOT\n" + "".join(
    f"1;{600_000 + x};{200_000 + y};{2_600_000 + x};{1_200_000 + y};3\n" for x in (0, 100) for y in (0, 100)
)
BERN = (7.4386, 46.9511)
"""The origin of both Swiss systems."""


def cells(dataset):
    return dataset.people(Window(0, 0, dataset.grid.width, dataset.grid.height))


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(csvtable, "CHUNK_CHARACTERS", 200)
    monkeypatch.setattr(cellstore, "RUN_ROWS", 7)


def test_eurostats_long_layout_gives_each_cell_its_total(load):
    dataset = load(LONG, nodata="empty")

    np.testing.assert_array_equal(cells(dataset), [[40 + 60, np.nan, np.nan]])
    assert "in no cell are left out: there are 12." in dataset.info.notes[1]


def test_other_rows_can_be_chosen(load):
    assert load(LONG, only_rows="stat = m", multiply_by=1).info.people == 23


@pytest.mark.parametrize("crs", ["EPSG:2056", "EPSG:21781"])
def test_of_two_pairs_of_coordinates_the_one_in_the_given_system_is_read(load, crs):
    assert load(SWISS, crs=crs, field="BBTOT").info.bounds[:2] == pytest.approx(BERN, abs=1e-3)


def test_the_finest_of_several_cell_ids_is_read(load):
    rows = [f"{WEST},CRS3035RES200mN3210000E{4_321_000 + east},5.5" for east in (0, 200)]

    assert cells(load("\n".join(["idcar_1km,idcar_200m,ind", *rows]))).tolist() == [[5.5, 5.5]]


def test_cells_overseas_have_negative_coordinates(load):
    dataset = load(f"GRD_ID,T\n{WEST},1\nCRS3035RES1000mN3210000E-1000,2")

    assert (dataset.grid.transform.xoff, dataset.info.people) == (-1000, 3)


def test_the_loader_can_name_the_columns_that_place_a_row(load):
    named = load(
        CSV.replace("x,y", "Rechtswert,Hochwert"), crs="EPSG:3035", x_column="rechtswert", y_column="Hochwert"
    )
    coarse = load(f"fine,coarse,n\nCRS3035RES200mN3210000E4321000,{WEST},5", id_column="coarse")

    assert zone(named, 1, 1, 501, 501).people == pytest.approx(1200.5 / 4, rel=1e-4)
    assert coarse.info.cell_size_m == pytest.approx(1000, rel=1e-3)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (gzip.compress(CSV.encode()), {}),
        (zipped({"census/grid.CSV": CSV, "read me.txt": "Hello"}), {}),
        (zipped({"grid.csv": CSV, "codes.csv": "a,b"}), {"layer": "grid.csv"}),
        (CSV + "Total,,1234.5\n", {}),
        (CSV.replace("population", "Bevölkerung,note").encode() + b",,,\xa0", {"field": "Bevölkerung"}),
    ],
    ids=["gzip", "zip", "zip of several", "total row", "stray byte"],
)
def test_a_grid_reads_the_same_however_it_is_published(load, content, options):
    assert load(content, crs="EPSG:3035", **options).info.people == 1234.5


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (LONG + f"CENSUS,T,BE_{WEST},2011,35,1,", {}, "Line 8: An earlier row is for the same cell"),
        (LONG.replace(",T,", ",F,"), {"field": "OBS_VALUE"}, "only_rows: The file lists no cell"),
        (LONG, {"only_rows": "sex=T"}, "only_rows: There is no column “sex”"),
        (LONG, {"only_rows": "T"}, "only_rows: Give a column and a value"),
        (LONG, {"id_column": "cell"}, "id_column: No header row has a column “cell”.* SPATIAL"),
        (LONG, {"id_column": "STAT"}, "“T” is not a cell id"),
        (LONG, {"x_column": "STAT"}, "y_column: "),
        (LONG, {"nodata_value": "-1"}, "^nodata_value: Give a number, or a list"),
        (f"{WEST},1\n{EAST},2", {}, "No header row"),
        (f"cell,T\nCRS3035?,1\n{EAST},2", {"field": "1"}, "No header row"),
        (f"GRD_ID,T\n# A comment, of 2021\n{EAST},2\n#N/A,5", {}, "Line 4: “#N/A” is not a cell id"),
        (gzip.compress(LONG.encode())[:-9], {}, "gzip file is damaged"),
        (gzip.compress(bytes(2_000_000)), {}, "unpacks to more than"),
        (zipped({"a.csv": LONG, "b.tif": ""}), {}, r"layer: .* a\.csv, b\.tif"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "",
)
def test_a_doubtful_table_is_refused_with_its_cause(load, monkeypatch, content, options, cause):
    monkeypatch.setattr(unpacking, "ALLOWED_BYTES", 1_000_000)

    with pytest.raises(InputError, match=cause):
        load(content, **options)


def test_a_later_chunk_settles_the_decimal_mark_and_shows_a_repeat(load, small_chunks):
    rows = ["GRD_ID;T", *(f"1kmN3210E{4321 + east};1.200" for east in range(30)), "1kmN3211E4321;0,5"]

    assert load("\n".join(rows)).info.people == 30 * 1200 + 0.5
    with pytest.raises(InputError, match="Line 33: An earlier row"):
        load("\n".join([*rows, rows[1]]))


@pytest.mark.parametrize("seed", range(5))
def test_rows_in_any_order_land_in_their_cells(load, small_chunks, seed):
    random, expected = np.random.default_rng(seed), np.zeros((3, 2100))
    expected.flat[random.choice(expected.size, 60)] = random.integers(1, 900, 60)
    expected[0, 0] = expected[-1, -1] = 1
    rows = [
        f"DE_CRS3035RES100mN{3_210_000 - 100 * row}E{4_321_000 + 100 * column},{stat},{expected[row, column] / n}"
        for row, column in np.argwhere(expected)
        for stat, n in (("T", 1), ("F", 2))
    ]

    dataset = load("\n".join(["SPATIAL,STAT,OBS_VALUE", *random.permutation(rows)]), nodata="empty")

    np.testing.assert_array_equal(cells(dataset), expected)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("seconds", "places"), [(30, 3), (30, 6), (3, 4), (1, 4), (1, 5), (150, 2)])
def test_rounded_degrees_land_in_their_cells(seconds, places, seed):
    random, size = np.random.default_rng(seed), seconds / 3600
    expected = random.integers(1, 900, (25, 400)) * (random.random((25, 400)) < 0.1)
    expected[:, 40:300] = 0  # A strait, across which the error of a rough size would add up.
    expected[0, 0] = expected[-1, -1] = 1
    west, north = random.integers(-170, 150), random.integers(-60, 60)
    rows = [
        f"{west + (column + 0.5) * size:.{places}f},{north - (row + 0.5) * size:.{places}f},{expected[row, column]}"
        for row, column in np.argwhere(expected)
    ]
    typed = {"cell_size": float(f"{size:.3g}")} if seed % 2 else {}
    options = ImportOptions(values="counts", nodata="empty", anchor="centre", **typed)

    source = csvgrid.read("\n".join(["lon,lat,people", *rows]), options)

    np.testing.assert_array_equal(source.read(*source.grid.blocks()), expected)
    assert source.grid.transform.a == pytest.approx(size, rel=1e-9)
    assert (source.grid.transform.xoff, source.grid.transform.yoff) == pytest.approx(
        (west, north), abs=10**-places / 2
    )


def test_coordinates_that_a_conversion_moved_by_a_metre_land_in_their_cells(load):
    random = np.random.default_rng(0)
    rows = [
        f"{4_321_500 + 1000 * x - random.integers(2)},{3_210_500 - 1000 * y - random.integers(2)},{x + 5 * y + 1}"
        for x in range(5)
        for y in range(4)
    ]

    dataset = load("\n".join(["x,y,n", *rows]), crs="EPSG:3035")

    np.testing.assert_array_equal(cells(dataset), np.arange(1, 21).reshape(4, 5))
    assert (dataset.grid.transform.xoff, dataset.grid.transform.yoff) == pytest.approx(
        (4_321_000, 3_211_000), abs=1
    )


def test_a_longer_table_takes_no_more_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(csvtable, "CHUNK_CHARACTERS", 5000)
    monkeypatch.setattr(csvtable, "_TOP_CHARACTERS", 5000)
    monkeypatch.setattr(cellstore, "RUN_ROWS", 500)

    def peak(rows):
        lines = (f"1kmN{3000 + row // 100}E{4000 + row % 100},{row % 97}\n" for row in range(rows))
        (path := tmp_path / "grid.csv").write_text("GRD_ID,T\n" + "".join(lines))
        with (tmp_path / "scratch").open("w+b") as scratch:
            tracemalloc.start()
            csvgrid.stream(
                lambda: path.open("rb"), scratch, ImportOptions(values="counts", nodata="empty"), float
            )
            most = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return most

    assert peak(2000) > peak(10_000) / 1.2
