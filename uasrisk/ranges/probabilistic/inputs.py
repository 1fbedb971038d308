"""What a simulation varies. The sortie's figures are worst cases, and each spread says how far below they go."""

import hashlib
import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs, Share
from uasrisk.ranges.footprint import Way, ways_down
from uasrisk.ranges.sortie import MAX_WIND_MPS, Sortie

CHUNK_SAMPLES = 500_000

Arc = Annotated[float, Field(ge=0, le=180)]


class Spread(Inputs):
    """Each value is uniform over its spread, except position. The defaults keep the worst case, in any direction."""

    position_sd_m: float | None = Field(
        default=None,
        ge=0,
        le=10_000,
        title="Standard deviation of position",
        description="Of a normal error, east and north. Left out, a third of the greatest position error.",
    )
    heading_deg: Arc = Field(
        default=180,
        title="Turn after a failure",
        description="To either side of the route. 180 is any direction.",
    )
    reaction_time_s: float = Field(
        default=0,
        ge=0,
        le=600,
        title="Spread of reaction time",
        description="How much sooner a person may act.",
    )
    wind_mps: float = Field(
        default=0,
        ge=0,
        le=MAX_WIND_MPS,
        title="Spread of wind",
        description="How much lighter the wind may be.",
    )
    wind_from_deg: float = Field(
        default=0,
        ge=0,
        le=360,
        title="Wind direction",
        description="Where it blows from, clockwise from true north.",
    )
    wind_direction_deg: Arc = Field(
        default=180,
        title="Spread of wind direction",
        description="To either side of that. 180 is any direction.",
    )
    drag_share: float = Field(
        default=0,
        ge=0,
        le=0.9,
        title="Spread of drag",
        description="More or less than stated: 0.2 is 20% either way.",
    )
    endurance_share: Share = Field(
        default=0,
        title="Spread of fuel left",
        description="The share of the endurance that may already be used.",
    )


class Simulation(Inputs):
    sortie: Sortie = Field(title="Sortie", description="The same as for the deterministic area.")
    spread: Spread = Field(
        default=Spread(), title="Spread", description="How one failure differs from the next."
    )
    way_shares: dict[Way, Share] | None = Field(
        default=None,
        title="Shares of the ways down",
        description="How terminated flights end. They add up to 1. Left out, each way is as likely as another.",
    )
    samples: int = Field(
        default=1_000_000,
        ge=1000,
        le=100_000_000,
        title="Samples",
        description="How many failures to simulate.",
    )
    seed: int = Field(
        default=0, ge=0, lt=2**53, title="Seed", description="The same seed gives the same result."
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        sortie, system = self.sortie, self.sortie.termination
        if self.spread.wind_mps > sortie.wind_mps:
            raise InputError("spread.wind_mps", "The spread cannot be more than the sortie's wind")
        if self.spread.reaction_time_s > (system.reaction_time_s if system else 0):
            raise InputError("spread.reaction_time_s", "The spread cannot be more than the reaction time")
        if self.spread.heading_deg < 180 and sortie.flight.kind != "route":
            raise InputError(
                "spread.heading_deg", "Only a route has a heading. Use 180 for an area or a point"
            )
        if self.way_shares is not None:
            possible = ways_down(sortie.aircraft, may_glide=not system or system.may_glide(sortie.height_m))
            if set(self.way_shares) != set(possible):
                raise InputError(
                    "way_shares", f"Give a share for each of these, and no other: {', '.join(possible)}"
                )
            if not math.isclose(sum(self.way_shares.values()), 1):
                raise InputError("way_shares", "The shares must add up to 1")
        return self

    @property
    def chunk_count(self) -> int:
        """It depends on `samples` alone, so the result never depends on the number of workers."""
        return math.ceil(self.samples / CHUNK_SAMPLES)

    @property
    def fingerprint(self) -> str:
        # A database may hand back a mapping in another order, which must not make it another simulation.
        shares = sorted((self.way_shares or {}).items())
        return hashlib.sha256(f"{self.model_dump_json(exclude={'way_shares'})}{shares}".encode()).hexdigest()
