"""Positions as people type them: decimal degrees, degrees with minutes and seconds, or MGRS."""

import re
import warnings

from mgrs import MGRS
from mgrs.core import MGRSError

from uasrisk.geo.geometry import MAX_POSITIONS, Position
from uasrisk.geo.text import naming
from uasrisk.inputs import InputError

MAX_LENGTH = 100

_MGRS = re.compile(r"(?:\d{1,2}[C-X]|[ABYZ])[A-Z]{2}(\d*)", re.ASCII)
_TOKEN = re.compile(r"[NSEW]|[+-]?\d+(?:\.\d+)?|[,;/]", re.ASCII)
_SEPARATORS = (",", ";", "/")
_UNIT_MARKS = re.compile(r"""[\s°º˚'′’‘´"″”“:]*""")
_UNREADABLE = (
    "Give latitude then longitude, such as 50.8467, 4.3525 or 50°50'48\"N 4°21'09\"E, "
    "or an MGRS reference such as 31U ES 95212 33658"
)


def parse_position(text: str) -> Position:
    """Read one position. Latitude comes first, unless hemisphere letters say otherwise."""
    if len(text) > MAX_LENGTH:
        raise InputError("", f"A position may be at most {MAX_LENGTH} characters long")
    text = text.strip().strip("()[]").upper().replace("−", "-").replace("–", "-")
    if reference := _MGRS.fullmatch("".join(text.split())):
        return _from_mgrs(reference[0], digits=len(reference[1]))
    first, second = _halves(_with_decimal_points(text))
    if {"E", "W"} & set(first) or {"N", "S"} & set(second):
        first, second = second, first
    return Position(lat=_angle(first, "Latitude", "NS", 90), lon=_angle(second, "Longitude", "EW", 180))


def parse_positions(text: str) -> list[Position]:
    """Read one position from each line that is not empty."""
    lines = text.removeprefix("\ufeff").splitlines()
    if len(lines) > MAX_POSITIONS:
        raise InputError("", f"At most {MAX_POSITIONS:,} lines can be read")
    positions = []
    for number, line in enumerate(lines, start=1):
        if line.strip():
            with naming(f"Line {number}"):
                positions.append(parse_position(line))
    return positions


def _from_mgrs(reference: str, digits: int) -> Position:
    if digits not in (6, 8, 10):
        raise InputError("", "An MGRS reference needs 6, 8 or 10 digits after its letters")
    try:
        # The library only warns of a square that lies outside its latitude band.
        with warnings.catch_warnings(action="error"):
            lat, lon = MGRS().toLatLon(reference)
    except (MGRSError, RuntimeWarning):
        raise InputError("", f"{reference} is no square of the MGRS grid. Check its letters") from None
    return Position.checked(lon, lat)


def _with_decimal_points(text: str) -> str:
    if "." in text:
        return text
    if re.fullmatch(r"[-+\d,]*\d,\d[-+\d,]*", text):
        raise InputError("", "A comma here could be a decimal mark. Put a space between the two angles")
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def _halves(text: str) -> tuple[list[str], list[str]]:
    """The numbers and the hemisphere letter of each of the two angles."""
    if not all(_UNIT_MARKS.fullmatch(between) for between in _TOKEN.split(text)):
        raise InputError("", _UNREADABLE)
    tokens: list[str] = _TOKEN.findall(text)
    separators = [index for index, token in enumerate(tokens) if token in _SEPARATORS]
    letters = [index for index, token in enumerate(tokens) if token.isalpha()]
    if len(separators) == 1:
        return tokens[: separators[0]], tokens[separators[0] + 1 :]
    if not separators and len(letters) == 2:
        cut = letters[1] if letters[0] == 0 else letters[0] + 1
        return tokens[:cut], tokens[cut:]
    degrees = [mark.start() for mark in re.finditer(r"[+-]?[\d.]+\s*[°º˚]", text)]
    if not separators and not letters and (len(tokens) == 2 or len(degrees) == 2):
        cut = 1 if len(tokens) == 2 else len(_TOKEN.findall(text[: degrees[1]]))
        return tokens[:cut], tokens[cut:]
    raise InputError("", _UNREADABLE)


def _angle(tokens: list[str], name: str, hemispheres: str, limit: int) -> float:
    letters = [token for token in tokens if token.isalpha()]
    numbers = [token for token in tokens if not token.isalpha()]
    if not 1 <= len(numbers) <= 3 or len(letters) > 1 or not set(letters) <= set(hemispheres):
        raise InputError("", _UNREADABLE)
    if letters and numbers[0][0] == "-":
        raise InputError("", f"{name} has both a minus sign and a hemisphere. Give one of them")
    # Aeronautical notices run the fields together: 505048N 0042109E.
    packed = re.fullmatch(rf"(\d{{{len(str(limit))}}})(\d\d(?:\.\d+)?)(\d\d(?:\.\d+)?)?", numbers[0])
    if packed and letters and len(numbers) == 1:
        numbers = [field for field in packed.groups() if field]
    if any("." in number for number in numbers[:-1]):
        raise InputError("", f"{name} has a fraction before its last number")
    if any(number[0] in "+-" or float(number) >= 60 for number in numbers[1:]):
        raise InputError("", f"{name} has minutes or seconds outside 0 to 59")
    angle = sum(abs(float(number)) / 60.0**place for place, number in enumerate(numbers))
    if angle > limit:
        raise InputError("", f"{name} {angle:g}° is beyond {limit}°")
    return -angle if numbers[0][0] == "-" or hemispheres[1] in letters else angle
