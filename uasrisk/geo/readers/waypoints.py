"""The `QGC WPL` waypoint list that Mission Planner and QGroundControl write."""

import re

from uasrisk.geo.geometry import MAX_POSITIONS, Position
from uasrisk.geo.readers import mavlink
from uasrisk.geo.readers.findings import Findings
from uasrisk.geo.text import naming, number
from uasrisk.inputs import InputError

HEADER = re.compile(r"^\W*QGC\W+WPL\b", re.IGNORECASE | re.MULTILINE)

_COLUMNS = 12


def read(text: str, found: Findings) -> None:
    lines = text.splitlines()
    if len(lines) > MAX_POSITIONS:
        raise InputError("", f"A waypoint file may have at most {MAX_POSITIONS:,} lines")
    first = next((index for index, line in enumerate(lines, start=1) if HEADER.match(line[:100])), 0)
    if not re.search(r"\b1[12]0\b", lines[first - 1]):
        raise InputError(f"Line {first}", "Only versions 110 and 120 of QGC WPL can be read")
    commands = []
    for index, line in enumerate(lines[first:], start=first + 1):
        if row := line.partition("#")[0].replace('"', "").strip(" \t,;\u00a0"):
            with naming(place := f"Line {index}"):
                commands.append(_command(place, row))
    if commands and _is_home(commands[0]):
        home = commands.pop(0)
        lat, lon = home.parameters[4:6]
        with naming(home.place):
            found.home = Position.checked(lon, lat) if lat or lon else None
    mavlink.follow([*commands], found)


def _is_home(row: mavlink.Command) -> bool:
    return row.number == 0 and row.command in (0, mavlink.WAYPOINT) and row.frame == mavlink.SEA_LEVEL_FRAME


def _command(place: str, row: str) -> mavlink.Command:
    for separator in (";", None, ","):
        fields = [text.strip().rstrip(",") for text in row.split(separator)]
        if len(fields) == _COLUMNS:
            values = [0 if text.lower() == "nan" else number(text) for text in fields]
            index, _, frame, command = map(round, values[:4])
            return mavlink.Command(place, index, command, frame, tuple(values[4:11]))
    raise InputError("", f"A row needs {_COLUMNS} columns, set apart by tabs, spaces, semicolons or commas")
