import datetime as dt
import random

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
            "2026-03-01,a1,,1,0,0",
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


def test_a_stray_byte_harms_only_its_own_row():
    header = TEMPLATE.strip() + ",remarks\n"
    content = (
        (header + "2026-03-01,Héron,,1,0,0,5 ").encode() + b"\xb0C\n" + "2026-03-02,Орлан,,1,0,0,".encode()
    )

    assert [entry.aircraft for entry in read_log(content)] == ["Héron", "Орлан"]
    assert list(refusal(read_log, content + b"\n2026-03-03,H\xe9ron,,1,0,0,")) == ["Row 4, aircraft"]


def test_two_spellings_of_one_letter_are_one_aircraft():
    content = log("2026-03-01,H\u00e9ron 1,,1,0,0", "2026-03-01,HE\u0301RON  1,,1,0,0")

    assert "duplicate of row 2" in refusal(read_log, content)["Row 3"]


def hours(content, **options):
    return total(read_log(content, **options)).flight_hours


MINUTES = ["2026-03-02,Q-7,1,18:42,0,0", "2026-03-02,Q-7,2,24:10,0,0", "2026-03-02,Q-7,3,21:35,0,0"]
HEADINGS = ["Date", "Aircraft", "Hours", "NUR", "Parachute failures"]
TIMED = ["2026-03-02 09:10:00,Q-7,,0:18:42,0,0", "2026-03-02 10:05:00,Q-7,,0:24:10,0,0"]


@pytest.mark.parametrize(
    ("content", "seconds"),
    [
        (log(*MINUTES), 1122 + 1450 + 1295),
        (log(MINUTES[0]), 1122),
        (log("2026-03-02,Q-7,1,18:42:00,0,0"), 1122),
        (log(*MINUTES[:2], "2026-03-03,Q-7,,1:05:00,0,0").replace(b"24:10", b"24:10:00"), 1122 + 1450 + 3900),
        (log(*(f"2026-03-02,Q-7,{flight},9:30,0,0" for flight in "123")), 3 * 570),
        (workbook(Log=[HEADINGS, [dt.date(2026, 3, 2), "Q-7", dt.time(18, 42), 0, 0]]), 1122),
    ],
    ids=["a day", "one flight", "with :00 added", "saved by a spreadsheet", "short flights", "workbook"],
)
def test_minutes_and_seconds_are_never_taken_for_hours(content, seconds):
    [reason] = refusal(read_log, content).values()

    assert "minutes and seconds (mm:ss)" in reason
    assert hours(content, clock="mm:ss") == pytest.approx(seconds / 3600)


def test_a_long_flight_is_taken_when_it_is_stated():
    assert hours(log(MINUTES[0]), clock="h:mm") == 18.7


def test_a_day_cannot_hold_more_hours_than_it_has():
    plain = log(*(f"2026-03-02,Q-7,{minutes},{minutes},0,0" for minutes in (18, 24, 21)))

    assert "add up to 63.0 hours" in refusal(read_log, plain)["Row 4, flight_hours"]
    assert "add up to 64." in refusal(read_log, log(*MINUTES), clock="h:mm")["Row 4, flight_hours"]


@pytest.mark.parametrize(
    "written",
    ["14/03/26", "3/14/26", "14.03.26", "14-03-26 9:30", "Mar 14 26", "20260314", "46095", "46095.75"],
)
def test_short_years_and_date_serials(written):
    # Serial 45658 is 1 January 2025. Then come 365 days, and 72 more.
    assert read_log(log(f"{written},A1,,1,0,0"))[0].date == dt.date(2026, 3, 14)


def test_a_short_year_that_could_come_first_is_asked_about():
    content, today = log("26/03/14,A1,,1,0,0"), dt.date(2026, 6, 1)

    assert "first or last" in refusal(read_log, content, today=today)[""]
    assert read_log(content, today=today, day_first=True)[0].date == dt.date(2014, 3, 26)
    assert hours(log("14/03/26,Q-7,1,0.4,0,0", "15/03/26,Q-7,2,0.5,0,0"), today=today) == 0.9


@pytest.mark.parametrize(
    "last", ["Total,,,3.5,1,0", ",TOTAL:,,3:30,,", ",,,3.5,1,0", "Summe,,,,,", "2026-03-31,Total,,3.5,1,0"]
)
def test_a_row_of_totals_is_not_counted(last):
    assert hours(log("2026-03-01,A1,,1.5,1,0", "2026-03-02,A1,,2,0,0", last)) == 3.5


def test_subtotals_are_not_counted_but_a_dated_total_of_earlier_flights_is():
    rows = [
        "2025-12-31,A1,Total 2025,40,0,0",
        "Subtotal,,,40,0,0",
        "2026-03-02,A1,,2,0,0",
        "Subtotal,,,2,0,0",
    ]

    assert hours(log(*rows, "Grand total,,,42,0,0")) == 42
    assert hours(log(rows[0], rows[0].replace("2025", "2024"))) == 80


@pytest.mark.parametrize("last", ["Total,,,1.5,2,0", "Total,,,9,0,0"])
def test_a_total_that_shows_rows_to_be_missing_is_refused(last):
    assert (
        "not that of the rows"
        in refusal(read_log, log("2026-03-01,A1,,1.5,0,0", last))["Row 3, flight_hours"]
    )


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (log(*TIMED), ["09:10", "10:05"]),
        (log("3/14/26 9:10 AM,Q-7,,0:18:42,0,0", "3/14/26 9:10 PM,Q-7,,0:24:10,0,0"), ["09:10", "21:10"]),
        (log("2026-03-02,Q-7,,0:18:42,0,0", "2026-03-02,Q-7,,0:24:10,0,0"), ["", "entry 2"]),
        (
            b"Date,Take-off time,Hours,NUR,Parachute failures\n"
            b"2026-03-02,9:10,0:18:42,0,0\n2026-03-02,10:05,0:24:10,0,0",
            ["09:10", "10:05"],
        ),
    ],
)
def test_two_flights_on_a_day_count_once_each(content, names):
    entries = read_log(content)

    assert [entry.flight for entry in entries] == names
    assert total(entries).flight_hours == pytest.approx((1122 + 1450) / 3600)
    assert len(refusal(read_log, content, logged=[entry.key for entry in entries])) == 2


def test_a_flight_is_known_again_with_or_without_its_time():
    day, timed, bare = dt.date(2026, 3, 2), log(TIMED[0]), log("2026-03-02,Q-7,,0:18:42,0,0")

    assert "already logged" in refusal(read_log, timed, logged=[(day, "q-7", "")])["Row 2"]
    assert "already logged" in refusal(read_log, bare, logged=[(day, "q-7", "09:10")])["Row 2"]
    assert len(read_log(log(TIMED[1]), logged=[(day, "q-7", "09:10")])) == 1


@pytest.mark.parametrize("seed", range(20))
def test_any_log_keeps_its_days_and_hours_and_counts_once(seed):
    chance = random.Random(seed)
    start = dt.datetime(2026, 3, 13, 6, tzinfo=dt.UTC)
    moments = [start + dt.timedelta(minutes=97 * step) for step in sorted(chance.sample(range(60), 12))]
    seconds = chance.sample(range(600, 3600), len(moments))
    form = chance.choice(["%Y-%m-%d %H:%M", "%d/%m/%y %H:%M:%S", "%m/%d/%y %I:%M %p", "%d.%m.%y", "%d %b %Y"])
    rows = [f"{at:{form}},A1,,{s // 60}:{s % 60:02},0,0" for at, s in zip(moments, seconds, strict=True)]
    content = log(*rows, f"Total,,,{dt.timedelta(seconds=sum(seconds))},0,0")

    entries = read_log(content, clock="mm:ss")

    assert [entry.date for entry in entries] == [moment.date() for moment in moments]
    assert total(entries).flight_hours == pytest.approx(sum(seconds) / 3600)
    assert len(refusal(read_log, content, clock="mm:ss", logged=[entry.key for entry in entries])) == 12
