"""The `QGC WPL` waypoint list that Mission Planner and QGroundControl write."""

import math
import re

from uasrisk.geo.geometry import MAX_POSITIONS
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
        with naming(home.place):
            found.home = home.position if home.has_position else None
    mavlink.follow([*commands], found)


def _is_home(row: mavlink.Command) -> bool:
    return row.number == 0 and row.command in (0, mavlink.WAYPOINT) and row.frame == mavlink.SEA_LEVEL_FRAME


def _command(place: str, row: str) -> mavlink.Command:
    for separator in (";", None, ","):
        fields = [text.strip().rstrip(",") for text in row.split(separator)]
        if len(fields) == _COLUMNS:
            index, _, frame, command = (round(number(text)) for text in fields[:4])
            parameters = tuple(math.nan if text.lower() == "nan" else number(text) for text in fields[4:11])
            return mavlink.Command(place, index, command, frame, parameters)
    raise InputError("", f"A row needs {_COLUMNS} columns, set apart by tabs, spaces, semicolons or commas")
