"""What each MAVLink mission command does to the aircraft's path, after `common.xml` and `ardupilotmega.xml`."""

import math
from dataclasses import dataclass

from uasrisk.geo.geometry import Position
from uasrisk.geo.readers.findings import Height
from uasrisk.geo.shapes import HeightReference
from uasrisk.inputs import InputError

SEA_LEVEL_FRAME = 0
TAKE_OFF_FRAME = 3

WAYPOINT = 16
LOITER_FOR_TIME = 19
RETURN_HOME = 20
LAND = 21
CLIMB_ON_COURSE = 30
LOITER_TO_ALTITUDE = 31
FIGURE_OF_EIGHT = 35
ARC = 36
SPLINE = 82
VTOL_LAND = 85
JUMP = 177
SET_HOME = 179
LANDING_START = 189
SET_CURRENT = 224
TAG = 600
JUMP_TO_TAG = 601

_ORBIT = 34

TAKE_OFFS = {22, 84}
LANDINGS = {LAND, VTOL_LAND}
JUMPS = {JUMP, SET_CURRENT, JUMP_TO_TAG}
RETURN_MARKERS = {188, LANDING_START}
RADIUS_PARAMETER = {17: 2, 18: 2, LOITER_FOR_TIME: 2, LOITER_TO_ALTITUDE: 1, _ORBIT: 0, FIGURE_OF_EIGHT: 1}
"""The commands that circle, and which of its parameters gives each one's radius."""

_PAYLOAD_PLACE = 94
_CHANGE_ALTITUDE = 186
_GO_AROUND = 191
_REPOSITION = 192
_GUIDED = 92
_SPEED_CHANGES = {178, 43000}
_VERTICAL_SPEEDS = {2, 3}
"""In MAVLink's `SPEED_TYPE`."""

DESTINATIONS = {WAYPOINT, ARC, SPLINE, _PAYLOAD_PLACE, _REPOSITION, *TAKE_OFFS, *LANDINGS, *RADIUS_PARAMETER}
CLIMBS = {CLIMB_ON_COURSE, 113, _CHANGE_ALTITUDE, _GO_AROUND, 43001}
"""These change the height, and give no place for it."""

_UNBOUNDED = {
    **dict.fromkeys((23, 24), "gives metres from an origin that the file does not have"),
    **dict.fromkeys((25, 32, 33), "follows a moving target"),
    **dict.fromkeys((81, 30001), "lets the autopilot choose its own path"),
    83: "drifts under a balloon",
    **dict.fromkeys((_GUIDED, 4000, 4001), "hands control to another system"),
    **dict.fromkeys((176, 252, 262, 300), "takes the aircraft out of the mission"),
    190: "flies to whichever rally point is nearest",
    **dict.fromkeys((213, 42703, 43002), "steers a heading or an attitude, with no position"),
    **dict.fromkeys((42702, *range(31000, 31005)), "is flown by a script or by the maker's own rules"),
}
_STILL = {
    *(0, 80, 93, 95, 112, 114, 115, 159, 178, 260, 4501, 42600, 43000),
    *range(180, 186),
    187,
    *range(193, 213),
    *range(214, 224),
    *range(400, 600),
    *range(1000, 3002),
}
"""Waits, speeds, headings, cameras, gimbals, relays and payloads."""

_REFERENCES: dict[int, HeightReference] = {
    SEA_LEVEL_FRAME: "sea_level",
    5: "sea_level",
    TAKE_OFF_FRAME: "take_off",
    6: "take_off",
    10: "ground",
    11: "ground",
    2: "unknown",
}
_NOT_GIVEN = (2**31 - 1, (2**31 - 1) / 1e7)


@dataclass(frozen=True)
class Command:
    place: str
    """Where the file has it, for messages."""
    number: int | None
    """What a jump calls it."""
    command: int
    frame: int
    parameters: tuple[float, ...]
    """The command's own four, then latitude, longitude and altitude. NaN where the file gives none."""
    above_ground_m: float | None = None
    """The height that a planning program turned into this command's altitude."""

    @property
    def has_position(self) -> bool:
        return any(self.parameter(index) for index in (4, 5))

    @property
    def position(self) -> Position:
        self.reference()
        return Position.checked(lat=self.parameters[4], lon=self.parameters[5])

    def parameter(self, index: int) -> float:
        value = self.parameters[index]
        return 0 if math.isnan(value) or value in _NOT_GIVEN else value

    def reference(self, frame: int | None = None) -> HeightReference:
        if (frame := self.frame if frame is None else frame) not in _REFERENCES:
            raise InputError("", f"Frame {frame} does not give latitude and longitude")
        return _REFERENCES[frame]

    def heights(self) -> list[Height]:
        """Every height that it can take the aircraft to, an aborted landing included."""
        if self.command == _CHANGE_ALTITUDE:
            return [Height(self.reference(round(self.parameter(1))), self.parameter(0))]
        if self.command == _GO_AROUND:
            return [Height("take_off", self.parameter(0))] if self.parameter(0) else []
        reference, heights = self.reference(), []
        if self.parameter(6) or (self.has_position and self.parameters[6] == 0):
            heights.append(Height(reference, self.parameter(6)))
        if self.command == LAND and self.parameter(0) > 0:  # ArduPlane counts it from home in every frame.
            heights.append(Height("take_off", self.parameter(0)))
        if self.command == VTOL_LAND and self.parameter(2):
            heights.append(Height(reference, self.parameter(2)))
        if self.above_ground_m is not None:
            heights.append(Height("ground", self.above_ground_m))
        return heights

    def radius_m(self) -> float:
        """How far from its position, or from the legs that meet there, it lets the aircraft fly."""
        first, second, third = (abs(self.parameter(index)) for index in range(3))
        if self.command == WAYPOINT:
            return max(second, third)  # It turns early within the one, and passes by at the other.
        if self.command == FIGURE_OF_EIGHT:
            return max(first, 2 * second) if first else 2.5 * second
        if self.command in RADIUS_PARAMETER:
            return abs(self.parameter(RADIUS_PARAMETER[self.command]))
        return third if self.command == _REPOSITION else 0

    def speed_mps(self) -> float:
        """The speed through the air or over the ground that it commands. It is 0 or less if it commands none."""
        if self.command in _SPEED_CHANGES:
            return 0 if self.parameter(0) in _VERTICAL_SPEEDS else self.parameter(1)
        if self.command == _ORBIT:
            return abs(self.parameter(1))
        return self.parameter(0) if self.command == _REPOSITION else 0

    def check_still(self) -> bool:
        """Whether it is known to leave the path alone. Raises `InputError` if it may go where nothing says."""
        if self.command in _STILL or (self.command == _GUIDED and self.parameter(0) <= 0.5):
            return True
        if self.command in _UNBOUNDED or self.has_position or self.command < 95:
            cause = _UNBOUNDED.get(self.command, "is not known")
            raise InputError("", f"Command {self.command} {cause}, so its path cannot be worked out")
        return False
