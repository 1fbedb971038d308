import io
import zipfile

import openpyxl
import pytest

from uasrisk import tabular
from uasrisk.inputs import InputError

COLUMNS = {"name": ["who"], "flight_hours": [], "remark": []}


def read(content):
    return tabular.read_rows(content, COLUMNS, required=["name", "flight_hours"])


def workbook(**sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def zipped(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_csv_as_spreadsheets_save_it(encoding, separator, ending):
    lines = ["March", "", "Unit|WHO| Flight Hours ", "||", '3| Zoë |"1,5"', "Unit|WHO|Flight Hours"]

    [row] = read(ending.join(lines).replace("|", separator).encode(encoding))

    assert row.cells == {"name": "Zoë", "flight_hours": "1,5", "remark": None}
    assert (row.place, row.number("flight_hours")) == ("Row 5", 1.5)


def test_every_sheet_with_the_table_is_read():
    header = ["Name", "Flight hours"]
    content = workbook(Notes=[["Read me"]], May=[header, [], ["A", 1]], June=[["Title"], header, ["B", 2.5]])

    assert [(row.place, row.number("flight_hours")) for row in read(content)] == [
        ("Sheet “May”, row 3", 1),
        ("Sheet “June”, row 3", 2.5),
    ]


@pytest.mark.parametrize(
    "written", ["1250.5", "1,250.5", "1.250,5", "1\u202f250,5", "1'250.50", "１２５０．５"]
)
def test_numbers_as_people_write_them(written):
    [row] = read(f"name;flight_hours\nA;{written}".encode())

    assert row.number("flight_hours") == 1250.5


@pytest.mark.parametrize("written", ["1,250", "1.250", "nan", "", "1e999", "10²"])
def test_a_doubtful_number_is_refused(written):
    [row] = read(f"name;flight_hours\nA;{written}".encode())

    with pytest.raises(InputError, match=r"thousands|not a number|empty"):
        row.number("flight_hours")


REFUSED = {
    "columns: name, flight_hours": lambda: b"",
    "columns: flight_hours": lambda: b"name,hrs\nA,1",
    "no rows": lambda: b"name,flight_hours\n",
    "both headed as name": lambda: b"name,who,flight_hours\nA,B,1",
    "Row 2: The row has more columns": lambda: b"name,flight_hours\nA,1,5",
    "quotation mark": lambda: b'name,flight_hours\n"A,1\nB,2',
    "more than 20,000 rows": lambda: b"name,flight_hours\n" + b"A,1\n" * 20_001,
    "larger than the limit": lambda: bytes(tabular.MAX_BYTES + 1),
    "xls or a password": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "unpacks to more": lambda: zipped("xl/sharedStrings.xml", bytes(tabular.MAX_UNPACKED_BYTES + 1)),
    "not an xlsx": lambda: zipped("content.xml", b"<a/>"),
    "damaged": lambda: workbook(Log=[["name", "flight_hours"]])[:-100],
    "Sheet “B”: No row": lambda: workbook(
        A=[["name", "flight_hours"], ["A", 1]], B=[["name", "hrs"], ["B", 1]]
    ),
}


@pytest.mark.parametrize("reason", REFUSED)
def test_a_bad_file_is_refused_with_its_reason(reason):
    with pytest.raises(InputError, match=reason):
        read(REFUSED[reason]())


@pytest.mark.parametrize(("before", "reference"), [(0, "A3"), (25, "Z3"), (26, "AA3"), (52, "BA3")])
def test_cell_is_named_as_a_spreadsheet_names_it(before, reference):
    [row] = tabular.read_rows(
        f"Title\n{'x,' * before}hours\n{',' * before}1".encode(), {"hours": ()}, ["hours"]
    )
    assert row.reference("hours") == reference
