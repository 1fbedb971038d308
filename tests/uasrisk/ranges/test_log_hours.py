"""No flight is lost from a workbook, and no hour is gained."""

import datetime as dt
import io

import openpyxl
import pytest

from tests.uasrisk.ranges.support import refusal
from tests.uasrisk.ranges.test_logs import HEADINGS, hours
from tests.uasrisk.test_tabular import workbook
from uasrisk.ranges.logs import read_log

MARCH = [HEADINGS, [dt.date(2026, 3, 2), "Q-7", 1.5, 0, 0]]
FAILED = [dt.date(2026, 4, 2), "Q-7", 0.5, 1, 1]


def log(heading, *times, days=1, aircraft="Q-7"):
    dates = (dt.date(2026, 1, 5) + dt.timedelta(days=days * n) for n in range(len(times)))
    rows = [f"{day};{aircraft};{time};0;0" for day, time in zip(dates, times, strict=True)]
    return "\n".join([f"Date;Aircraft;{heading};NUR;Parachute failures", *rows]).encode()


@pytest.mark.parametrize(
    "april",
    [
        [["Date", "Aircraft", "Hrs", "Crashes", "Chute"], FAILED],
        [["Datum", "Gerät", "Stunden", "Abbruch", "Schirm"], ["02.04.2026", *FAILED[1:]]],
        [FAILED],
        [[46114, *FAILED[1:]]],
        [["When", "What"], ["2 April 2026", "Lost link and crashed"]],
        [*[["Title"]] * 40, HEADINGS, FAILED],
        [FAILED, HEADINGS, FAILED],
    ],
    ids=["headings", "language", "none", "serial", "incidents", "far down", "above"],
)
def test_flights_on_another_sheet_are_never_dropped(april):
    [place] = refusal(read_log, workbook(March=MARCH, April=april))

    assert place.startswith("Sheet “April”, row")


def test_sheets_with_no_flights_are_passed_over():
    cover = [["Flight log"], ["Printed on", dt.date(2026, 5, 1)], ["Aircraft in service", 3]]

    assert (
        hours(
            workbook(
                Cover=cover,
                March=MARCH,
                April=[["Date", "Duration (min)", *HEADINGS[3:]], [FAILED[0], 30, 1, 1]],
            )
        )
        == 2
    )


@pytest.mark.parametrize(
    ("heading", "times", "minutes"),
    [
        ("Flight time", ["1,5", "0:30"], 120),
        ("Duration (min)", [18, 24], 42),
        ("flight_time_minutes", [18, "24:30"], 42.5),
        ("Minutes", [18], 18),
        ("Air time [s]", [1080], 18),
        ("Flight time (mm:ss)", ["18:42", "9:18:00"], 28),
        ("Duration (hh:mm)", ["18:42"], 1122),
        ("Flight time (h)", [18, 20], 2280),
        ("Hours", ["18 min", "1h 30m", "1h30", "0.5 h", "120 s"], 230),
        ("Duration;Hours", ["45;0.75"], 45),
    ],
)
def test_a_time_is_read_in_the_unit_that_it_is_given_in(heading, times, minutes):
    assert hours(log(heading, *times)) == pytest.approx(minutes / 60)


@pytest.mark.parametrize(("shown", "flown"), [('0 "min"', 0.3), (r"0\ \m\i\n", 0.3), ('0.0" h"', 18)])
def test_a_cell_is_read_in_the_unit_that_its_format_shows(shown, flown):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADINGS)
    book.active.append([dt.date(2026, 3, 2), "Q-7", 18, 0, 0])
    book.active["C2"].number_format = shown
    book.save(content)

    assert hours(content.getvalue()) == flown


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (log("Hours", 412.3, 413.1, 414.4, days=30), "hour meter"),
        (log("Hours", 412.3, 413.1, aircraft=""), "hour meter"),
        (log("Flight hours (h)", 412.3, 413.1, 414.4, 415, days=30), "hour meter"),
        (log("Hours", 0.5, 1.1, 1.9, 2.4, 3, 3.8, 4.1), "hour meter"),
        (log("Flight time (h)", 1, 55), "cannot have flown 55.0 hours"),
        (log("Hours", 18, 24, 21, days=7), "longer than most flights"),
        (log("Hours", "18:00:00", "12:00:00"), "longer than most flights"),
        (log("Flight;Hours", "1;45"), "longer than most flights"),
        (log("Duration", 18), "hours or minutes"),
        (log("Hours", "18:42:00"), "minutes and seconds"),
    ],
    ids=range(10),
)
def test_hours_that_look_like_something_else_are_refused(content, cause):
    [reason] = refusal(read_log, content).values()

    assert cause in reason


def test_the_endurance_says_which_flights_are_long():
    assert hours(log("Flight;Hours", "1;18"), endurance_h=24) == 18
    assert "endurance of 0.5 hours" in str(refusal(read_log, log("Flight;Hours", "1;8"), endurance_h=0.5))


def test_monthly_totals_are_taken():
    assert hours(log("Hours", 40, 55, 31, days=30), endurance_h=0.5) == 126
