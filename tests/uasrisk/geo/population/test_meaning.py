"""A column's name is followed where it is plain, and never contradicted in silence."""

import numpy as np
import pytest
import rasterio

from tests.uasrisk.geo.population.test_fields import table  # noqa: F401
from tests.uasrisk.geo.support import write_tiff
from uasrisk.geo.population.doubts import doubts_about
from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError


def grid(heading, *more):
    """Two cells of 0.25 km², whose values add up to 200."""
    rows = ["CRS3035RES500mN3210000E4321000,120", "CRS3035RES500mN3210000E4321500,80"]
    return "\n".join([f"GRD_ID,{heading}", *rows, *more])


@pytest.mark.parametrize("values", ["counts", "densities"])
@pytest.mark.parametrize(
    ("name", "people"),
    [
        *(
            (name, 200 * 25)
            for name in ("inhabitants_per_ha", "Einwohner/ha", "PopPerHectare", "dens_ha", "ha_density")
        ),
        *(
            (name, 200 / 4)
            for name in ("pop_per_km2", "Density (people/km²)", "pop_sqkm", "popperkm2", "EW je qkm")
        ),
        ("people per sq mi", 200 / 4 / 2.589988),
        ("persons per acre", 200 / 4 / 0.00404686),
        ("thousand people per km2", 200_000 / 4),
    ],
)
def test_a_named_unit_of_area_is_followed(load, name, values, people):
    assert load(grid(name), values=values).info.people == pytest.approx(people, rel=1e-4)


@pytest.mark.parametrize(
    "name", ["Population (thousands)", "pop_000s", "pop_thous", "Einwohner in 1000", "POP (x1000)"]
)
def test_thousands_are_multiplied_out(table, name):  # noqa: F811
    info = table({name: [1.5, 0.25]}).info

    assert (info.people, info.doubts) == (1750, [])
    assert "multiplied by 1,000" in " ".join(info.notes)


def test_polygons_follow_a_named_density(table):  # noqa: F811
    assert table({"inhabitants_per_ha": [12, 8]}).info.people == pytest.approx(2000, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        *(
            (name, "counts", "densities, and not counts")
            for name in ("density", "popdens", "Bevölkerungsdichte")
        ),
        *((name, "densities", "counts, and not densities") for name in ("population", "TOT_P", "pop2021")),
        *((name, "counts", "households") for name in ("Households", "aantal_huishoudens", "dwellings")),
        *(
            (name, "counts", "of men only")
            for name in ("males", "pop_male", "totmale", "M", "Männer", "BBMTOT")
        ),
        *((name, "counts", "of women only") for name in ("FemalePop", "F", "pop_f")),
        *((name, "counts", "some ages") for name in ("Y_GE65", "pop_0_14", "pop 65+", "aged under 15")),
        *((name, "counts", "not clear") for name in ("pop_k", "pop_1000", "pop per 100 m2", "pop %")),
    ],
)
def test_any_other_contradiction_is_refused_with_its_cause(load, name, values, cause):
    with pytest.raises(InputError, match=cause):
        load(grid(name), values=values, field=name)


@pytest.mark.parametrize(
    "name",
    [
        *("T", "ind", "BBTOT", "asukkaita", "TOT_P_2021", "pop_2000", "pop_1000m", "Population (500 m)"),
        *("people per cell", "males and females", "Population all ages", "pop_2021_01_01", "population_1km2"),
    ],
)
def test_a_name_that_agrees_changes_nothing(load, name):
    assert load(grid(name)).info.people == 200


def test_counts_and_densities_are_alike_in_cells_of_one_square_kilometre(load):
    content = "GRD_ID,population\n1kmN3210E4321,120"

    assert load(content, values="densities").info.people == pytest.approx(120, rel=1e-4)


def test_rows_titles_and_footers_can_contradict_too(load):
    long = "GRD_ID,sex,value\n1kmN3210E4321,M,60\n1kmN3210E4321,T,120"

    assert load(long, only_rows="sex=T").info.people == 120
    with pytest.raises(InputError, match="of men only"):
        load(long, only_rows="sex=M")
    with pytest.raises(InputError, match="of women only"):
        load("GRD_ID,sex,unit,value\n1kmN3210E4321,F,NR,60")
    for content in ("Residents, in thousands\n" + grid("value"), grid("value", "Note: figures in thousands")):
        with pytest.raises(InputError, match="in thousands”, which may be the unit"):
            load(content)
        assert load(content, multiply_by=1000).info.people == 200_000


def test_a_band_has_a_name_too(load, tmp_path):
    path = write_tiff(tmp_path / "band.tif", np.full((2, 2), 3.0), "EPSG:3035", None)
    with rasterio.open(path, "r+") as raster:
        raster.set_band_description(1, "Population (thousands)")

    assert load(path).info.people == 12_000


@pytest.mark.parametrize(
    ("name", "factor", "doubts"),
    [("households", 2.5, 1), ("pop_thousands", 1, 1), ("pop_thousands", 1000, 0)],
)
def test_the_loader_can_overrule_a_name_but_leaves_a_doubt(load, name, factor, doubts):
    info = load(grid(name), multiply_by=factor).info

    assert info.people == 200 * factor
    assert len(doubts_about(info, ImportOptions(values="counts", nodata="empty"))) == doubts


@pytest.mark.parametrize("edition", [1, 2])
def test_a_dataset_that_was_loaded_against_its_name_is_doubted(load, edition):
    earlier = load(grid("pop_per_ha")).info.model_copy(update={"edition": edition})

    [doubt] = doubts_about(earlier, ImportOptions(values="counts", nodata="empty", field="pop_per_ha"))
    assert "people per hectare" in doubt


@pytest.mark.parametrize(
    "footer",
    [
        "Source: Eurostat",
        "\nSource: Statistics office, census, 2021\nhttps://example.org/grid2021\n: not available",
        '"© Statistisches Bundesamt, 2024",',
        "Source,Eurostat",
        "* Provisional figures",
        "Data extracted on 12/03/2024",
    ],
)
def test_a_footer_is_left_out_with_a_note(load, footer):
    info = load(grid("T", footer)).info

    assert info.people == 200
    assert "The text under the table was left out" in " ".join(info.notes)


@pytest.mark.parametrize(
    "last", ["Den Haag,55", "CRS3035RES500mN32", "Source: ours\nCRS3035RES500mN3210000E4322000,5"]
)
def test_a_damaged_row_is_no_footer(load, last):
    with pytest.raises(InputError, match="Line 4"):
        load(grid("T", last))


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize(
    ("heading", "cell", "kind"),
    [
        ("crs28992res100m", "E1234N5678", "CBS"),
        ("ssbid_1000m", "22620006649000", "SSB"),
        ("h3", "881f1d4887fffff", "H3"),
        ("grid_id", "AB-12", "not a cell id of a kind that Skycase knows"),
    ],
)
def test_other_kinds_of_cell_id_are_refused_truthfully(load, heading, cell, kind, named):
    with pytest.raises(InputError, match=rf"{kind}.*reads only European \(INSPIRE\) ids.*as polygons"):
        load(f"{heading},pop\n{cell},5", id_column=heading if named else None)
