"""Checked inputs: whatever is refused is refused by the name of its field."""

from collections.abc import Iterable
from typing import Annotated, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator
from pydantic_core import ErrorDetails

Share = Annotated[float, Field(ge=0, le=1)]
Probability = Annotated[float, Field(ge=1e-15, le=1)]
Density = Annotated[float, Field(ge=0, le=1e7)]
"""People per km². The upper limit is ten people on every square metre."""


class Problem(NamedTuple):
    field: str
    """A dotted path such as `aircraft.mtom_kg`; empty when the input as a whole is at fault."""
    reason: str

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}" if self.field else self.reason


class InputError(ValueError):
    """One or more values that a calculation refuses."""

    def __init__(self, field: str, reason: str, *more: Problem) -> None:
        super().__init__(field, reason, *more)
        self.problems = [Problem(field, reason), *more]

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        first, *more = problems
        return cls(*first, *more)

    def under(self, *path: str | int) -> Self:
        """The same problems, named from an enclosing object."""
        return self.of(Problem(_dotted(*path, field), reason) for field, reason in self.problems)


class Inputs(BaseModel):
    """Base of every calculation's input. Unknown fields, NaN and numbers given as text are refused."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True, strict=True)

    @field_validator("*")
    @classmethod
    def _without_negative_zero(cls, value: object) -> object:
        """It passes every "at least 0", and then turns a quotient into minus infinity."""
        return value + 0.0 if isinstance(value, float) else value

    @classmethod
    def parse(cls, data: object) -> Self:
        """Build from JSON-like data, or raise `InputError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.of(p for details in error.errors() for p in _problems(details)) from None


_PLAIN_REASONS = {
    "missing": "This field is required",
    "extra_forbidden": "This field is not known",
    "model_type": "Input should be an object with named fields",
}


def _problems(details: ErrorDetails) -> list[Problem]:
    path = [part for part in details["loc"] if part != "[key]"]
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause.under(*path).problems
    return [Problem(_dotted(*path), str(cause or _PLAIN_REASONS.get(details["type"], details["msg"])))]


def _dotted(*path: str | int) -> str:
    return ".".join(str(part) for part in path if part != "")
