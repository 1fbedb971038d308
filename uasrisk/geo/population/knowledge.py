"""What a planner knows that the map does not: assemblies, corrections, and ground that it leaves out."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator
from shapely import MultiPolygon

from uasrisk.geo.earth import LocalPlane, widen
from uasrisk.geo.geometry import Drawn, DrawnArea, Geometry
from uasrisk.geo.shapes import Name
from uasrisk.inputs import Density, InputError, Inputs


def _not_blank(text: str) -> str:
    if not text.strip():
        raise InputError("", "Say what this value rests on")
    return text


Reason = Annotated[str, Field(max_length=4000), AfterValidator(_not_blank)]


class TypedDensity(Inputs):
    density_per_km2: Density
    reason: Reason


class Correction(TypedDensity):
    """Replaces the map within an area (SORA Annex F 3.2.1)."""

    name: Name = ""
    area: DrawnArea


class Assembly(Inputs):
    name: Name = ""
    geometry: Drawn
    radius_m: Annotated[float, Field(ge=0, le=10_000)] = 0
    """How far the crowd reaches beyond `geometry`, which may be a point or a parade's route."""
    people: Annotated[int, Field(ge=1, le=100_000_000)]

    @model_validator(mode="after")
    def _covers_ground(self) -> Self:
        if self.geometry.kind != "area" and self.radius_m < 1:
            raise InputError(
                "radius_m", "An assembly marked by a point or a line needs a radius of 1 m or more"
            )
        return self


def ground(geometry: Geometry, radius_m: float = 0) -> MultiPolygon:
    """The ground that a drawn geometry covers, cut at 180°."""
    drawn = geometry.to_shapely()
    plane = LocalPlane.around(drawn)
    return plane.unproject(widen(plane.project_whole(drawn), radius_m))
