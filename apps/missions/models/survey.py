from functools import cached_property

from django.db import models

from apps.core.models import Record, VerbatimJSONField
from apps.missions.models.mission import Mission
from uasrisk.geo.population.assessment import PopulationAssessment
from uasrisk.geo.volumes import Volumes


class Survey(Record):
    """A mission's volumes and the people in them, as the worker last worked them out."""

    mission = models.OneToOneField(Mission, models.PROTECT, related_name="+")
    inputs_sha256 = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=30)
    volumes = VerbatimJSONField()
    result = VerbatimJSONField()

    def __str__(self) -> str:
        return f"Survey of {self.mission.reference}"

    @cached_property
    def outlines(self) -> Volumes:
        return Volumes.model_validate(self.volumes)

    @cached_property
    def population(self) -> PopulationAssessment:
        return PopulationAssessment.model_validate(self.result["population"] | {"trace": []})
