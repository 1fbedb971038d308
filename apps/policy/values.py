from typing import Annotated

from pydantic import Field

from uasrisk.inputs import Inputs
from uasrisk.musra.policy import DEFAULT_POLICY, Policy


class PolicyValues(Inputs):
    musra: Policy = Field(default_factory=lambda: DEFAULT_POLICY)
    verification_days: Annotated[int, Field(ge=1, le=3660)] = 730
    """The longest that a design verification may last."""
