"""QGroundControl's `.plan`: simple items, surveys, scans, landing patterns, fences and rally points."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

from pydantic import AliasChoices, ConfigDict, Field
from pydantic.alias_generators import to_camel

from uasrisk.geo.earth import LocalPlane
from uasrisk.geo.geometry import Position
from uasrisk.geo.readers import commands, fences, mavlink
from uasrisk.geo.readers.commands import Command
from uasrisk.geo.readers.findings import Findings, Height, make_shape
from uasrisk.geo.shapes import HeightReference, Shape
from uasrisk.inputs import InputError, Inputs
from uasrisk.text import label, naming

_Coordinate = Annotated[list[float], Field(min_length=2, max_length=3)]
"""Latitude, longitude and perhaps altitude."""
_PX4 = 12
"""In MAVLink's `MAV_AUTOPILOT`."""
_CALCULATED_ABOVE_TERRAIN = 3
"""The altitude mode in which QGroundControl turns a height above ground into one above sea level."""


class _Part(Inputs):
    model_config = ConfigDict(extra="ignore", alias_generator=to_camel, strict=False)


class _SimpleItem(_Part):
    command: int
    frame: int
    params: list[float | None]
    coordinate: list[float | None] = []
    """Early versions keep the last three parameters here."""
    do_jump_id: int | None = None
    altitude_mode: int | None = Field(None, alias="AltitudeMode")
    altitude_m: float | None = Field(None, alias="Altitude")


class _Camera(_Part):
    distance_m: float = Field(alias="DistanceToSurface", ge=0, le=100_000)
    layer_m: float = Field(0, alias="AdjustedFootprintFrontal")
    altitude_mode: int | None = Field(None, alias="DistanceMode")


class _Transects(_Part):
    items: list[dict[str, Any]] = Field(alias="Items", min_length=1)
    camera: _Camera | None = Field(None, alias="CameraCalc")
    follow_terrain: bool = Field(False, alias="FollowTerrain")

    @property
    def above_ground_m(self) -> float | None:
        if self.camera and (self.follow_terrain or self.camera.altitude_mode == _CALCULATED_ABOVE_TERRAIN):
            return self.camera.distance_m
        return None


class _Survey(_Part):
    transects: _Transects = Field(alias="TransectStyleComplexItem")


class _StructureScan(_Part):
    polygon: list[_Coordinate]
    camera: _Camera = Field(alias="CameraCalc")
    entrance_m: float = Field(0, alias="EntranceAltitude")
    bottom_m: float = Field(0, alias="ScanBottomAlt")
    base_m: float | None = Field(None, alias="Altitude")
    """Before version 3, the foot of the first layer."""
    height_m: float = Field(0, alias="StructureHeight")
    layers: float = Field(0, alias="Layers")
    start_from_top: bool = Field(False, alias="StartFromTop")
    altitude_relative: bool = True

    @property
    def top_m(self) -> float:
        """Each layer is flown at the middle of the camera's footprint, so the last can be above the structure."""
        climb_m = (self.layers - 0.5) * self.camera.layer_m if self.layers and self.camera.layer_m else None
        if self.base_m is not None:
            return self.base_m + (self.height_m if climb_m is None else climb_m)
        last_m = self.bottom_m + (0 if self.start_from_top else climb_m or 0)
        return max(self.entrance_m, self.height_m, last_m)


class _Landing(_Part):
    approach: _Coordinate = Field(
        validation_alias=AliasChoices("landingApproachCoordinate", "loiterCoordinate")
    )
    land_coordinate: _Coordinate
    loiter_radius: float = 0
    use_loiter_to_alt: bool = True
    altitudes_are_relative: bool = True
    loiter_altitude_relative: bool = True
    land_altitude_relative: bool = True
    """Version 1 has these two in place of the one."""


class _Circle(_Part):
    center: _Coordinate
    radius: float


class _Fence(_Part):
    inclusion: bool = True
    polygon: list[_Coordinate] = []
    circle: _Circle | None = None


class _Fences(_Part):
    polygons: list[_Fence] = []
    circles: list[_Fence] = []
    polygon: list[_Coordinate] = []
    """The only fence of version 1."""
    breach_return: _Coordinate | None = None


class _RallyPoints(_Part):
    points: list[_Coordinate] = []


class _Mission(_Part):
    firmware_type: int | None = None
    items: list[dict[str, Any]]
    planned_home_position: Annotated[list[float | None], Field(min_length=2)] | None = None


class _Plan(_Part):
    mission: _Mission
    geo_fence: _Fences = _Fences()
    rally_points: _RallyPoints = _RallyPoints()


def read(data: dict[str, Any], found: Findings) -> None:
    plan = _Plan.parse(data)
    lat, lon, *elevation_m = plan.mission.planned_home_position or (None, None)
    if lat is not None and lon is not None and (lat or lon):
        with naming("plannedHomePosition"):
            found.home = Position.checked(lon, lat)
        if elevation_m and elevation_m[0] is not None:
            found.home_elevation = Height("sea_level", elevation_m[0])
    items: list[Command | Shape] = []
    for index, item in enumerate(plan.mission.items, start=1):
        with naming(place := f"Item {index}"):
            items += _expand(item, place, found)
    mavlink.follow(items, found, px4=plan.mission.firmware_type == _PX4)
    _add_fences(plan.geo_fence, found)
    refuges = {f"Rally point {index}": point for index, point in enumerate(plan.rally_points.points, start=1)}
    for name, point in (refuges | {"Fence return point": plan.geo_fence.breach_return or []}).items():
        if point:
            with found.leaving_out(name):
                heights = [Height("take_off", height) for height in point[2:]]
                fences.add_refuge(name, _position(point), heights, found)


def _add_fences(all_fences: _Fences, found: Findings) -> None:
    old = [_Fence(polygon=all_fences.polygon)] if all_fences.polygon else []
    for index, fence in enumerate(old + all_fences.polygons + all_fences.circles, start=1):
        with found.leaving_out(name := fences.name(fence.inclusion, index)):
            if fence.circle:
                fences.add_circle(name, _position(fence.circle.center), fence.circle.radius, found)
            else:
                fences.add_polygon(name, list(map(_position, fence.polygon)), found)


def _expand(item: dict[str, Any], place: str, found: Findings) -> Iterator[Command | Shape]:
    match str(item.get("complexItemType", "")).lower():
        case "":
            yield _command(_SimpleItem.parse(item), place)
        case "survey" | "corridorscan":
            if "TransectStyleComplexItem" not in item:
                raise InputError(
                    "", "This survey was saved without its waypoints. Save it with a later QGroundControl"
                )
            transects = _Survey.parse(item).transects
            for nested in transects.items:
                yield replace(
                    _command(_SimpleItem.parse(nested), place), above_ground_m=transects.above_ground_m
                )
            found.note(f"{place} is read as the lines that it flies, with their turns, not as its outline.")
        case "structurescan":
            scan = _structure_scan(_StructureScan.parse(item), f"Structure scan ({place.lower()})")
            found.note(
                f"{place} flies up to {scan.margin_m:.0f} m outside its structure. The volumes add that."
            )
            yield scan
        case "fwlandingpattern" | "vtollandingpattern":
            yield from _landing(_Landing.parse(item), place)
        case other:
            raise InputError(
                "complexItemType", f"The path of a “{label(other, 40)}” item cannot be worked out"
            )


def _command(item: _SimpleItem, place: str) -> Command:
    given = item.params if any(item.params[4:6]) or not item.coordinate else item.params[:4] + item.coordinate
    if len(given) < 7:
        raise InputError("params", "A command needs seven parameters")
    parameters = tuple(math.nan if parameter is None else parameter for parameter in given[:7])
    above_ground_m = item.altitude_m if item.altitude_mode == _CALCULATED_ABOVE_TERRAIN else None
    return Command(place, item.do_jump_id, item.command, item.frame, parameters, above_ground_m)


def _structure_scan(scan: _StructureScan, name: str) -> Shape:
    reference: HeightReference = "take_off" if scan.altitude_relative else "sea_level"
    outline = {"type": "Polygon", "coordinates": [[corner[1::-1] for corner in scan.polygon]]}
    structure = make_shape(name, outline).geometry.to_shapely()
    walls = LocalPlane.around(structure).project(structure)
    # The aircraft keeps its distance from each wall, so it turns farther out than that at a corner.
    flown = walls.buffer(scan.camera.distance_m, join_style="mitre", mitre_limit=1000)
    margin_m = max(scan.camera.distance_m, flown.hausdorff_distance(walls))
    return make_shape(name, outline, [Height(reference, scan.top_m)], margin_m=margin_m)


def _landing(landing: _Landing, place: str) -> Iterator[Command]:
    approach = commands.LOITER_TO_ALTITUDE if landing.use_loiter_to_alt else commands.WAYPOINT
    for command, radius_m, coordinate, is_relative in (
        (commands.LANDING_START, 0, [0.0, 0.0], True),
        (
            approach,
            landing.loiter_radius * landing.use_loiter_to_alt,
            landing.approach,
            landing.loiter_altitude_relative,
        ),
        (commands.LAND, 0, landing.land_coordinate, landing.land_altitude_relative),
    ):
        frame = (
            commands.TAKE_OFF_FRAME
            if is_relative and landing.altitudes_are_relative
            else commands.SEA_LEVEL_FRAME
        )
        yield Command(place, None, command, frame, (0, radius_m, 0, 0, *coordinate, 0)[:7])


def _position(coordinate: list[float]) -> Position:
    return Position.checked(lat=coordinate[0], lon=coordinate[1])
