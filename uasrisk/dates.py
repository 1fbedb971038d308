"""Dates as people write them in a table. Day and month are never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from uasrisk.inputs import InputError
from uasrisk.tabular import Cell
from uasrisk.text import label

_TIME = re.compile(r"(?:^|,?[T ]+)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([AP])\.?M\b)?.*", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_WITH_MONTH_NAME = [f"{day} {year}" for year in ("%Y", "%y") for day in ("%d %b", "%d %B", "%b %d", "%B %d")]
_THREE_PARTS = re.compile(r"\w{1,9}[-/., ]+\w{1,9}[-/., ]+\d")
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")
"""A spreadsheet's number for a day from 1982 to 2091, which shows when a cell loses its format."""
_SERIAL_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001


def day_comes_first(cells: Iterable[Cell]) -> bool | None:
    """The order that a column's dates show, if some show one and none the other."""
    orders = {int(match[1]) > 12 for match in _years_last(cells) if max(int(match[1]), int(match[3])) > 12}
    return orders.pop() if len(orders) == 1 else None


def year_could_come_first(cells: Iterable[Cell], today: date) -> bool:
    """Whether dates such as 26/03/14 would all be possible, and more recent, with the year first."""
    short = [match for match in _years_last(cells) if len(match[4]) == 2]
    try:
        days = [date(2000 + int(match[1]), int(match[3]), int(match[4])) for match in short]
    except ValueError:
        return False
    return bool(days) and max(days) <= today and min(days).year > 2000 + min(int(match[4]) for match in short)


def read_date(cell: Cell, day_first: bool | None) -> date:
    if isinstance(cell := _from_serial(cell), date):
        return cell.date() if isinstance(cell, datetime) else cell
    written = label(cell or "", 40)
    day = _TIME.sub("", written)
    if match := _YEAR_FIRST.fullmatch(day):
        with suppress(ValueError):
            return date(*map(int, filter(None, match.groups())))
    elif match := _YEAR_LAST.fullmatch(day):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if len(match[4]) == 2:
            year += 2000 if year < 69 else 1900  # As POSIX and `strptime` have it.
        if day_first is None and match[2] != "." and first != second:
            raise InputError("", f"In “{written}” the day could be first or second. Write it as YYYY-MM-DD")
        with suppress(ValueError):
            return date(year, first, second) if day_first is False else date(year, second, first)
    for form in _WITH_MONTH_NAME:
        with suppress(ValueError):
            return datetime.strptime(re.sub(r"[-,./ ]+", " ", day), form).date()  # noqa: DTZ007
    raise InputError(
        "", f"“{written}” is not a date. Write it as YYYY-MM-DD" if written else "Enter the date"
    )


def is_date(cell: Cell) -> bool:
    """Whatever the order of its day and month. A bare number is not taken for one here."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    for day_first in (True, False) if _THREE_PARTS.match(cell) else ():
        with suppress(InputError):
            return bool(read_date(cell, day_first))
    return False


def is_serial(cell: Cell) -> bool:
    return bool(_SERIAL.fullmatch(str(cell)))


def time_of_day(cell: Cell) -> str:
    """As HH:MM, or empty. Programs drop seconds on saving, and write midnight for a date with no time."""
    if isinstance(cell := _from_serial(cell), datetime | time):
        hour, minute = cell.hour, cell.minute
    elif isinstance(cell, str) and (match := _TIME.search(label(cell, 40))):
        hour, minute = int(match[1]), int(match[2])
        if match[3]:
            hour = hour % 12 + 12 * (match[3].upper() == "P")
    else:
        return ""
    return f"{hour:02}:{minute:02}" if hour or minute else ""


def _years_last(cells: Iterable[Cell]) -> Iterable[re.Match[str]]:
    days = (_TIME.sub("", label(cell, 40)) for cell in cells if isinstance(cell, str))
    return filter(None, map(_YEAR_LAST.fullmatch, days))


def _from_serial(cell: Cell) -> Cell:
    if not _SERIAL.fullmatch(written := str(cell)):
        return cell
    return _SERIAL_EPOCH + timedelta(seconds=round(86_400 * float(written.replace(",", "."))))
