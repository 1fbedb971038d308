"""Flight logs from CSV or xlsx. A file is taken whole or not at all."""

import datetime as dt
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from pydantic import Field

from uasrisk.dates import (
    day_comes_first,
    is_date,
    is_serial,
    read_date,
    time_of_day,
    year_could_come_first,
)
from uasrisk.inputs import InputError, Problem
from uasrisk.ranges import _plausibility
from uasrisk.ranges._durations import HEADINGS, read_hours
from uasrisk.ranges._durations import Clock as Clock
from uasrisk.ranges._totals import Sums
from uasrisk.ranges.reliability import Experience
from uasrisk.tabular import Cell, Row, read_rows
from uasrisk.text import label

MAX_PROBLEMS = 50
MAX_ENTRY_HOURS = 10_000

COLUMNS = {
    "date": ("flight date", "day"),
    "aircraft": ("serial", "serial number", "tail number", "registration", "airframe"),
    "flight": ("flight number", "flight no", "sortie", "sortie number", "reference"),
    "flight_hours": ("hours", "hours flown", "flying hours", "flight hours (h)", "HOF"),
    "unscheduled_recoveries": ("unscheduled recovery", "NUR"),
    "parachute_failures": ("parachute failure", "chute failures"),
}
REQUIRED = ("date", "flight_hours", "unscheduled_recoveries", "parachute_failures")
TEMPLATE = ",".join(COLUMNS) + "\r\n"
"""An empty log as CSV."""

_START_TIMES = ("take-off time", "take-off", "launch time", "start time", "start", "time")
"""Columns that tell apart the flights of a day, if those have no numbers."""
_FIGURE = re.compile(r"\d[\d.,:]*( ?[a-z]{1,7})?")
_MADE_UP_NAME = re.compile(r"\d\d:\d\d|entry \d+")

LogKey = tuple[dt.date, str, str]


class LogEntry(Experience):
    """One flight, or the total of several."""

    date: dt.date = Field(
        strict=False, title="Date", description="The day of the flight, or of the last one."
    )
    aircraft: str = Field(
        default="", max_length=200, title="Aircraft", description="Its serial or tail number."
    )
    flight: str = Field(
        default="",
        max_length=200,
        title="Flight",
        description="Tells apart an aircraft's flights on one day.",
    )

    @property
    def key(self) -> LogKey:
        """Two entries with the same key are duplicates."""
        return log_key(self.date, self.aircraft, self.flight)


def log_key(date: dt.date, aircraft: str, flight: str) -> LogKey:
    """The same for names that differ only in case, spacing or the way that Unicode spells a letter."""
    aircraft, flight = (_plain(unicodedata.normalize("NFKC", name)).casefold() for name in (aircraft, flight))
    return date, aircraft, flight


_Read = tuple[Row, LogEntry]


def read_log(
    content: bytes,
    *,
    logged: Collection[LogKey] = (),
    today: dt.date | None = None,
    day_first: bool | None = None,
    clock: Clock | None = None,
    endurance_h: float | None = None,
) -> list[LogEntry]:
    """Every entry of a file, or an `InputError` that names each fault by row and column.

    `logged` holds the keys of entries already kept. Dates after `today` are refused. `day_first` settles dates
    such as 01/02/2026 where the rest of the column does not, and `clock` settles times such as 18:42. A flight that is
    longer than `endurance_h` needs its unit stated.
    """
    rows = read_rows(
        content,
        COLUMNS | dict.fromkeys(_START_TIMES, ()),
        REQUIRED,
        fallbacks={"flight_hours": HEADINGS},
        is_record=_could_be_a_flight,
    )
    if day_first is None:
        day_first = _day_order(rows, today)
    read: list[_Read] = []
    faults: dict[str, list[Problem]] = {row.place: [] for row in rows}
    sums = Sums(clock)
    for row in rows:
        try:
            if not sums.is_total(row):
                read.append((row, entry := _entry(row, day_first, clock)))
                sums.add(row, entry)
                if today and entry.date > today:
                    raise InputError("date", f"{entry.date} is in the future")
        except InputError as error:
            sums.is_whole = False
            faults[row.place] += [
                Problem(f"{row.place}, {column}", reason) for column, reason in error.problems
            ]
    read = _told_apart(read)
    for row, problem in _duplicates(read, logged):
        faults[row.place].append(problem)
    timed = [_plausibility.Timed(row, *entry.key[:2], entry.flight_hours) for row, entry in read]
    for row, reason in _plausibility.faults(timed, clock, endurance_h):
        faults[row.place].append(Problem(f"{row.place}, flight_hours", reason))
    problems = [problem for found in faults.values() for problem in found]
    if len(problems) > MAX_PROBLEMS:
        problems[MAX_PROBLEMS:] = [Problem("", f"The file has {len(problems) - MAX_PROBLEMS:,} more faults")]
    if problems:
        raise InputError.of(problems)
    if not read:
        raise InputError("", "The file has a total, but no flights")
    return [entry for _, entry in read]


def total(entries: Iterable[Experience]) -> Experience | None:
    """The sum of a log, or `None` for an empty one."""
    if not (kept := list(entries)):
        return None
    return Experience(
        flight_hours=math.fsum(entry.flight_hours for entry in kept),
        unscheduled_recoveries=sum(entry.unscheduled_recoveries for entry in kept),
        parachute_failures=sum(entry.parachute_failures for entry in kept),
    )


def _day_order(rows: Sequence[Row], today: dt.date | None) -> bool | None:
    dates = [row.cells["date"] for row in rows]
    if year_could_come_first(dates, today or dt.datetime.now(dt.UTC).date()):
        raise InputError(
            "",
            "In these dates the two digits of the year could be first or last. "
            "Write them as YYYY-MM-DD, or say whether the day or the month comes first",
        )
    return day_comes_first(dates)


def _told_apart(read: Sequence[_Read]) -> list[_Read]:
    """A flight with no number is named by its time of day, or else by its place among the day's entries.

    Rows that are alike in every figure keep one name, and so are duplicates.
    """
    named = []
    unnamed: dict[LogKey, dict[tuple[float, int, int], int]] = defaultdict(dict)
    for row, entry in read:
        times = (time_of_day(row.cells[column]) for column in ("date", *_START_TIMES))
        if not (name := entry.flight or next(filter(None, times), "")):
            figures = (round(entry.flight_hours, 6), entry.unscheduled_recoveries, entry.parachute_failures)
            place = unnamed[entry.key].setdefault(figures, len(unnamed[entry.key]) + 1)
            name = f"entry {place}" if place > 1 else ""
        named.append((row, entry.model_copy(update={"flight": name})))
    return named


def _duplicates(read: Sequence[_Read], logged: Collection[LogKey]) -> Iterator[tuple[Row, Problem]]:
    """A flight with no number may be any of its day's that were logged with none, or under a name made up here."""
    seen = dict.fromkeys(logged, "an entry that is already logged")
    unnamed = {(day, aircraft) for day, aircraft, flight in logged if not flight}
    made_up = {(day, aircraft) for day, aircraft, flight in logged if _MADE_UP_NAME.fullmatch(flight)}
    advice = "If it is another flight, give it its own number in the column “flight”"
    for row, entry in read:
        key, has_number = entry.key, bool(row.text("flight"))
        if key in seen:
            yield row, Problem(row.place, f"This is a duplicate of {seen[key]}. {advice}")
        elif not has_number and (key[:2] in unnamed or (key[:2] in made_up and ":" not in key[2])):
            yield (
                row,
                Problem(row.place, f"This may be an entry that is already logged for its day. {advice}"),
            )
        seen.setdefault(key, row.place[0].lower() + row.place[1:])


def _could_be_a_flight(cells: Sequence[Cell]) -> bool:
    """A date beside a figure, or before anything else. A title has words before its date."""
    filled = [cell for cell in cells if cell is not None]
    figures = sum(bool(_FIGURE.fullmatch(str(cell))) for cell in filled)
    dates = list(map(is_date, filled))
    has_serial = any(map(is_serial, filled))
    return (any(dates) and (figures > 0 or (dates[0] and len(filled) > 1))) or (has_serial and figures > 2)


def _entry(row: Row, day_first: bool | None, clock: Clock | None) -> LogEntry:
    readers: dict[str, Callable[[Row, str], object]] = {
        "date": lambda row, column: read_date(row.cells[column], day_first),
        "aircraft": _name,
        "flight": _name,
        "flight_hours": lambda row, column: _hours(row, column, clock),
        "unscheduled_recoveries": _count,
        "parachute_failures": _count,
    }
    values, problems = {}, []
    for column, read in readers.items():
        try:
            values[column] = read(row, column)
        except InputError as error:
            problems += error.under(column).problems
    if problems:
        raise InputError.of(problems)
    return LogEntry.parse(values)


def _name(row: Row, column: str) -> str:
    """A garbled name would not match its own earlier entries, so a flight could be logged twice."""
    name = _plain(row.text(column))
    # A program that saves in a code page writes "?" for each letter that the page lacks.
    if (row.code_page_guessed and not name.isascii()) or {"?", "\ufffd"} & set(name):
        raise InputError(
            "",
            f"Letters of “{label(name, 40)}” may be lost or garbled. Check it, and save as CSV UTF-8 or xlsx",
        )
    return name


def _plain(name: str) -> str:
    """Some programs write the flight or serial number 12 as 12.0, which must not hide a duplicate."""
    return re.sub(r"^(\d+)\.0$", r"\1", label(name))


def _hours(row: Row, column: str, clock: Clock | None) -> float:
    hours = read_hours(row, column, clock)
    if hours < 0:
        raise InputError("", f"Hours cannot be negative, and these are {hours:g}")
    if hours > MAX_ENTRY_HOURS:
        raise InputError("", f"One row may hold at most {MAX_ENTRY_HOURS:,} hours")
    return hours


def _count(row: Row, column: str) -> int:
    count = row.number(column)
    if count < 0 or count % 1:
        raise InputError("", f"Enter a whole number of 0 or more, not {count:g}")
    return int(count)
