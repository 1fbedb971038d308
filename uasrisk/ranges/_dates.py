"""Dates as people write them in a log. Day and month are never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime

from uasrisk.geo.text import label
from uasrisk.inputs import InputError
from uasrisk.tabular import Cell

_TIME = r"(?:[T ]+\d\d?:\d\d.*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}){_TIME}")
_WITH_MONTH_NAME = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")


def day_comes_first(cells: Iterable[Cell]) -> bool | None:
    """The order that a column's dates show, if some show one and none the other."""
    matches = filter(None, (_YEAR_LAST.fullmatch(cell) for cell in cells if isinstance(cell, str)))
    orders = {int(match[1]) > 12 for match in matches if max(int(match[1]), int(match[3])) > 12}
    return orders.pop() if len(orders) == 1 else None


def read_date(cell: Cell, day_first: bool | None) -> date:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    written = label(cell or "", 40)
    if match := _YEAR_FIRST.fullmatch(written):
        with suppress(ValueError):
            return date(*map(int, match.groups()))
    elif match := _YEAR_LAST.fullmatch(written):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if day_first is None and match[2] != "." and first != second:
            raise InputError("", f"In “{written}” the day could be first or second. Write it as YYYY-MM-DD")
        with suppress(ValueError):
            return date(year, first, second) if day_first is False else date(year, second, first)
    for form in _WITH_MONTH_NAME:
        with suppress(ValueError):
            return datetime.strptime(re.sub(r"[-,. ]+", " ", written), form).date()  # noqa: DTZ007
    raise InputError(
        "", f"“{written}” is not a date. Write it as YYYY-MM-DD" if written else "Enter the date"
    )
