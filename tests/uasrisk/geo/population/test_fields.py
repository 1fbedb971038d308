"""The population's field is never guessed, and a withheld count is never nobody."""

import json

import numpy as np
import pyogrio
import pytest
import shapely

from tests.uasrisk.geo.population.test_importing import zone
from tests.uasrisk.geo.support import X0, Y0, rectangle
from uasrisk.geo.population.fields import WhichFieldError
from uasrisk.inputs import InputError


@pytest.fixture(params=["csv", "geojson", "geopackage"])
def table(request, tmp_path, load):
    """Loads columns of two values, for two squares of 1 km side by side."""

    def table(columns, **options):
        rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
        if request.param == "csv":
            lines = [f"1kmN3210E{4321 + i};{';'.join(map(str, row.values()))}" for i, row in enumerate(rows)]
            content = "\n".join([f"GRD_ID;{';'.join(columns)}", *lines])
        elif request.param == "geojson":
            squares = [rectangle(x, 0, x + 1000, 1000).model_dump() for x in (0, 1000)]
            features = [{"geometry": g, "properties": row} for g, row in zip(squares, rows, strict=True)]
            content = json.dumps({"features": features})
        else:
            squares = shapely.to_wkb([shapely.box(X0 + x, Y0, X0 + x + 1000, Y0 + 1000) for x in (0, 1000)])
            data = [np.array(v, dtype=object if isinstance(v[0], str) else float) for v in columns.values()]
            content = tmp_path / "areas.gpkg"
            pyogrio.raw.write(content, squares, data, list(columns), geometry_type="Polygon", crs="EPSG:3035")
        return load(content, **{"nodata": "empty"} | options)

    return table


@pytest.mark.parametrize(
    "columns",
    [
        {"bef": [120, 80], "p": [0.5, 0.25]},
        {"T": [120, 80], "COUNT": [1, 1]},
        {"pop": [0.5, 0.25], "bef": [120, 80]},
        {"population": [120, 80], "pop_day": [20, 30]},
        {"population": [120, 80], "density": [12, 8]},
        {"value": [120, 80], "men": [60, 40]},
        {"households": [50, 30], "name": ["A", "B"]},
    ],
    ids="+".join,
)
def test_fields_that_could_be_meant_are_offered_with_their_totals(table, columns):
    totals = {name: sum(values) for name, values in columns.items() if name != "name"}

    with pytest.raises(WhichFieldError) as asked:
        table(columns)

    assert asked.value.totals == totals
    last = list(totals)[-1]
    assert table(columns, field=last.upper(), multiply_by=1).info.people == totals[last]


@pytest.mark.parametrize(
    "columns",
    [
        {"bef": [120, 80]},
        {"T": [120, 80], "name": ["A", "B"], "OBJECTID": [900, 901]},
        {"population": [120, 80], "men": [60, 40], "Shape_Area": [1e6, 1e6]},
    ],
    ids="+".join,
)
def test_the_only_field_that_could_be_meant_is_taken(table, columns):
    assert table(columns).info.people == 200


def test_a_field_of_counts_is_not_taken_for_densities(table):
    with pytest.raises(WhichFieldError):
        table({"population": [120, 80], "per_km2": [12, 8]}, values="densities")


def test_totals_leave_out_codes_and_markers(table):
    with pytest.raises(WhichFieldError) as asked:
        table({"a": [7, -8888], "b": ["9", "<5"], "c": [3, 99999]}, nodata_value=99999)

    assert asked.value.totals == {"a": 7, "b": 9, "c": 3}


@pytest.mark.parametrize("values", [[120, -8888], [120, -9999], ["120", "c"]], ids=str)
def test_a_withheld_count_is_unknown_unless_its_most_is_stated(table, values):
    codes = {"nodata_value": [-8888, -9999]}
    unknown, bounded = table({"T": values}, **codes), table({"T": values}, **codes, withheld_at_most=4)

    assert (unknown.info.people, zone(unknown, 1250, 250, 1750, 750).people) == (120, None)
    assert zone(bounded, 1250, 250, 1750, 750).people == pytest.approx(1, rel=1e-3)
    assert any("there are 1." in note for note in unknown.info.notes)


def test_a_code_that_was_not_given_is_refused_with_the_others(table):
    with pytest.raises(InputError, match="-8888 cannot be a population, nor can -9999"):
        table({"T": [-8888, -9999]})
