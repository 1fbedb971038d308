import hashlib
import json
import sqlite3
from contextlib import closing

import numpy as np
import pyogrio
import pytest
import shapely
from affine import Affine

from tests.uasrisk.geo.support import X0, Y0, rectangle, sample, write_tiff, zipped
from uasrisk.geo.population.importing import import_dataset
from uasrisk.geo.population.knowledge import ground
from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.zones import CorrectedMap
from uasrisk.inputs import InputError

OPTIONS = ImportOptions(values="counts", nodata="empty")
CSV = "x,y,population\n4321000,3210000,1200.5\n4322000,3210000,30\n4321000,3211000,4\n"
SQUARES = [shapely.box(X0, Y0, X0 + 1000, Y0 + 1000), shapely.box(X0 + 2000, Y0, X0 + 2500, Y0 + 1000)]


def zone(dataset, *bounds):
    return CorrectedMap(dataset, 200).zone(ground(rectangle(*bounds)))


def write_polygons(path, driver, outlines=SQUARES, values=(1000, 50), **options):
    fields = {"field_data": [np.arange(len(values)), np.array(values)], "fields": ["code", "POP_2021"]}
    geometry = {
        "geometry": shapely.to_wkb(outlines),
        "geometry_type": outlines[0].geom_type,
        "crs": "EPSG:3035",
    }
    pyogrio.raw.write(path, driver=driver, **fields, **geometry, **options)
    return path


def zipped_shapefile(folder, without=""):
    write_polygons(folder / "areas.shp", "ESRI Shapefile")
    files = [file for file in folder.glob("areas.*") if file.suffix != without]
    return zipped({f"../census/{file.name.upper()}": file.read_bytes() for file in files})


@pytest.mark.parametrize(
    ("name", "options", "people"),
    [
        ("ghs_pop_belgium.tif", {}, 20_602_096),
        ("worldpop_aruba_100m.tif", {}, 106_766),
        ("eurostat_pop_2018_10km.csv", {"crs": "EPSG:3035"}, 541_946_475),
        ("helsinki_population_grid_2020.gpkg", {}, 71_724),
    ],
)
def test_real_files_have_their_published_totals(load, name, options, people):
    assert load(sample(name), **options).info.people == pytest.approx(people, abs=1)


def test_an_import_reports_its_progress_and_the_uploads_hash(tmp_path):
    upload, shares = write_tiff(tmp_path / "upload", np.ones((2, 2100))), []

    info = import_dataset(upload, tmp_path / "dataset", OPTIONS, shares.append)

    assert (info.people, info.sha256) == (4200, hashlib.sha256(upload.read_bytes()).hexdigest())
    assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))
    assert len(set(shares)) > 3


def test_a_refused_import_leaves_nothing_behind(tmp_path):
    upload = write_tiff(tmp_path / "upload", [[1, 1], [1, -200]])

    with pytest.raises(InputError, match="Row 2, column 2: -200 cannot be a population"):
        import_dataset(upload, tmp_path / "dataset", OPTIONS)
    assert list(tmp_path.iterdir()) == [upload]


def test_densities_of_the_whole_world_are_weighted_by_true_area(raster):
    dataset = raster(np.ones((180, 360)), "EPSG:4326", Affine(1, 0, -180, 0, -1, 90), values="densities")

    assert dataset.info.people == pytest.approx(510_065_622, rel=1e-4)  # The area of WGS 84 in km².
    assert dataset.info.bounds == (-180, -90, 180, 90)


@pytest.mark.parametrize(("nodata", "unknown_km2"), [("empty", 0), ("unknown", 0.0081 * 3)])
def test_nodata_means_what_the_loader_says(tmp_path, load, nodata, unknown_km2):
    upload = write_tiff(tmp_path / "upload", [[7, -200], [np.nan, -200]])

    result = zone(load(upload, nodata=nodata, nodata_value=-200), -90, -90, 90, 90)

    assert (result.known_people, result.unknown_km2) == pytest.approx((7 * 0.81, unknown_km2), rel=1e-3)


@pytest.mark.parametrize(
    ("own", "other", "codes"), [(-9, -5, -5), (-9, -5, [-9, -5]), (None, -8888, -8888), (-8888, -8888, -8888)]
)
def test_a_rasters_code_for_withheld_counts_is_never_empty(tmp_path, load, own, other, codes):
    upload = write_tiff(tmp_path / "upload", [[7, -9 if own == -9 else 0], [0, other]], nodata=own)

    dataset = load(upload, nodata="empty", nodata_value=codes)

    assert (zone(dataset, 10, 10, 90, 90).people, zone(dataset, 10, -90, 90, -10).people) == (0, None)
    assert load(upload, nodata="empty", nodata_value=codes, withheld_at_most=4).info.people == 11


def test_a_band_must_be_chosen_among_several(raster):
    assert raster([[[1]], [[5]]], band=2).info.people == 5
    with pytest.raises(InputError, match=r"^band: "):
        raster([[[1]], [[5]]])


def test_files_beside_a_geotiff_are_not_read(tmp_path, load):
    upload = write_tiff(tmp_path / "grid.tif", [[1, 2]], crs=None)
    (tmp_path / "grid.tif.aux.xml").write_text("<PAMDataset><SRS>EPSG:3035</SRS></PAMDataset>")

    with pytest.raises(InputError, match="does not name its coordinate system"):
        load(upload)


def test_a_virtual_raster_that_points_at_another_file_is_refused(tmp_path, load):
    other = write_tiff(tmp_path / "other.tif", [[1]])
    source = f"<SimpleSource><SourceFilename>{other}</SourceFilename></SimpleSource>"
    vrt = f'<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand>{source}</VRTRasterBand></VRTDataset>'

    for disguise, cause in (("", "not a GeoTIFF"), ("II*\0", "damaged")):
        with pytest.raises(InputError, match=cause):
            load(disguise + vrt)
    with pytest.raises(InputError, match="not a Shapefile"):
        load(zipped({"a.shp": vrt, "a.shx": "", "a.dbf": ""}))


def test_a_geotiff_that_is_cut_short_is_refused(tmp_path, load):
    content = write_tiff(tmp_path / "whole.tif", np.ones((100, 100))).read_bytes()

    with pytest.raises(InputError, match="damaged or incomplete"):
        load(content[:20_000])


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.encode("utf-16"),
        CSV.replace("\n", "\r"),
        "Zählung 2021\n\n".encode("cp1252") + CSV.upper().replace("\n", "\r\n,,\r\n").encode(),
        "sep=;\n" + CSV.replace(",", ";").replace("1200.5", "1.200,5"),
        CSV.replace(",", "\t").replace("1200.5", "1 200,5").replace("4321000", "4.321.000"),
        CSV.replace("1200.5", '"1,200.5"').replace(",30", ", 30 "),
        "x_mp;y_mp;Einwohner\n4321500;3210500;1200,5\n4322500;3210500;30\n4321500;3211500;4",
        "GRD_ID,TOT_P_2021,land\nCRS3035RES1000mN3210000E4321000,1200.5,DE\nCRS3035RES1000mN3211000E4322000,34,DE",
        "grid_id;x;y;n\n1kmN3210E4321;0;0;1200,5\n1kmN3211E4322;1;1;34".replace(";n", ";people"),
    ],
)
def test_a_csv_grid_reads_the_same_however_it_was_saved(load, content):
    dataset = load(content, crs="EPSG:3035")

    assert dataset.info.people == 1234.5
    assert zone(dataset, 1, 1, 501, 501).people == pytest.approx(1200.5 / 4, rel=1e-4)


def test_a_withheld_count_is_unknown_even_where_unlisted_cells_are_empty(load):
    dataset = load(CSV.replace(",30", ",:"), crs="EPSG:3035", nodata="empty")

    assert zone(dataset, 1100, 1100, 1900, 1900).people == 0
    assert zone(dataset, 1100, 100, 1900, 900).people is None


def test_the_decimal_mark_settles_an_ambiguous_number(load):
    content = CSV.replace(",", ";").replace("1200.5", "1.200")

    with pytest.raises(InputError, match=r"Line 2: “1\.200” could be thousands"):
        load(content, crs="EPSG:3035")
    assert load(content, crs="EPSG:3035", decimal_mark=",").info.people == 1234


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CSV, {"crs": None}, "crs: The file does not name"),
        (CSV, {"crs": "EPSG:1"}, "crs: .* not known"),
        (CSV, {"crs": "/some/file"}, "crs: "),
        (CSV, {"crs": "EPSG:4326"}, "crs: .* off the Earth"),
        (CSV, {"field": "men"}, "field: No single field is named “men”.* “population” 1,234"),
        (CSV, {"cell_size": 300, "anchor": "centre"}, r"Line \d: The cell is off a grid"),
        (CSV.replace("000,", "250,"), {}, "anchor: "),
        (CSV + "4321000,3211000,9", {}, "Line 5: An earlier row"),
        (CSV + "4323000,3211000,9,5", {}, "Line 5: The row has 4 columns"),
        (CSV + "4323000,3211000,many", {}, "Line 5: “many” is not a number"),
        (CSV + "4323000,3211000,-1", {}, "Line 5: -1 cannot be"),
        (CSV + ",3211000,1", {}, "Line 5: The row has no usable"),
        (CSV + "94323000,93211000,1", {}, "beyond the limit"),
        (CSV.replace(",30", ",3e8"), {}, "values: Read this way"),
        ("x,y,n\n0,0,1", {}, "cell_size: "),
        ('x,y,pop,name\n0,0,1,"A\n0,9,1,B', {}, "quotation mark"),
        ("x,y,n\n", {}, "no rows"),
        ("a,b\n1,2", {}, "No header row"),
        ("id,n\n1kmN1E1,1\n10kmN1E1,1", {}, "Line 3: This cell differs"),
        ("id,n\n1kmN3210E4321,0", {}, "no people at all"),
        ('{"features": ' + "[" * 100_000, {}, "nested too deeply"),
        ('{"type": "Polygon"}', {}, "not a collection"),
        (b"SQLite format 3\0 and no more", {}, "not a GeoPackage"),
        (zipped({"a.txt": CSV}), {}, "no Shapefile"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_bad_dataset_is_refused_with_its_cause(load, content, options, cause):
    with pytest.raises(InputError, match=cause):
        load(content, **{"crs": "EPSG:3035", **options})


@pytest.mark.parametrize("format_", ["geopackage", "geojson", "shapefile"])
def test_polygons_spread_their_people_evenly(tmp_path, load, format_):
    if format_ == "shapefile":
        upload = zipped_shapefile(tmp_path)
    else:
        upload = write_polygons(tmp_path / "areas.gpkg", "GPKG" if format_ == "geopackage" else "GeoJSON")

    dataset = load(upload, nodata="empty")

    assert (dataset.info.format, dataset.info.people) == (format_, 1050)
    assert zone(dataset, 100, 100, 600, 600).people == pytest.approx(250, rel=1e-3)
    assert zone(dataset, 1500, 100, 2400, 900).highest_density_per_km2 == pytest.approx(100, rel=1e-3)


def test_polygons_can_hold_densities_and_leave_gaps(tmp_path, load):
    dataset = load(write_polygons(tmp_path / "areas.gpkg", "GPKG"), values="densities", multiply_by=1)

    assert dataset.info.people == pytest.approx(1025, rel=1e-4)
    assert zone(dataset, 100, 100, 600, 600).people == pytest.approx(250, rel=1e-3)
    assert zone(dataset, 500, 100, 1500, 600).people is None


def test_a_polygon_with_no_value_is_unknown_and_a_bow_tie_is_repaired(load):
    bow_tie = {
        "type": "Polygon",
        "coordinates": [[[10, 52], [10.01, 52.01], [10.01, 52], [10, 52.01], [10, 52]]],
    }
    features = [
        {"geometry": bow_tie, "properties": {"population": "80"}},
        {"geometry": rectangle(2000, 0, 3000, 1000).model_dump(), "properties": {"population": None}},
    ]

    dataset = load(json.dumps({"features": features}), nodata="empty")

    assert zone(dataset, -100, -100, 1500, 1500).known_people == pytest.approx(80, rel=1e-3)
    assert zone(dataset, 2100, 100, 2900, 900).people is None
    assert "repaired" in dataset.info.notes[-1]


def test_a_layer_must_be_chosen_among_several(tmp_path, load):
    write_polygons(upload := tmp_path / "areas.gpkg", "GPKG", layer="day")
    write_polygons(upload, "GPKG", values=(1, 2), layer="night")

    assert load(upload, layer="Night").info.people == 3
    with pytest.raises(InputError, match=r"layer: .* day, night"):
        load(upload)


def test_a_geopackage_with_a_view_never_reaches_gdal(tmp_path, load):
    with closing(sqlite3.connect(upload := write_polygons(tmp_path / "areas.gpkg", "GPKG"))) as database:
        database.execute("CREATE VIEW computed AS SELECT 1")

    with pytest.raises(InputError, match="views or virtual tables"):
        load(upload)


def test_points_and_incomplete_shapefiles_are_refused(tmp_path, load):
    with pytest.raises(InputError, match="Feature 1: This is not a polygon"):
        load(write_polygons(tmp_path / "points.gpkg", "GPKG", [shapely.Point(X0, Y0)], [1]))
    with pytest.raises(InputError, match=r"\.dbf file is missing"):
        load(zipped_shapefile(tmp_path, without=".dbf"))
