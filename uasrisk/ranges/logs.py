"""Flight logs from CSV or xlsx. A file is taken whole or not at all."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable

from pydantic import Field

from uasrisk.geo.text import label
from uasrisk.inputs import InputError, Problem
from uasrisk.ranges._dates import day_comes_first, read_date
from uasrisk.ranges.reliability import Experience
from uasrisk.tabular import Row, read_rows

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

_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")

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


def read_log(
    content: bytes,
    *,
    logged: Collection[LogKey] = (),
    today: dt.date | None = None,
    day_first: bool | None = None,
) -> list[LogEntry]:
    """Every entry of a file, or an `InputError` that names each fault by row and column.

    `logged` holds the keys of entries already kept. Dates after `today` are refused. `day_first` settles dates
    such as 01/02/2026 where the rest of the column does not.
    """
    rows = read_rows(content, COLUMNS, REQUIRED)
    if day_first is None:
        day_first = day_comes_first(row.cells["date"] for row in rows)
    seen = dict.fromkeys(logged, "an entry that is already logged")
    entries, problems = [], []
    for row in rows:
        try:
            entry = _entry(row, day_first)
        except InputError as error:
            problems += [Problem(f"{row.place}, {column}", reason) for column, reason in error.problems]
            continue
        if today and entry.date > today:
            problems.append(Problem(f"{row.place}, date", f"{entry.date} is in the future"))
        if entry.key in seen:
            advice = "If it is another flight, give it its own number in the column “flight”"
            problems.append(Problem(row.place, f"This is a duplicate of {seen[entry.key]}. {advice}"))
        seen.setdefault(entry.key, row.place[0].lower() + row.place[1:])
        entries.append(entry)
    if len(problems) > MAX_PROBLEMS:
        problems[MAX_PROBLEMS:] = [Problem("", f"The file has {len(problems) - MAX_PROBLEMS:,} more faults")]
    if problems:
        raise InputError.of(problems)
    return entries


def total(entries: Iterable[Experience]) -> Experience | None:
    """The sum of a log, or `None` for an empty one."""
    if not (kept := list(entries)):
        return None
    return Experience(
        flight_hours=math.fsum(entry.flight_hours for entry in kept),
        unscheduled_recoveries=sum(entry.unscheduled_recoveries for entry in kept),
        parachute_failures=sum(entry.parachute_failures for entry in kept),
    )


def _entry(row: Row, day_first: bool | None) -> LogEntry:
    readers: dict[str, Callable[[Row, str], object]] = {
        "date": lambda row, column: read_date(row.cells[column], day_first),
        "aircraft": _name,
        "flight": _name,
        "flight_hours": _hours,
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


def _hours(row: Row, column: str) -> float:
    cell = row.cells[column]
    if isinstance(cell, dt.timedelta):
        hours = cell / dt.timedelta(hours=1)
    elif clock := _CLOCK.fullmatch(row.text(column)):
        hours = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    else:
        hours = row.number(column)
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
