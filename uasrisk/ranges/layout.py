"""A range: its boundary, buffer zone, ceiling and sites, and the people on it."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import shapely
from pydantic import Field, model_validator
from shapely import Point
from shapely.geometry.base import BaseGeometry

from uasrisk.display import show
from uasrisk.geo import earth
from uasrisk.geo.geometry import DrawnArea, Geometry
from uasrisk.inputs import InputError, Inputs, Problem
from uasrisk.ranges.policy import Category

Use = Literal["launch", "recovery"]
Headcount = Annotated[int, Field(ge=0, le=10_000_000)]

_SLIVER_M2 = 0.01


class People(Inputs):
    """Every count must be given, so that nobody is left out by oversight."""

    service_personnel: Headcount = Field(
        title="Service personnel", description="Troops who train on the range during the flight."
    )
    range_staff: Headcount = Field(title="Range staff", description="People who work on the range.")
    public: Headcount = Field(title="The public", description="Everyone else who may be on the range.")

    def count(self, category: Category) -> int:
        return int(getattr(self, category))


class Site(Inputs):
    name: str = Field(min_length=1, max_length=200, title="Name", description="What the range calls it.")
    use: Literal["launch", "recovery", "both"] = Field(
        default="both",
        title="Use",
        description="Whether aircraft are launched here, recovered here, or both.",
    )
    latitude_deg: float = Field(ge=-90, le=90, title="Latitude", description="WGS 84, north positive.")
    longitude_deg: float = Field(ge=-180, le=180, title="Longitude", description="WGS 84, east positive.")

    @property
    def point(self) -> Point:
        return Point(self.longitude_deg, self.latitude_deg)


@dataclass(frozen=True)
class Ground:
    """A range on its own local plane, in metres."""

    plane: earth.LocalPlane
    area: BaseGeometry

    @classmethod
    def within(cls, boundary: Geometry) -> Self:
        outline = boundary.to_shapely()
        plane = earth.LocalPlane.around(outline)
        return cls(plane, plane.project_whole(outline))

    def drawn_in(self, width_m: float) -> BaseGeometry:
        """The ground at least this far inside the boundary. It errs inwards only."""
        if width_m >= earth.MAX_REACH_M:
            return shapely.Polygon()
        return self.area - earth.widen(self.area.boundary, width_m) if width_m else self.area

    def depth_m(self, geometry: BaseGeometry) -> float | None:
        """How far inside the boundary a geometry stays, or `None` if it does not."""
        if not self.area.covers(geometry):
            return None
        return geometry.distance(self.area.boundary) / earth.stretch(self.area)

    def area_km2(self, area: BaseGeometry) -> float:
        return earth.area_km2(self.plane.unproject(area))

    def outline(self, area: BaseGeometry) -> Geometry | None:
        """An area of the plane as GeoJSON, or `None` if it is empty."""
        pieces = [piece for piece in earth.polygons(area) if piece.area > _SLIVER_M2]
        return Geometry.of(self.plane.unproject(shapely.MultiPolygon(pieces))) if pieces else None


class Range(Inputs):
    boundary: DrawnArea = Field(
        title="Boundary", description="The edge of the range, as a GeoJSON polygon. A hole is not range."
    )
    buffer_m: float = Field(
        ge=0,
        le=100_000,
        title="Buffer zone",
        description="A margin inside the boundary that no danger area may enter.",
    )
    ceiling_m: float = Field(
        gt=0, le=30_000, title="Ceiling", description="The top of the range's airspace, above the ground."
    )
    sites: list[Site] = Field(
        default=[], max_length=100, title="Sites", description="Launch and recovery sites."
    )
    people: People | None = Field(default=None, title="People", description="Who is usually on the range.")

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        ground = self.ground()
        problems = []
        if ground.drawn_in(self.buffer_m).is_empty:
            problems.append(Problem("buffer_m", "A buffer zone this wide leaves nothing of the range"))
        names = [site.name for site in self.sites]
        for index, site in enumerate(self.sites):
            if ground.depth_m(ground.plane.project(site.point)) is None:
                problems.append(Problem(f"sites.{index}", f"The site “{site.name}” is outside the range"))
            if site.name in names[:index]:
                problems.append(Problem(f"sites.{index}.name", f"Two sites are called “{site.name}”"))
        if problems:
            raise InputError.of(problems)
        return self

    @property
    def area_m2(self) -> float:
        ground = self.ground()
        return ground.area_km2(ground.area) * 1e6

    def ground(self) -> Ground:
        return Ground.within(self.boundary)

    def site(self, name: str, use: Use) -> Site:
        """Raises `InputError` when the range has no such site for this use."""
        usable = {site.name: site for site in self.sites if site.use in (use, "both")}
        if name not in usable:
            raise InputError("site", f"The range has no {use} site called “{name}”")
        return usable[name]


def check_debris_area(debris_area_m2: float, range_area_m2: float, field: str = "debris_area_m2") -> None:
    """ARSP-02 Vol. IV A1.3.2. Raises `InputError`."""
    if debris_area_m2 >= range_area_m2:
        raise InputError(
            field,
            f"The debris area ({show(debris_area_m2)} m²) must be smaller than the range ({show(range_area_m2)} m²)",
        )
