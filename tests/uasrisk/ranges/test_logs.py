import datetime as dt

import pytest

from tests.uasrisk.ranges.support import refusal
from tests.uasrisk.test_tabular import workbook
from uasrisk.ranges.logs import TEMPLATE, LogEntry, read_log, total


def log(*rows):
    return (TEMPLATE + "\n".join(rows)).encode()


def test_a_log_adds_up():
    entries = read_log(log("2026-03-01,A1,1,1.5,0,0", "2026-03-01,A1,2,2:15,1,1", "2026-03-02,A2,,0.25,1,0"))

    assert dict(total(entries)) == {"flight_hours": 4, "unscheduled_recoveries": 2, "parachute_failures": 1}
    assert LogEntry.parse(entries[0].model_dump(mode="json")) == entries[0]
    assert total([]) is None


def test_a_workbook_may_hold_real_dates_and_durations():
    rows = [
        ["Date", "Serial", "Hours", "NUR", "Parachute failures"],
        [dt.date(2026, 3, 1), 101, dt.time(1, 30), 0, 0],
        [dt.date(2026, 3, 2), 101, dt.timedelta(hours=26), 1, 0],
        [dt.date(2026, 3, 3), 101, 1.125, 0, 0],
    ]

    read = [(e.date.day, e.aircraft, e.flight_hours) for e in read_log(workbook(Log=rows))]
    assert read == [(1, "101", 1.5), (2, "101", 26), (3, "101", 1.125)]


def test_every_fault_is_named_by_row_and_column():
    faults = refusal(
        read_log,
        log(
            "2026-03-01,A1,,1,0,0",
            "2026-03-02,A1,,-2,0.5,0",
            "2026-02-30,A1,,two,0,",
            "2026-03-01,a1,,3,0,0",
            "2026-03-05,A1,,1,0,1",
            "2027-01-01,A1,,1,0,0",
        ),
        today=dt.date(2026, 6, 1),
    )

    assert list(faults) == [
        "Row 3, flight_hours",
        "Row 3, unscheduled_recoveries",
        "Row 4, date",
        "Row 4, flight_hours",
        "Row 4, parachute_failures",
        "Row 5",
        "Row 6, parachute_failures",
        "Row 7, date",
    ]
    assert "negative" in faults["Row 3, flight_hours"]
    assert "duplicate of row 2" in faults["Row 5"]


def test_the_same_flight_cannot_be_logged_twice():
    keys = [entry.key for entry in read_log(log("2026-03-01,A1,7,1,0,0"))]
    content = log("2026-03-01,A1,7.0,1,0,0")

    assert "already logged" in refusal(read_log, content, logged=keys)["Row 2"]


@pytest.mark.parametrize(
    "written",
    [
        "2026/3/14",
        "2026-03-14T09:30:00",
        "14.03.2026",
        "14/3/2026",
        "3/14/2026",
        "14-Mar-26",
        '"March 14, 2026"',
    ],
)
def test_dates_in_common_forms(written):
    assert read_log(log(f"{written},A1,,1,0,0"))[0].date == dt.date(2026, 3, 14)


def test_day_and_month_are_never_guessed():
    doubtful = "01/02/2026,A1,,1,0,0"

    assert "first or second" in refusal(read_log, log(doubtful))["Row 2, date"]
    assert read_log(log(doubtful), day_first=True)[0].date == dt.date(2026, 2, 1)
    assert read_log(log(doubtful, "01/13/2026,A1,,1,0,0"))[0].date == dt.date(2026, 1, 2)


def test_a_long_list_of_faults_is_cut_short():
    assert refusal(read_log, log(*["2026-03-01,A1,,-1,0,0"] * 60))[""] == "The file has 10 more faults"


@pytest.mark.parametrize("code_page", ["cp1251", "cp1252"])
def test_a_name_that_a_code_page_garbles_is_refused(code_page):
    content = (TEMPLATE + "2026-03-01,Орлан-1,,1,0,0").encode(code_page, errors="replace")

    assert "CSV UTF-8" in refusal(read_log, content)["Row 2, aircraft"]


def test_a_code_page_does_no_harm_outside_the_names():
    content = (TEMPLATE.strip() + ",remarks\n2026-03-01,A1,,1,0,0,Полёт").encode("cp1251")

    assert read_log(content)[0].aircraft == "A1"


def test_two_spellings_of_one_letter_are_one_aircraft():
    content = log("2026-03-01,H\u00e9ron 1,,1,0,0", "2026-03-01,HE\u0301RON  1,,1,0,0")

    assert "duplicate of row 2" in refusal(read_log, content)["Row 3"]
