"""The three named sets of constants for the one critical area formula."""

from typing import Literal, Self

import numpy as np
from pydantic import PositiveFloat, model_validator

from uasrisk.inputs import Share
from uasrisk.sora._choice import choose
from uasrisk.sora._data import Rising, load, require
from uasrisk.sora.glossary import Numbers, formula
from uasrisk.trace import Record

ParameterSetName = Literal["jarus", "easa", "casex"]


class RestitutionLine(Record):
    angles_deg: tuple[float, float]
    values: tuple[Share, Share]


class ObstacleRule(Record):
    factor: Share
    limit_m: PositiveFloat
    limit_included: bool


class FrontalAreas(Record):
    dimensions_m: Rising
    areas_m2: Rising

    @model_validator(mode="after")
    def _check(self) -> Self:
        require(len(self.dimensions_m) == len(self.areas_m2), "each dimension needs one area")
        return self


class ParameterSet(Record):
    title: str
    source: str
    friction: PositiveFloat
    restitution: RestitutionLine
    gravity_mps2: PositiveFloat
    no_slide_up_to_m: float
    small_end_disc_share: Share
    obstacles: ObstacleRule
    fireball_factor: PositiveFloat
    thermal_factor: PositiveFloat | None
    frontal_areas: FrontalAreas

    @formula
    def restitution_at(self, angle_deg: Numbers) -> Numbers:
        """The share of horizontal speed that survives the impact. Annex F eq. 51 in the `jarus` set."""
        (shallow_deg, steep_deg), (shallow, steep) = self.restitution.angles_deg, self.restitution.values
        return shallow + (steep - shallow) * (angle_deg - shallow_deg) / (steep_deg - shallow_deg)

    @formula
    def obstacle_factor_for(self, dimension_m: Numbers) -> Numbers:
        """The share of the area that is left once obstacles are allowed for. Annex F 1.8.2."""
        within = np.less_equal if self.obstacles.limit_included else np.less
        credited = (dimension_m > self.no_slide_up_to_m) & within(dimension_m, self.obstacles.limit_m)
        return np.where(credited, self.obstacles.factor, 1.0)

    @formula
    def end_disc_share_for(self, dimension_m: Numbers) -> Numbers:
        """How much of the disc that rounds the area's two ends is counted. Annex F 1.8.3; EASA eq. 3."""
        return np.where(dimension_m > self.no_slide_up_to_m, 1.0, self.small_end_disc_share)

    @formula
    def frontal_area_for(self, dimension_m: Numbers) -> Numbers:
        """A typical frontal area in m², interpolated, and held at the table's ends."""
        return np.interp(dimension_m, self.frontal_areas.dimensions_m, self.frontal_areas.areas_m2)


PARAMETER_SETS = load("parameter_sets", dict[ParameterSetName, ParameterSet])


def parameter_set(name: ParameterSetName) -> ParameterSet:
    return choose("parameters", name, PARAMETER_SETS)
