"""The DIAC's eleven domains, and what a correction matrix does to their scores."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

from uasrisk.checklist import total
from uasrisk.musra.checklists import DIAC

Propulsion = Literal["electric", "combustion", "hybrid"]

DOMAIN_TITLES = [section.title for section in DIAC.sections]
DOMAIN_MAXIMA = [11, 2, 7, 19, 3, 6, 15, 11, 5, 15, 6]
BLOCKS = {"10.sw": ("10.1", "10.2", "10.3"), "10.hw": ("10.4", "10.5", "10.6")}
"""Domain 10 is scored as these two blocks."""
SCORED_QUESTIONS = [
    number for number in DIAC.questions if not any(number in each for each in BLOCKS.values())
]
"""Those that have a score of their own."""

_FEED_SYSTEMS = {"combustion": ["7.5"], "electric": ["7.6"], "hybrid": ["7.5", "7.6"]}


def domain_scores(scores: Mapping[str, float], propulsion: Propulsion) -> list[float]:
    """Add question scores by domain. Of a hybrid's two feed systems, the weaker counts."""

    def under(prefix: str) -> float:
        return total(*(score for number, score in scores.items() if number.startswith(f"{prefix}.")))

    domains = [under(section.key) for section in DIAC.sections]
    domains[6] = total(domains[6], -under("7.5"), -under("7.6"), min(map(under, _FEED_SYSTEMS[propulsion])))
    return domains


def corrected(domains: Sequence[float], rows: Sequence[Sequence[float]]) -> list[float]:
    """Multiply by each row's factors. A negative score stays whole, or a correction would raise it."""
    return [
        total(score * math.prod(row[index] for row in rows)) if score > 0 else score
        for index, score in enumerate(domains)
    ]
