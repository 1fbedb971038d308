"""What holds for every format: detection, encodings and limits."""

import zipfile

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.uasrisk.geo.readers.test_missions import plan, simple, wpl
from tests.uasrisk.geo.support import EQUATOR_DEGREE_M, zipped
from uasrisk.geo.readers import MAX_BYTES, read_flight_file
from uasrisk.inputs import InputError

KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Süd</name>
<LineString><coordinates>1,0 2,0</coordinates></LineString></Placemark></kml>"""
FILES = {
    "kml": KML,
    "gpx": '<gpx><rte><name>Süd</name>\n<rtept lat="0" lon="1"/><rtept lat="0" lon="2"/></rte></gpx>',
    "geojson": '{"type": "LineString", "name": "Süd",\n"coordinates": [[1, 0], [2, 0]]}',
    "qgc_plan": plan(simple(0, 1), simple(0, 2)).decode(),
    "qgc_wpl": wpl((3, 16, 0, 1, 50), (3, 16, 0, 2, 50)).decode(),
    "litchi": "latitude,longitude,altitude(m),Süd\n0,1,50\n0,2,50",
    "garmin_fpl": """<flight-plan><waypoint-table>
<waypoint><identifier>Süd</identifier><lat>0</lat><lon>1</lon></waypoint>
<waypoint><identifier>B</identifier><lat>0</lat><lon>2</lon></waypoint></waypoint-table><route>
<route-point><waypoint-identifier>Süd</waypoint-identifier></route-point>
<route-point><waypoint-identifier>B</waypoint-identifier></route-point></route></flight-plan>""",
}
BOMB = '<!DOCTYPE kml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><kml>&b;</kml>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("format_", FILES)
def test_format_is_told_by_content_however_the_file_was_saved(format_, encoding):
    flight = read_flight_file(f"\n{FILES[format_]}\n\n".replace("\n", "\r\n").encode(encoding))

    assert flight.format == format_
    assert [shape.length_m for shape in flight.shapes] == pytest.approx([EQUATOR_DEGREE_M])


def test_a_declared_code_page_is_used_for_names():
    content = KML.replace("UTF-8", "windows-1251").replace("Süd", "Юг").encode("cp1251")

    assert read_flight_file(content).shapes[0].name == "Юг"


@given(
    st.sampled_from(["Mühle Süd", "Łódź", "Юг", "Αθήνα"]),
    st.integers(0, 255),
    st.sampled_from(["utf-8", "utf-8-sig"]),
)
def test_a_stray_byte_spoils_no_other_name(name, byte, encoding):
    assume(byte not in b"<&")
    content = KML.replace("Süd</name>", f"{name}</name><description>@</description>").encode(encoding)

    assert read_flight_file(content.replace(b"@", bytes([byte]))).shapes[0].name == name


def test_a_code_page_that_is_not_declared_is_said_to_be_a_guess():
    assert "not Unicode" in read_flight_file(KML.replace("Süd", "Юг").encode("cp1251")).notes[0]
    assert read_flight_file(KML.encode("utf-16")).notes == []


def test_windows_text_that_is_utf_8_in_places_by_chance_stays_as_it_is():
    assert read_flight_file(KML.replace("Süd", "„Gruß“").encode("cp1252")).shapes[0].name == "„Gruß“"


def test_a_stray_byte_in_a_number_is_not_skipped():
    with pytest.raises(InputError, match="not a number"):
        read_flight_file(KML.replace("2,0", "2\x001,0").encode())


@pytest.mark.parametrize(
    "placemark",
    ['<Placemark xsi:type="a">', "<Placemark><gx:drawOrder>1</gx:drawOrder>", "<Placemark><a:b c:d = ''/>"],
)
def test_a_prefix_that_is_not_declared_is_forgiven(placemark):
    content = KML.replace("<kml", "<!-- <a> -->\n<kml").replace("<Placemark>", placemark)

    assert read_flight_file(content.encode()).shapes[0].name == "Süd"


def test_every_document_of_a_kmz_is_read():
    flight = read_flight_file(
        zipped({"doc.kml": KML, "more/B.KML": KML, "__MACOSX/._doc.kml": "\0", "a.png": ""})
    )

    assert (flight.format, len(flight.shapes)) == ("kmz", 2)


REFUSALS = {
    "is empty": b" \n",
    "not a KML": b"<html/>",
    "larger than the limit": b" " * (MAX_BYTES + 1),
    "entities": BOMB.encode(),
    "nested more than 64": b"<kml>" + b"<Folder>" * 100_000,
    "nested more than 20": b'{"type": ' + b"[" * 100_000,
    "Line 2: The XML is not well formed": b"<kml>\n</Folder>",
    "no area, route or point": b"<kml/>",
    "at most 500 shapes": b"<gpx>" + b'<wpt lat="1" lon="1"/>' * 501 + b"</gpx>",
    "at most 50,000 positions": KML.replace("1,0 2,0", "1,0 " * 1_000_000).encode(),
    "unpacks to more": zipped({"doc.kml": b" " * (MAX_BYTES + 1)}),
    "more than 2,000 files": zipped({str(name): "" for name in range(2001)}),
    "unusually compressed": zipped({"doc.kml": KML}, zipfile.ZIP_BZIP2),
    "holds no KML": zipped({"inner.kmz": zipped({"doc.kml": KML})}),
    "damaged": zipped({"doc.kml": KML})[:-30],
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_bad_file_is_refused_with_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        read_flight_file(REFUSALS[cause])


@given(st.sampled_from([*map(str.encode, FILES.values()), zipped({"doc.kml": KML})]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(content, data):
    start = data.draw(st.integers(0, len(content)))
    damaged = (
        content[:start] + data.draw(st.binary(max_size=3)) + content[start + data.draw(st.integers(0, 9)) :]
    )
    try:
        flight = read_flight_file(damaged)
    except InputError:
        return
    assert flight.shapes
