"""Flight times as people write them in a log. Minutes that are read as hours would flatter an aircraft."""

import datetime as dt
import re
from typing import Literal

from uasrisk.tabular import Cell, Row

Clock = Literal["h:mm", "mm:ss"]
"""What a time such as 18:42 is."""

DOUBTFUL_HOURS = 10
"""Few flights last so many hours, and most last so many minutes."""

_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")


def read_hours(row: Row, column: str, clock: Clock | None) -> float:
    cell = row.cells[column]
    if (hours := _clock_hours(cell)) is None:
        return row.number(column)
    return hours / 60 if clock == "mm:ss" and could_be_minutes(cell) else hours


def could_be_minutes(cell: Cell) -> bool:
    """A spreadsheet takes a typed 18:42 for hours and minutes, and saves 24:10 as 24:10:00."""
    if (hours := _clock_hours(cell)) is None or round(hours * 3600) % 60:
        return False
    if isinstance(cell, str):
        return cell.count(":") == 1 or hours >= 24
    return hours >= 1


def is_doubtful(cell: Cell) -> bool:
    """Whether minutes and seconds are the likelier reading. Nothing but a typed colon casts doubt on whole hours."""
    hours = _clock_hours(cell) or 0
    is_typed = isinstance(cell, str) and cell.count(":") == 1
    return could_be_minutes(cell) and hours >= DOUBTFUL_HOURS and (is_typed or hours % 1 > 0)


def _clock_hours(cell: Cell) -> float | None:
    if isinstance(cell, dt.timedelta):
        return cell / dt.timedelta(hours=1)
    if match := _CLOCK.fullmatch(str(cell)):
        return int(match[1]) + int(match[2]) / 60 + float((match[3] or "0").replace(",", ".")) / 3600
    return None
