"""A design's result as pages and the PDF show it: figures, envelope and the two charts."""

from dataclasses import dataclass
from typing import Any, Self

from apps.decisions.models import Assessment
from apps.verifications.scoring import Result, result_in
from uasrisk.musra.air import AIRSPACES
from uasrisk.musra.dis import CORRECTIONS


@dataclass(frozen=True)
class Bar:
    """A bar on a scale of 0 to 100."""

    label: str
    value: float
    start: float
    length: float
    style: str


@dataclass(frozen=True)
class Report:
    result: dict[str, Any]
    """As stored, so that a report on an old assessment never depends on today's engine."""

    @classmethod
    def of(cls, source: Assessment | Result) -> Self:
        return cls(result_in(source) if isinstance(source, Assessment) else source.model_dump())

    @property
    def domains(self) -> list[dict[str, Any]]:
        domains = self.result["score"]["domains"]
        scale = 100 / max(domain["maximum"] for domain in domains)
        return [
            domain
            | {f"{name}_length": max(0, domain[name]) * scale for name in ("maximum", "initial", "corrected")}
            for domain in domains
        ]

    @property
    def steps(self) -> list[Bar]:
        """From the initial score down to the DIS."""
        score = self.result["score"]
        level = score["initial_score"]
        bars = [Bar("Initial score", level, 0, max(0, level), "total")]

        def lose(label: str, points: float) -> None:
            nonlocal level
            top, level = max(0, level), level - points
            bars.append(Bar(label, -points, max(0, level), top - max(0, level), "loss"))

        if score["corrections"]:
            reasons = "; ".join(f"{number}, {CORRECTIONS[number].lower()}" for number in score["corrections"])
            lose(f"Corrections: {reasons}", level - score["corrected_score"])
        for penalty in score["penalties"]:
            lose(f"Penalty {penalty['number']}: {penalty['reason']}", penalty["points"])
        cap = min(score["caps"], key=lambda cap: cap["points"], default=None)
        if cap and cap["points"] < level:
            lose(f"Cap {cap['number']}: {cap['reason']}", level - cap["points"])
        return [*bars, Bar("Design and Integrity Score", score["dis"], 0, score["dis"], "final")]

    @property
    def airspaces(self) -> list[tuple[int, str, bool, bool]]:
        return airspaces(self.result["envelope"])


def airspaces(envelope: dict[str, Any]) -> list[tuple[int, str, bool, bool]]:
    """Each Traffic Encounter Category, and whether the design may fly in it and next to it."""
    return [
        (tec, text, tec in envelope["allowed_tecs"], tec in envelope["allowed_adjacent_tecs"])
        for tec, text in AIRSPACES.items()
    ]
