"""Checked inputs: whatever is refused is refused by the name of its field."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, NamedTuple, Self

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
            faults = error.errors()
        # Many programs write every number with a fraction. Looking only after a refusal costs the rest nothing.
        mended = data
        for fault in faults:
            if fault["type"] == "int_type":
                mended = _with_whole_number(mended, fault["loc"])
        if mended is not data:
            return cls.parse(mended)
        raise InputError.of(problem for fault in faults for problem in _problems(fault))


def _with_whole_number(data: Any, path: Sequence[str | int]) -> Any:
    """A copy with 10 for the 10.0 at the end of the path, or the very same data if none is there."""
    if not path:
        return int(data) if isinstance(data, float) and data.is_integer() and abs(data) <= 2**53 else data
    try:
        member = data[path[0]]
    except (LookupError, TypeError):  # The step names a member of a union, and no part of the data.
        return _with_whole_number(data, path[1:])
    if (mended := _with_whole_number(member, path[1:])) is member or not isinstance(data, dict | list):
        return data
    copy: Any = data.copy()
    copy[path[0]] = mended
    return copy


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
