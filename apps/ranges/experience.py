"""A design's record in service: the totals of its flight logs, and what they say of its reliability."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.db.models import DecimalField, QuerySet, Sum
from django.db.models.functions import Cast

from apps.accounts.models import Organisation
from apps.ranges.models import Flight
from apps.verifications.data_sheet import DataSheet
from apps.verifications.models import Verification
from uasrisk.ranges.reliability import Reliability, ReliabilityInputs, assess_reliability

Totals = dict[str, Any]
"""Flight hours, unscheduled recoveries and parachute failures. Empty when nothing is logged."""


def totals_of(flights: QuerySet[Flight]) -> Totals:
    # A sum of floats depends on the order of the rows, which would make an assessment stale at random.
    sums = flights.aggregate(
        hours=Sum(Cast("flight_hours", DecimalField(max_digits=20, decimal_places=9))),
        recoveries=Sum("unscheduled_recoveries"),
        failures=Sum("parachute_failures"),
    )
    if sums["hours"] is None:
        return {}
    return {
        "flight_hours": float(sums["hours"]),
        "unscheduled_recoveries": sums["recoveries"],
        "parachute_failures": sums["failures"],
    }


def unit_log(unit: Organisation, verification: Verification) -> QuerySet[Flight]:
    return Flight.objects.filter(organisation=unit, configuration=verification.configuration_id)


def fleet_log(verification: Verification) -> QuerySet[Flight]:
    """Every unit's flights under this authority's verifications. Only their totals may be shown."""
    return Flight.objects.filter(
        configuration=verification.configuration_id, verification__authority=verification.authority_id
    )


@dataclass(frozen=True)
class ServiceRecord:
    verification: Verification
    totals: Totals
    unit: Organisation | None = None
    """`None` for the whole fleet."""

    @classmethod
    def of_unit(cls, unit: Organisation, verification: Verification) -> Self:
        return cls(verification, totals_of(unit_log(unit, verification)), unit)

    @classmethod
    def of_fleet(cls, verification: Verification) -> Self:
        return cls(verification, totals_of(fleet_log(verification)))

    @cached_property
    def verified_p_cat(self) -> float:
        return float(DataSheet.of(self.verification).envelope["p_cat"])

    @cached_property
    def reliability(self) -> Reliability | None:
        if not self.totals:
            return None
        against: dict[str, Any] = {
            "verified_p_cat": self.verified_p_cat,
            "policy": self.verification.policy.values.ranges,
        }
        # Many units' logs together may pass the bounds that the library sets on what one person types.
        return assess_reliability(ReliabilityInputs.model_construct(**self.totals, **against))

    @property
    def worse_than_verified(self) -> bool:
        return bool(self.reliability and self.reliability.worse_than_verified)
