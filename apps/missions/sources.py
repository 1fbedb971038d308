"""The sources that missions bring to the basis, and a mission as the source of its own clearances and copies."""

from dataclasses import dataclass
from typing import Any

from apps.accounts.models import Organisation
from apps.cases.basis import Change, Effect, Fact, Source
from apps.designs.models import AircraftType
from apps.maps import selectors as maps
from apps.maps.models import Dataset
from apps.missions.models import Mission
from apps.missions.workflow import CALLED_OFF
from apps.verifications.sources import OWNER, OwnDesign


@dataclass
class FlownDesign(OwnDesign):
    def facts(self) -> dict[str, Fact]:
        known = super().facts()
        descents = [
            known[n].value for n in ("reduced_impact_speed_mps", "parachute_min_sink_rate_mps") if n in known
        ]
        if descents:
            known["slowest_descent_mps"] = Fact(min(descents), OWNER)
        if known["type"].value == AircraftType.FIXED_WING:
            # With no least speed, the cruise speed is the only one at which it is known to fly.
            known["least_speed_mps"] = known.get("min_speed_mps", known["cruise_speed_mps"])
        return known


@dataclass
class Population(Source):
    dataset: Dataset
    user: Organisation
    """The unit or the host authority whose case rests on it."""
    name = "population"

    def watches(self) -> list[Any]:
        return [self.dataset.pk]

    def fault(self) -> Change | None:
        if not maps.usable_by(self.user).filter(pk=self.dataset.pk).exists():
            return Change(
                Effect.FLAGGED, f"The dataset {self.dataset} is withdrawn, or not open to this unit."
            )
        if (designated := maps.designated(self.user.nation)) and designated != self.dataset:
            return Change(Effect.FLAGGED, f"The national policy designates the dataset {designated}.")
        return None

    def fingerprint(self) -> str:
        return self.dataset.sha256

    def change_from(self, then: str) -> Change:
        return Change(Effect.FLAGGED, "The population data has changed.")


@dataclass
class ParentMission(Source):
    """A subclass says which of the mission's facts its case took, as its fingerprint."""

    mission: Mission
    name = "mission"

    def watches(self) -> list[Any]:
        return [self.mission.pk]

    def fault(self) -> Change | None:
        if self.mission.status in CALLED_OFF:
            return Change(Effect.INVALID, f"The mission is {self.mission.status}.")
        return None

    def change_from(self, then: Any) -> Change | None:
        return Change(Effect.FLAGGED, "The mission has changed.")
