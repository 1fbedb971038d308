"""The working behind a result: each step's formula, source clause, inputs and value."""

from collections.abc import Mapping
from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict

Value = bool | int | float | str | None
"""A number of `None` has no bound, such as the failure rate allowed over empty ground."""

Rounding = Literal["up", "down", "nearest"]

V = TypeVar("V", bound=Value)


class Record(BaseModel):
    """An immutable part of a result. NaN and infinity never leave the library as results."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Step(Record):
    label: str
    formula: str
    source: str
    inputs: dict[str, Value]
    """Units are in the names: `speed_mps`."""
    value: Value
    unit: str
    rounding: Rounding
    """The direction in which a displayed value stays on the safe side."""


class Result(Record):
    """Base of every calculator's result."""

    trace: list[Step]
    notes: list[str] = []
    """What a reader must know before relying on the result."""


class Trace:
    """Collects steps and notes while a calculation runs."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.notes: list[str] = []

    def step(
        self,
        label: str,
        value: V,
        named: Mapping[str, Value] | None = None,
        /,
        *,
        formula: str,
        source: str,
        unit: str = "",
        rounding: Rounding = "nearest",
        **inputs: Value,
    ) -> V:
        """Record a step and hand its value back. `named` holds inputs whose names are computed."""
        self.steps.append(
            Step(
                label=label,
                formula=formula,
                source=source,
                inputs={**(named or {}), **inputs},
                value=value,
                unit=unit,
                rounding=rounding,
            )
        )
        return value

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
