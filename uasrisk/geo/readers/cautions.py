"""Where an autopilot flies otherwise than a MAVLink command says, or farther than the file can tell."""

from uasrisk.geo.readers import commands
from uasrisk.geo.readers.commands import Command
from uasrisk.geo.readers.findings import Findings

_WARNINGS = {
    commands.CLIMB_ON_COURSE: "{place} holds its course until it reaches {altitude:g} m, and the file does not "
    "say how far that is. Add the ground straight ahead.",
    commands.SET_HOME: "{place} moves home. Later returns go there, and later heights above home are counted "
    "from there.",
    commands.SPLINE: "The route is widened for its splines, which can also rise above their waypoints.",
    commands.RETURN_HOME: "A return climbs to the height that is set in the autopilot, which the file does not "
    "give. A plane then circles home at its own radius.",
    **dict.fromkeys(
        commands.RETURN_MARKERS,
        "A return or a failsafe can enter a landing sequence from anywhere. Those legs are not included.",
    ),
}
_PARACHUTE = 208
_RELEASE = 2


def add(item: Command, found: Findings, *, px4: bool) -> None:
    if warning := _WARNINGS.get(item.command):
        found.warn(warning.format(place=item.place, altitude=item.parameter(6)))
    if item.command in commands.DESTINATIONS and not item.has_position:
        found.note(f"{item.place} has no position (0, 0), so it happens wherever the aircraft already is.")
    # ArduPilot writes ±1 to give only the direction.
    if item.command in commands.RADIUS_PARAMETER and item.radius_m() <= 1:
        found.warn("Some loiters are at the aircraft's own radius. Allow for it in the route's width.")
    elif item.command == commands.LOITER_FOR_TIME and not px4:
        found.warn("ArduPlane flies a timed loiter at its own radius, whatever the file gives. Allow for it.")
    if item.command in commands.TAKE_OFFS and item.has_position and not px4:
        found.warn(
            "ArduPilot ignores a take-off's position. A copter climbs where it stands, and flies on from there. "
            "A plane climbs along its launch heading: add that ground."
        )
    if item.command == _PARACHUTE and item.parameter(0) == _RELEASE:
        found.warn(f"{item.place} opens a parachute. Add the ground over which the aircraft can drift.")
