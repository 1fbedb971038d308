"""Outlines as plain text: Mission Planner's `.poly` and `.fen`, and the `.poly` of Osmosis."""

import re
from collections.abc import Iterator

from uasrisk.geo.geometry import MAX_POSITIONS, Position
from uasrisk.geo.readers import drawing, fences
from uasrisk.geo.readers.drawing import Feature
from uasrisk.geo.readers.figures import Figure
from uasrisk.geo.readers.findings import Findings, make_shape
from uasrisk.inputs import InputError
from uasrisk.text import label, naming, number

_NUMBER = r"([-+−]?\d+(?:[.,]\d+)?(?:E[-+]?\d+)?)"
_PAIR = re.compile(rf"{_NUMBER}(?:\s*;\s*|,?\s+|,){_NUMBER}", re.IGNORECASE)
_WRITER = re.compile(r"#\s*saved by (Mission|APM) Planner", re.IGNORECASE)

_Line = tuple[str, str]
"""Its place and its text."""


def is_outline(text: str) -> bool:
    return bool(_WRITER.search(text[:1000])) or any(_PAIR.fullmatch(line) for _, line in _lines(text[:1000]))


def read(text: str, found: Findings) -> None:
    if text.count("\n") + text.count("\r") > 4 * MAX_POSITIONS:
        raise InputError("", f"A shape may have at most {MAX_POSITIONS:,} positions")
    lines = list(_lines(text))
    if any(line.upper() == "END" for _, line in lines):
        drawing.add(_osmosis(lines), found)
        return
    writer = _WRITER.search(text[:1000])
    if not writer:
        found.warn(
            "The file does not say which number is which. Latitude was read first: check that on the map."
        )
    corners = [_position(line, latitude_first=True) for line in lines]
    # A fence starts with its return point, so its outline closes on the second line if at all.
    has_fence_heading = writer and writer[1].upper() == "APM"
    if len(corners) > 3 and corners[0] != corners[-1] and (has_fence_heading or corners[1] == corners[-1]):
        fences.add_polygon(fences.name(True, 1), corners[1:], found)
        fences.add_refuge("Fence return point", corners[0], [], found)
    else:
        found.add(make_shape("Polygon", {"type": "Polygon", "coordinates": [corners]}))


def _lines(text: str) -> Iterator[_Line]:
    for index, line in enumerate(text.splitlines(), start=1):
        if content := line.partition("#")[0].replace('"', "").strip().strip(",;"):
            yield f"Line {index}", content


def _position(line: _Line, *, latitude_first: bool) -> Position:
    place, text = line
    with naming(place):
        pair = _PAIR.fullmatch(text[:200])
        # With no space, a comma is the separator only if it is alone and the decimal marks are points.
        if not pair or (not re.search(r"[\s;]", text) and (text.count(",") > 1 or "." not in text)):
            raise InputError(
                "", f"“{label(text, 60)}” is not two angles in degrees with a space between them"
            )
        first, second = map(number, pair.groups())
        return Position.checked(second, first) if latitude_first else Position.checked(first, second)


def _osmosis(lines: list[_Line]) -> list[Feature]:
    """A name, then sections that each have a title and end in END. One whose title starts with ! is a hole."""
    figures: list[Figure] = []
    rest = iter(lines[1:])
    for place, title in rest:
        if title.upper() == "END":
            break
        if _PAIR.fullmatch(title[:200]) or (title.startswith("!") and not figures):
            raise InputError(place, "A section needs a title, and a hole needs an outline before it")
        ring = []
        while (line := next(rest, None)) and line[1].upper() != "END":
            ring.append(_position(line, latitude_first=False))
        if not (line and ring):
            raise InputError(place, "The section is empty, or does not end in END")
        if title.startswith("!"):
            figures[-1].lines.append(ring)
        else:
            figures.append(Figure("area", [ring], in_degrees=True))
    if line := next(rest, None):
        raise InputError(line[0], "Nothing may follow the last END")
    return [Feature(label(lines[0][1], 180), figures)]
