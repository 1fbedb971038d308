"""QGroundControl's `.plan`: simple items, surveys, scans, landing patterns, fences and rally points."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import AliasChoices, ConfigDict, Field
from pydantic.alias_generators import to_camel

from uasrisk.geo.earth import LocalPlane
from uasrisk.geo.geometry import Position
from uasrisk.geo.readers import mavlink
from uasrisk.geo.readers.findings import Findings, Height, make_shape, path
from uasrisk.geo.shapes import Shape
from uasrisk.geo.text import label, naming
from uasrisk.inputs import InputError, Inputs

_Coordinate = Annotated[list[float], Field(min_length=2, max_length=3)]
"""Latitude, longitude and perhaps altitude."""


class _Part(Inputs):
    model_config = ConfigDict(extra="ignore", alias_generator=to_camel, strict=False)


class _SimpleItem(_Part):
    command: int
    frame: int
    params: list[float | None]
    coordinate: list[float | None] = []
    """Early versions keep the last three parameters here."""
    do_jump_id: int | None = None


class _Transects(_Part):
    items: list[dict[str, Any]] = Field(alias="Items", min_length=1)


class _Survey(_Part):
    transects: _Transects = Field(alias="TransectStyleComplexItem")


class _Camera(_Part):
    distance_m: float = Field(alias="DistanceToSurface", ge=0, le=100_000)


class _StructureScan(_Part):
    polygon: list[_Coordinate]
    camera: _Camera = Field(alias="CameraCalc")
    entrance_m: float = Field(0, validation_alias=AliasChoices("EntranceAltitude", "Altitude"))
    bottom_m: float = Field(0, alias="ScanBottomAlt")
    top_m: float = Field(0, alias="StructureHeight")


class _Landing(_Part):
    approach: _Coordinate = Field(
        validation_alias=AliasChoices("landingApproachCoordinate", "loiterCoordinate")
    )
    land_coordinate: _Coordinate
    loiter_radius: float = 0
    altitudes_are_relative: bool = True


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


class _RallyPoints(_Part):
    points: list[_Coordinate] = []


class _Mission(_Part):
    items: list[dict[str, Any]]
    planned_home_position: Annotated[list[float | None], Field(min_length=2)] | None = None


class _Plan(_Part):
    mission: _Mission
    geo_fence: _Fences = _Fences()
    rally_points: _RallyPoints = _RallyPoints()


def read(data: dict[str, Any], found: Findings) -> None:
    plan = _Plan.parse(data)
    lat, lon, *_ = plan.mission.planned_home_position or (None, None)
    if lat is not None and lon is not None and (lat or lon):
        with naming("plannedHomePosition"):
            found.home = Position.checked(lon, lat)
    items: list[mavlink.Command | Shape] = []
    for index, item in enumerate(plan.mission.items, start=1):
        with naming(place := f"Item {index}"):
            items += _expand(item, place, found)
    mavlink.follow(items, found)
    for index, fence in enumerate(plan.geo_fence.polygons + plan.geo_fence.circles, start=1):
        found.add(_fence(fence, f"{'Inclusion' if fence.inclusion else 'Exclusion'} fence {index}"))
        found.note("Fences are shown but are no part of the flight until they are given a role.")
    for index, point in enumerate(plan.rally_points.points, start=1):
        found.add(
            make_shape(f"Rally point {index}", {"type": "Point", "coordinates": point[1::-1]}, role=None)
        )
        found.note("The aircraft may divert to a rally point from anywhere. Those legs are not included.")


def _expand(item: dict[str, Any], place: str, found: Findings) -> Iterator[mavlink.Command | Shape]:
    match str(item.get("complexItemType", "")).lower():
        case "":
            simple = _SimpleItem.parse(item)
            parameters = tuple(math.nan if p is None else p for p in simple.params + simple.coordinate)[:7]
            if len(parameters) < 7:
                raise InputError("params", "A command needs seven parameters")
            yield mavlink.Command(place, simple.do_jump_id, simple.command, simple.frame, parameters)
        case "survey" | "corridorscan":
            for nested in _Survey.parse(item).transects.items:
                yield from _expand(nested, place, found)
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


def _structure_scan(scan: _StructureScan, name: str) -> Shape:
    heights = [Height("take_off", height) for height in (scan.entrance_m, scan.bottom_m, scan.top_m)]
    outline = _polygon(scan.polygon)
    structure = make_shape(name, outline).geometry.to_shapely()
    walls = LocalPlane.around(structure).project(structure)
    # The aircraft keeps its distance from each wall, so it turns farther out than that at a corner.
    flown = walls.buffer(scan.camera.distance_m, join_style="mitre", mitre_limit=1000)
    margin_m = max(scan.camera.distance_m, flown.hausdorff_distance(walls))
    return make_shape(name, outline, heights, margin_m=margin_m)


def _landing(landing: _Landing, place: str) -> Iterator[mavlink.Command]:
    frame = mavlink.TAKE_OFF_FRAME if landing.altitudes_are_relative else mavlink.SEA_LEVEL_FRAME
    for command, radius_m, coordinate in (
        (mavlink.LOITER_TO_ALTITUDE, landing.loiter_radius, landing.approach),
        (mavlink.LAND, 0, landing.land_coordinate),
    ):
        yield mavlink.Command(place, None, command, frame, (0, radius_m, 0, 0, *coordinate, 0)[:7])


def _fence(fence: _Fence, name: str) -> Shape:
    if fence.circle is None:
        return make_shape(name, _polygon(fence.polygon), role=None)
    centre = Position(lat=fence.circle.center[0], lon=fence.circle.center[1])
    return make_shape(name, path([centre]), role=None, margin_m=fence.circle.radius)


def _polygon(corners: list[list[float]]) -> dict[str, Any]:
    return {"type": "Polygon", "coordinates": [[corner[1::-1] for corner in corners]]}
