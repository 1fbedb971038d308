"""The rows of a log that only add up others, and must not be counted again."""

import math
import re
from contextlib import suppress

from uasrisk.inputs import InputError
from uasrisk.ranges._durations import Clock, read_hours
from uasrisk.ranges.reliability import Experience
from uasrisk.tabular import Row
from uasrisk.text import label

_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(total[se]?|totaal|sum(me|a)?|(ins)?gesamt)\b.*|.* total:?", re.IGNORECASE
)
_COUNTS = ("unscheduled_recoveries", "parachute_failures")


def is_called_total(row: Row) -> bool:
    return any(_TOTAL.fullmatch(label(row.text(column))) for column in ("aircraft", "flight"))


class Sums:
    """The count and the figures of the rows since the last total, of those of the sheet, and of all."""

    def __init__(self, clock: Clock | None) -> None:
        self.is_whole = True
        """No row has had a fault, so a total can be checked."""
        self._clock, self._sheet = clock, ""
        self._sums = [[0.0] * 4 for _ in range(3)]
        self._has_dated_totals = False

    def add(self, row: Row, entry: Experience) -> None:
        if row.sheet != self._sheet:
            self._sheet, self._sums[:2] = row.sheet, ([0.0] * 4, [0.0] * 4)
        figures = (1, entry.flight_hours, entry.unscheduled_recoveries, entry.parachute_failures)
        self._sums = [[a + b for a, b in zip(sums, figures, strict=True)] for sums in self._sums]

    def is_total(self, row: Row) -> bool:
        """A dated row that adds up no others is an entry, whatever it is called: it stands for earlier flights."""
        named = [_TOTAL.fullmatch(label(row.text(column))) for column in ("date", "aircraft", "flight")]
        is_dated = bool(row.text("date")) and not named[0]
        if is_dated and self._has_dated_totals and not named[1]:
            return False  # Two years' totals can be alike by chance.
        if not any(named):
            is_bare = not any(map(row.text, ("date", "aircraft", "flight"))) and bool(
                row.text("flight_hours")
            )
            found = is_bare and self._adds_up(row, least_rows=2)
        elif not (found := self._adds_up(row, least_rows=1)) and not is_dated:
            if self.is_whole and self._sums[2][0]:
                raise InputError(
                    "flight_hours", "This total is not that of the rows above. Correct it or delete it"
                )
            return True
        self._has_dated_totals |= any(named) and not found
        if found:
            self._sums[0] = [0.0] * 4
        return found

    def _adds_up(self, row: Row, least_rows: int) -> bool:
        """An empty cell agrees with anything, because a workbook may not have saved a formula's value."""
        with suppress(InputError):
            hours = read_hours(row, "flight_hours", self._clock) if row.text("flight_hours") else None
            counts = [row.number(column) if row.text(column) else None for column in _COUNTS]
            return any(
                rows >= least_rows
                and (hours is None or math.isclose(hours, flown, rel_tol=0.02, abs_tol=0.051))
                and all(given in (None, summed) for given, summed in zip(counts, events, strict=True))
                for rows, flown, *events in self._sums
            )
        return False
