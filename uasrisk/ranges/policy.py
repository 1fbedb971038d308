"""The limits that a nation sets for its ranges.

ARSP-02 Volume IV sets none (1.3), so every default here is Skycase's own choice.
"""

from typing import Annotated, Literal

from pydantic import Field

from uasrisk.inputs import Inputs, Probability

Category = Literal["service_personnel", "range_staff", "public"]

CATEGORIES: dict[Category, str] = {
    "service_personnel": "Service personnel",
    "range_staff": "Range staff",
    "public": "The public",
}

_OURS = "The default is Skycase's own choice: the source sets none."
_INDIVIDUAL = f"The chance that one given person is hit in a flight must be below this. {_OURS}"
_COLLECTIVE = f"The chance that anyone in the category is hit in a flight must be below this. {_OURS}"


class RangePolicy(Inputs):
    service_personnel_individual_limit: Probability = Field(
        default=1e-6, title="Service personnel: individual limit", description=_INDIVIDUAL
    )
    service_personnel_collective_limit: Probability = Field(
        default=1e-5, title="Service personnel: collective limit", description=_COLLECTIVE
    )
    range_staff_individual_limit: Probability = Field(
        default=1e-6, title="Range staff: individual limit", description=_INDIVIDUAL
    )
    range_staff_collective_limit: Probability = Field(
        default=1e-5, title="Range staff: collective limit", description=_COLLECTIVE
    )
    public_individual_limit: Probability = Field(
        default=1e-7, title="The public: individual limit", description=_INDIVIDUAL
    )
    public_collective_limit: Probability = Field(
        default=1e-6, title="The public: collective limit", description=_COLLECTIVE
    )
    judge_on_upper_bound: bool = Field(
        default=False,
        title="Judge on the upper bound",
        description=f"Decide overflight on the 95% upper bound of the failure rate, not its estimate. {_OURS}",
    )
    termination_failure_limit: Probability = Field(
        default=1e-4,
        title="Greatest chance that termination fails",
        description=f"A termination system that fails more often, each time it is used, earns no credit. {_OURS}",
    )
    significance: float = Field(
        default=0.05,
        gt=0,
        le=0.5,
        title="Significance of a reliability alert",
        description=f"Experience is worse than verified when luck explains it less often than this. {_OURS}",
    )
    contour_shares: list[Annotated[float, Field(ge=0.1, le=0.999999)]] = Field(
        default=[0.5, 0.9, 0.99, 0.999],
        min_length=1,
        max_length=8,
        title="Shares of impacts within the contours",
        description=f"The greatest share gives the probabilistic danger area. {_OURS}",
    )

    def individual_limit(self, category: Category) -> float:
        return float(getattr(self, f"{category}_individual_limit"))

    def collective_limit(self, category: Category) -> float:
        return float(getattr(self, f"{category}_collective_limit"))


PolicyField = Annotated[
    RangePolicy, Field(title="Policy", description="The nation's limits. Left out, Skycase's defaults apply.")
]
