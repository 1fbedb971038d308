"""Hours that cannot have been flown, or that look like something else. Too many would flatter an aircraft."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from uasrisk.ranges import _durations
from uasrisk.ranges._durations import COLUMN, DOUBTFUL_HOURS, Clock
from uasrisk.ranges._totals import is_called_total
from uasrisk.tabular import Row
from uasrisk.text import label

_BARE_HOURS = 5
"""From here up, a time under a heading with no unit is asked about."""
_RISING_ROWS = 7
"""So many flights are each longer than the last by chance once in 5,040 logs."""
_MONTH_DAYS = 28
_SAY_THE_UNIT = "Put the unit in the heading, as in “Flight time (min)” or “Flight time (h)”"


class Timed(NamedTuple):
    row: Row
    date: dt.date
    aircraft: str
    hours: float


Fault = tuple[Row, str]


def faults(entries: Sequence[Timed], clock: Clock | None, endurance_h: float | None) -> list[Fault]:
    """Those of the first kind that is found, because one cause shows in several ways."""
    fleet: dict[str, list[Timed]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.date):
        fleet[entry.aircraft].append(entry)
    found = []
    for own in fleet.values():
        flights = [entry for entry in own if not is_called_total(entry.row)]
        unstated = [entry for entry in flights if not (clock or _durations.states_its_unit(entry.row))]
        kinds = (
            _clocks(own, clock),
            _meter(flights, is_stated=not unstated),
            _overfull_days(own),
            _longer_than_the_gap(flights),
            _minutes(unstated, endurance_h),
        )
        found += next(([fault] for kind in kinds for fault in kind), [])
    return found


def _days(entries: Sequence[Timed]) -> list[list[Timed]]:
    days: dict[dt.date, list[Timed]] = defaultdict(list)
    for entry in entries:
        days[entry.date].append(entry)
    return list(days.values())


def _written(entry: Timed) -> str:
    return f"“{label(entry.row.text(COLUMN), 40)}”"


def _clocks(entries: Sequence[Timed], clock: Clock | None) -> Iterator[Fault]:
    for day in _days(entries):
        is_overfull = len(day) > 1 and sum(entry.hours for entry in day) > 24
        doubt = _durations.could_be_minutes if is_overfull else _durations.is_doubtful
        for entry in day:
            if doubt(entry.row.cells[COLUMN]) and not _durations.clock_of(entry.row, clock):
                readings = "hours and minutes (h:mm), or minutes and seconds (mm:ss)"
                yield entry.row, f"{_written(entry)} could be {readings}. Say which"


def _meter(flights: Sequence[Timed], *, is_stated: bool) -> Iterator[Fault]:
    """A meter's readings never fall. They start high and rise by little, or else rise for too long to be chance."""
    for run in (flights, [entry for day in _days(flights) for entry in reversed(day)]):
        steps = [later.hours - earlier.hours for earlier, later in pairwise(run)]
        if not steps or min(steps) < 0 or not any(steps):
            continue
        starts_high = run[0].hours > 24 and max(steps) < run[0].hours / 4
        if (starts_high and (len(steps) > 2 or not is_stated)) or (
            not is_stated and sum(map(bool, steps)) >= _RISING_ROWS - 1
        ):
            advice = (
                "call each row a total in the column “flight”" if is_stated else "add “(h)” to the heading"
            )
            yield (
                run[1].row,
                f"The hours only rise, from {_written(run[0])} to {_written(run[-1])}, as an hour meter's readings "
                f"do. Give the time flown in each row. If these are such times, {advice}",
            )


def _overfull_days(entries: Sequence[Timed]) -> Iterator[Fault]:
    """The day's last flight may go on past midnight, and a row with no aircraft may be any of a fleet's."""
    for day in _days(entries):
        hours, last = [entry.hours for entry in day], day[-1]
        if last.aircraft and sum(hours) - max(hours) > 24:
            total = f"This aircraft's flights on {last.date} add up to {sum(hours):,.1f} hours"
            yield last.row, f"{total}. Are they in minutes? {_SAY_THE_UNIT}"


def _longer_than_the_gap(flights: Sequence[Timed]) -> Iterator[Fault]:
    """A row is dated by its last flight, so its hours were flown since the row before it."""
    for earlier, later in pairwise(flights):
        most = 24 * ((later.date - earlier.date).days + 1)
        if later.aircraft and later.date > earlier.date and later.hours > most:
            yield (
                later.row,
                f"This aircraft cannot have flown {later.hours:,.1f} hours since its entry of {earlier.date}. "
                "Is this in minutes, or an hour meter's reading? Give the time flown, with its unit",
            )


def _minutes(flights: Sequence[Timed], endurance_h: float | None) -> Iterator[Fault]:
    """Rows that are a month apart, and have no numbers, may be totals of any size."""
    gaps = [(later.date - earlier.date).days for earlier, later in pairwise(flights)]
    are_frequent = bool(gaps) and median_low(gaps) < _MONTH_DAYS
    long_h = endurance_h or DOUBTFUL_HOURS
    are_long = are_frequent and median_low(entry.hours for entry in flights) > max(long_h, _BARE_HOURS)
    for entry in flights:
        is_one_flight = entry.row.text("flight").removesuffix(".0").isdecimal()
        if _durations.has_bare_heading(entry.row) and entry.hours >= min(_BARE_HOURS, long_h):
            yield entry.row, f"{_written(entry)} could be hours or minutes. {_SAY_THE_UNIT}"
        elif (is_one_flight or are_long) and entry.hours > long_h:
            longest = f"the design's endurance of {endurance_h:.3g} hours" if endurance_h else "most flights"
            yield entry.row, f"As hours, {_written(entry)} is longer than {longest}. {_SAY_THE_UNIT}"
