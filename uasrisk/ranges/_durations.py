"""Flight times as people write them in a log. Minutes that are read as hours would flatter an aircraft."""

import datetime as dt
import re
from typing import Literal

from uasrisk.inputs import InputError
from uasrisk.tabular import Cell, Row
from uasrisk.text import label, number

Clock = Literal["h:mm", "mm:ss"]
"""What a time such as 18:42 is."""

COLUMN = "flight_hours"
DOUBTFUL_HOURS = 10
"""Few flights last so many hours, and most last so many minutes."""

_UNITS_IN_SECONDS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), 3600),
    **dict.fromkeys(("m", "mn", "min", "mins", "minute", "minutes", "'"), 60),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
}
_NAMES = ("flight time", "flying time", "time flown", "air time", "duration", "flight duration")
_FORMS = ("", "h:mm", "hh:mm", "h:mm:ss", "hh:mm:ss", "m:ss", "mm:ss", "decimal hours")
HEADINGS = (
    *("minutes", "flight minutes", "minutes flown"),
    *(
        f"{name} {unit}"
        for name in (*_NAMES, "hours", "flight hours")
        for unit in (*_FORMS, *_UNITS_IN_SECONDS, "in hours", "in minutes", "in seconds")
    ),
)
"""Those that a log with no column of hours may have."""

_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PART = re.compile(r"(\d{1,7}(?:[.,]\d{1,2}|[.,]\d{4,9})?) ?([a-z']+)\.? ?")
_UNIT_IN_HEADING = re.compile(r"(?:hours|time|flown|duration)[\W_]*(?:in[\W_]|decimal[\W_])?([a-z]+)[\W_]*$")


def read_hours(row: Row, column: str, clock: Clock | None) -> float:
    cell, unit_s = row.cells[column], _unit_s(row)
    if (hours := _clock_hours(cell)) is not None:
        return hours / 60 if clock_of(row, clock) == "mm:ss" and could_be_minutes(cell) else hours
    if (seconds := _spelled_seconds(cell)) is not None:
        return seconds / 3600
    if unit_s is None and _heading_clock(row) == "mm:ss":
        raise InputError("", f"“{label(cell, 40)}” is not in minutes and seconds, as its heading says")
    return row.number(column) / (3600 / (unit_s or 3600))


def clock_of(row: Row, stated: Clock | None) -> Clock | None:
    """Where the heading and the importer disagree, the fewer hours hold."""
    return "mm:ss" if stated == "mm:ss" else _heading_clock(row) or stated


def states_its_unit(row: Row) -> bool:
    """“Hours” alone does not, because people write minutes and a meter's readings under it."""
    return (
        _unit_s(row) is not None
        or _spelled_seconds(row.cells[COLUMN]) is not None
        or bool(_heading_clock(row))
    )


def has_bare_heading(row: Row) -> bool:
    """Such as “Duration”, under which minutes are as usual as hours."""
    return not re.search("hour|hof", row.headings[COLUMN], re.IGNORECASE)


def could_be_minutes(cell: Cell) -> bool:
    """A spreadsheet takes a typed 18:42 for hours and minutes, and saves it as 18:42:00."""
    if (hours := _clock_hours(cell)) is None or round(hours * 3600) % 60:
        return False
    if isinstance(cell, str):
        return cell.count(":") == 1 or hours >= 2
    return hours >= 1


def is_doubtful(cell: Cell) -> bool:
    """Whether minutes and seconds are the likelier reading. Nothing but a typed colon casts doubt on whole hours."""
    hours = _clock_hours(cell) or 0
    is_typed = isinstance(cell, str) and cell.count(":") == 1
    return could_be_minutes(cell) and hours >= DOUBTFUL_HOURS and (is_typed or hours % 1 > 0)


def _unit_s(row: Row) -> int | None:
    """The unit that a cell's format shows after its number, or else the one that ends its heading."""
    shown = re.sub(r'\[.*?\]|General|_.|[\d#?.,"\\\s]', "", row.formats.get(COLUMN, "").partition(";")[0])
    if shown.isalpha() and shown.lower() not in _UNITS_IN_SECONDS:
        raise InputError("", f"The cell is shown in “{label(shown, 20)}”, which is not a known unit of time")
    heading = row.headings[COLUMN].lower()
    ending = _UNIT_IN_HEADING.search(heading)
    headed = "min" if "minutes" in heading else ending[1] if ending else ""
    return _UNITS_IN_SECONDS.get(shown.lower()) or _UNITS_IN_SECONDS.get(headed)


def _heading_clock(row: Row) -> Clock | None:
    letters = re.sub("[^a-z]", "", row.headings[COLUMN].lower())
    if re.search("hmm(ss)?$", letters):
        return "h:mm"
    return "mm:ss" if letters.endswith("mss") or _unit_s(row) == 60 else None


def _spelled_seconds(cell: Cell) -> float | None:
    """Of a time such as “18 min”, “1h 30m” or “1h30”."""
    written = re.sub(r"(?<=\dh)([0-5]\d)$", r"\1m", label(cell, 60).lower())
    parts = _PART.findall(written)
    if not parts or _PART.sub("", written) or any(unit not in _UNITS_IN_SECONDS for _, unit in parts):
        return None
    return sum(number(amount) * _UNITS_IN_SECONDS[unit] for amount, unit in parts)


def _clock_hours(cell: Cell) -> float | None:
    if isinstance(cell, dt.timedelta):
        return cell / dt.timedelta(hours=1)
    if match := _CLOCK.fullmatch(str(cell)):
        return int(match[1]) + int(match[2]) / 60 + float((match[3] or "0").replace(",", ".")) / 3600
    return None
