"""The risk to people who are overflown on a range (ARSP-02 Vol. IV Annex A)."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs, Probability, Share
from uasrisk.ranges.layout import Headcount, People, check_debris_area
from uasrisk.ranges.policy import CATEGORIES, Category, PolicyField, RangePolicy
from uasrisk.ranges.reliability import trace_rates
from uasrisk.trace import Record, Result, Trace

_BELOW = 1 - 1e-12
"""A1.4 asks for a risk below the limit. This keeps float error from passing one that equals it."""


class OverflightParachute(Inputs):
    failure_probability: Probability = Field(
        title="Chance that the parachute fails", description="Its failures divided by its recoveries."
    )
    not_clearing_probability: Share = Field(
        title="Chance of not getting clear",
        description="That a warned person fails to step away from an aircraft under its parachute.",
    )
    debris_area_m2: float = Field(
        ge=0.01, le=1e13, title="Debris area under the parachute", description="The ground that it strikes."
    )


class OverflightInputs(Inputs):
    unscheduled_recoveries: int = Field(
        ge=0,
        le=1_000_000,
        title="Unscheduled recoveries",
        description="The type's crashes and emergency descents.",
    )
    flight_hours_to_date: float = Field(
        ge=0, le=1e8, title="Flight hours to date", description="The hours in which they happened."
    )
    failure_rate_per_hour: float | None = Field(
        default=None,
        ge=1e-15,
        le=1000,
        title="Failure rate from analysis",
        description="Or the verified P_cat. Used only for a type with no flight hours.",
    )
    debris_area_m2: float = Field(
        ge=0.01,
        le=1e13,
        title="Debris area",
        description="The ground that wreckage covers in the worst crash.",
    )
    range_area_m2: float = Field(
        ge=1, le=1e13, title="Range area", description="The part of the range that the aircraft flies over."
    )
    planned_hours: float = Field(ge=0.001, le=1000, title="Planned hours", description="The flight's length.")
    people: Headcount | None = Field(
        default=None, title="People", description="Everyone on the range as one group. Give a limit with it."
    )
    limit: Probability | None = Field(
        default=None,
        title="Limit",
        description="The chance that anyone in that group is hit must be below this.",
    )
    people_by_category: People | None = Field(
        default=None,
        title="People by category",
        description="In place of one group. The policy gives their limits.",
    )
    parachute: OverflightParachute | None = Field(
        default=None,
        title="Parachute",
        description="Only if people on the range are briefed and warned of a descent.",
    )
    policy: PolicyField = RangePolicy()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_debris_area(self.debris_area_m2, self.range_area_m2)
        if self.parachute:
            check_debris_area(self.parachute.debris_area_m2, self.range_area_m2, "parachute.debris_area_m2")
        if self.flight_hours_to_date < 0.001 and (self.flight_hours_to_date or self.unscheduled_recoveries):
            raise InputError(
                "flight_hours_to_date", "A type that has flown needs at least 0.001 flight hours"
            )
        if not self.flight_hours_to_date and self.failure_rate_per_hour is None:
            raise InputError("failure_rate_per_hour", "A type with no flight hours needs this figure")
        if (self.people is None) == (self.people_by_category is None):
            raise InputError("people", "Give either people or people_by_category")
        if (self.people is None) != (self.limit is None):
            raise InputError("limit", "Give a limit with people. For categories, the policy sets the limits")
        return self


class GroupRisk(Record):
    category: Category | Literal["everyone"]
    title: str
    people: int
    individual_limit: float
    collective_limit: float
    p_hit: float
    max_people: int
    max_hours: float | None
    """`None` when the group is empty."""
    permitted: bool


class Exposure(Record):
    """The risks at one failure rate and with one way down."""

    individual_risk: float
    p_hit: float
    """Over everyone. It is the expected number hit, which never understates the chance of a hit."""
    max_hours: float | None
    permitted: bool
    groups: list[GroupRisk]


class OverflightRisk(Exposure, Result):
    rate_per_hour: float
    rate_upper_bound_per_hour: float | None
    max_people: int | None
    """`None` for people by category, where each of `groups` has its own."""
    at_upper_bound: Exposure | None
    without_parachute: Exposure | None


class _Group(NamedTuple):
    category: Category | Literal["everyone"]
    title: str
    people: int
    individual_limit: float
    collective_limit: float


def hit_share(debris_area_m2: float, range_area_m2: float, parachute: OverflightParachute | None) -> float:
    """The chance that one unscheduled recovery hits a given person: A1.3.2, or A1.5.2 f to h."""
    if parachute is None:
        return debris_area_m2 / range_area_m2
    under_parachute = parachute.not_clearing_probability * parachute.debris_area_m2
    return (under_parachute + parachute.failure_probability * debris_area_m2) / range_area_m2


def range_risk(inputs: OverflightInputs) -> OverflightRisk:
    trace = Trace()
    rate, bound = _rates(inputs, trace)
    judged = bound if bound and inputs.policy.judge_on_upper_bound else rate
    exposure = _exposure(inputs, judged, inputs.parachute, trace)
    at_bound = bare = None
    if bound:
        at_bound = _exposure(inputs, bound, inputs.parachute, trace, " at the rate's upper bound")
        if exposure.permitted and not at_bound.permitted:
            trace.note("The flight passes on the estimated rate, but not on its 95% upper bound.")
    if inputs.parachute:
        bare = _exposure(inputs, judged, None, trace, " without the parachute")
        trace.note("Credit for the parachute assumes that people are briefed, and are warned as it descends.")
    trace.note("People are taken to be spread evenly. Where they gather, one crash can hit many.")
    return OverflightRisk(
        **dict(exposure),
        rate_per_hour=rate,
        rate_upper_bound_per_hour=bound,
        max_people=None if inputs.people is None else exposure.groups[0].max_people,
        at_upper_bound=at_bound,
        without_parachute=bare,
        trace=trace.steps,
        notes=trace.notes,
    )


def _rates(inputs: OverflightInputs, trace: Trace) -> tuple[float, float | None]:
    if inputs.flight_hours_to_date or inputs.failure_rate_per_hour is None:
        if inputs.failure_rate_per_hour:
            trace.note("The type has flown, so its record is used and the rate from analysis is not.")
        return trace_rates(trace, inputs.unscheduled_recoveries, inputs.flight_hours_to_date)
    trace.note("The type has no flight hours. Its rate comes from analysis, and has no confidence bound.")
    rate = trace.step(
        "Rate of unscheduled recovery",
        inputs.failure_rate_per_hour,
        formula="as given, from analysis",
        source="ARSP-02 Vol. IV A1.3 note a",
        unit="per flight hour",
        rounding="up",
    )
    return rate, None


def _groups(inputs: OverflightInputs) -> list[_Group]:
    if people := inputs.people_by_category:
        policy = inputs.policy
        return [
            _Group(key, title, people.count(key), policy.individual_limit(key), policy.collective_limit(key))
            for key, title in CATEGORIES.items()
        ]
    assert inputs.people is not None and inputs.limit is not None  # noqa: S101, PT018
    return [_Group("everyone", "Everyone", inputs.people, inputs.limit, inputs.limit)]


def _exposure(
    inputs: OverflightInputs, rate: float, parachute: OverflightParachute | None, trace: Trace, case: str = ""
) -> Exposure:
    individual = trace.step(
        f"Individual risk{case}",
        rate * hit_share(inputs.debris_area_m2, inputs.range_area_m2, parachute) * inputs.planned_hours,
        {f"parachute_{name}": value for name, value in parachute or ()},
        formula="λ = rate × (P_nc × A_d1 + P_pf × A_d2) / A_r × n"
        if parachute
        else "λ = rate × A_d / A_r × n",
        source=f"ARSP-02 Vol. IV {'A1.5.2' if parachute else 'A1.3.4'}",
        unit="per flight",
        rounding="up",
        rate_per_hour=rate,
        debris_area_m2=inputs.debris_area_m2,
        range_area_m2=inputs.range_area_m2,
        planned_hours=inputs.planned_hours,
    )
    groups = [_judge(group, individual, inputs.planned_hours) for group in _groups(inputs)]
    for group in groups:
        _trace_group(trace, group, individual, inputs.planned_hours, case)
    return Exposure(
        individual_risk=individual,
        p_hit=individual * sum(group.people for group in groups),
        max_hours=min((group.max_hours for group in groups if group.max_hours is not None), default=None),
        permitted=all(group.permitted for group in groups),
        groups=groups,
    )


def _judge(group: _Group, individual: float, hours: float) -> GroupRisk:
    one_may_stay = individual <= group.individual_limit * _BELOW
    max_people = math.floor(group.collective_limit * _BELOW / individual) if one_may_stay else 0
    max_hours = None
    if group.people:
        allowed = min(group.individual_limit, group.collective_limit / group.people)
        max_hours = hours * allowed / individual * _BELOW**2
    return GroupRisk(
        **group._asdict(),
        p_hit=individual * group.people,
        max_people=max_people,
        max_hours=max_hours,
        permitted=group.people <= max_people,
    )


def _trace_group(trace: Trace, group: GroupRisk, individual: float, hours: float, case: str) -> None:
    given = {"individual_risk": individual, "people": group.people}
    trace.step(
        f"{group.title}: chance that anyone is hit{case}",
        group.p_hit,
        given,
        formula="P_hit = λ × N",
        source="ARSP-02 Vol. IV A1.3.7",
        unit="per flight",
        rounding="up",
    )
    if case:
        return
    given |= {"individual_limit": group.individual_limit, "collective_limit": group.collective_limit}
    source = "ARSP-02 Vol. IV A1.4"
    trace.step(
        f"{group.title}: most people",
        group.max_people,
        given,
        formula="greatest N with λ × N < collective limit; 0 unless λ < individual limit",
        source=source,
        rounding="down",
    )
    trace.step(
        f"{group.title}: longest flight",
        group.max_hours,
        given,
        formula="n × min(individual limit, collective limit / N) / λ",
        source=source,
        unit="h",
        rounding="down",
        planned_hours=hours,
    )
