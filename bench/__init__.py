"""Speed and memory targets, as ratios measured in one run. Each public module has a `measure()`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    name: str
    value: float
    at_least: float = float("-inf")
    at_most: float = float("inf")
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.at_least <= self.value <= self.at_most
