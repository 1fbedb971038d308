"""The `QGC WPL` waypoint list that Mission Planner and QGroundControl write."""

import math
import re
from itertools import pairwise

from uasrisk.geo.geometry import MAX_POSITIONS
from uasrisk.geo.readers import commands, fences, mavlink
from uasrisk.geo.readers.commands import Command
from uasrisk.geo.readers.findings import Findings, Height
from uasrisk.inputs import InputError
from uasrisk.text import naming, number

HEADER = re.compile(r"^\W*QGC\W+WPL\b", re.IGNORECASE | re.MULTILINE)

_COLUMNS = 12


def read(text: str, found: Findings) -> None:
    lines = text.splitlines()
    if len(lines) > MAX_POSITIONS:
        raise InputError("", f"A waypoint file may have at most {MAX_POSITIONS:,} lines")
    first = next((index for index, line in enumerate(lines, start=1) if HEADER.match(line[:100])), 0)
    if not (version := re.search(r"\b1[12]0\b", lines[first - 1])):
        raise InputError(f"Line {first}", "Only versions 110 and 120 of QGC WPL can be read")
    rows = []
    for index, line in enumerate(lines[first:], start=first + 1):
        if row := line.partition("#")[0].replace('"', "").strip(" \t,;\u00a0"):
            with naming(place := f"Line {index}"):
                rows.append(_command(place, row))
    _check_order(rows)
    if rows and version[0] == "110":  # Version 120 has no home.
        rows = _without_home(rows, found)
    mavlink.follow([row for row in rows if row.command not in fences.COMMANDS], found)
    fences.read([row for row in rows if row.command in fences.COMMANDS], found)


def _check_order(rows: list[Command]) -> None:
    """Programs that upload a list number it afresh, so after an edit a jump could mean either of two rows."""
    if any(row.command in (commands.JUMP, commands.SET_CURRENT) for row in rows):
        for before, row in pairwise(rows):
            if row.number != (before.number or 0) + 1:
                raise InputError(
                    row.place, "The rows are not numbered in order, so it is unclear where jumps go"
                )


def _without_home(rows: list[Command], found: Findings) -> list[Command]:
    first = rows[0]
    if (
        first.number == 0
        and first.command in (0, commands.WAYPOINT)
        and first.frame == commands.SEA_LEVEL_FRAME
    ):
        with naming(first.place):
            found.home = first.position if first.has_position else None
        if found.home and not math.isnan(first.parameters[6]):
            found.home_elevation = Height("sea_level", first.parameter(6))
        return rows[1:]
    if first.command not in fences.COMMANDS:
        found.warn(
            f"{first.place} is read as a command. ArduPilot takes the first row as home, and flies from where it "
            "was armed straight to the second. Add that leg."
        )
    return rows


def _command(place: str, row: str) -> Command:
    for separator in (";", None, ","):
        fields = [text.strip().rstrip(",") for text in row.split(separator)]
        if len(fields) == _COLUMNS:
            index, _, frame, command = (round(number(text)) for text in fields[:4])
            parameters = tuple(math.nan if text.lower() == "nan" else number(text) for text in fields[4:11])
            return Command(place, index, command, frame, parameters)
    raise InputError("", f"A row needs {_COLUMNS} columns, set apart by tabs, spaces, semicolons or commas")
