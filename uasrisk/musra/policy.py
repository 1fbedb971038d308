"""The values that MUSRA lets a nation choose."""

from functools import cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from uasrisk.inputs import InputError, Inputs, Probability, Share
from uasrisk.musra.checklists import MDAR, load
from uasrisk.musra.domains import SCORED_QUESTIONS

OperationalArea = Literal[
    "crew", "planning", "impact_containment", "procedures", "organisation", "external_services"
]
Mitigation = Literal[
    "exposure_time",
    "time_of_day",
    "corridor",
    "flight_plan",
    "danger_area",
    "u_space",
    "separation",
    "ats_coordination",
]
"""In the order of questions M.1 to M.8."""
FlightMode = Literal["vlos", "bvlos"]
Tcr = Annotated[int, Field(ge=1, le=4)]
Tec = Annotated[int, Field(ge=1, le=8)]
Points = Annotated[float, Field(ge=0, le=1000)]
DomainFactors = Annotated[list[Share], Field(min_length=11, max_length=11)]


class ArmsReduction(Inputs):
    initial_tcr: Tcr
    final_tcr: Annotated[int, Field(ge=2, le=3)]
    minimum: Annotated[Points, Field(gt=0)]


class MdarRoute(Inputs):
    tcr: Tcr
    flight_mode: FlightMode
    questions: Annotated[list[str], Field(min_length=1)]


class Policy(Inputs):
    """A field that is left out takes its default from `data/policy.yaml`."""

    p_kill: Probability
    design_matrix: Annotated[list[DomainFactors], Field(min_length=9, max_length=9)]
    design_matrix_provisional: bool
    mandatory_questions: list[str]
    operational_matrix: dict[OperationalArea, DomainFactors]
    tcr_by_tec: Annotated[list[Tcr], Field(min_length=8, max_length=8)]
    arms_maxima: dict[Mitigation, Points]
    arms_reductions: list[ArmsReduction]
    mdar_routes: list[MdarRoute]
    detection_percent: Annotated[float, Field(ge=0, le=100)]
    allows_hold_to_design: bool
    least_residual_factor: Annotated[float, Field(gt=0, le=1)]
    sheltered_share: Share
    adjacent_sheltered_share: Share

    def tcr(self, tec: int) -> int:
        return self.tcr_by_tec[tec - 1]

    def routes(self, tcr: int, flight_mode: FlightMode) -> list[list[str]]:
        """The sets of MDAR questions, of which one must hold in full."""
        return [r.questions for r in self.mdar_routes if (r.tcr, r.flight_mode) == (tcr, flight_mode)]

    @model_validator(mode="before")
    @classmethod
    def _fill_in_defaults(cls, data: Any) -> Any:
        return _defaults() | data if isinstance(data, dict) else data

    @model_validator(mode="after")
    def _leaves_no_case_without_a_rule(self) -> Self:
        for name, keys in (("operational_matrix", OperationalArea), ("arms_maxima", Mitigation)):
            if missing := set(get_args(keys)) - set(getattr(self, name)):
                raise InputError(name, f"These entries are missing: {', '.join(sorted(missing))}")
        if unknown := {n for route in self.mdar_routes for n in route.questions} - set(MDAR.questions):
            raise InputError("mdar_routes", f"These questions are not known: {', '.join(sorted(unknown))}")
        if unknown := set(self.mandatory_questions) - set(SCORED_QUESTIONS):
            reason = f"These questions have no score of their own: {', '.join(sorted(unknown))}"
            raise InputError("mandatory_questions", reason)
        if not all(self.routes(tcr, mode) for tcr in (2, 3) for mode in get_args(FlightMode)):
            raise InputError("mdar_routes", "TCR 2 and TCR 3 each need a route for both flight modes")
        if any(step.final_tcr >= step.initial_tcr for step in self.arms_reductions):
            raise InputError("arms_reductions", "A reduction must lead to a lower TCR")
        return self


@cache
def _defaults() -> dict[str, Any]:
    return load("policy")


DEFAULT_POLICY = Policy.parse({})


class UnderPolicy(Inputs):
    """Base of the inputs that a national policy bears on."""

    policy: Policy = Field(default_factory=lambda: DEFAULT_POLICY)
