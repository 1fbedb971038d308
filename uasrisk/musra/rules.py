"""The DIAC questions whose score is more than a sum of points (MUSRA C.1.1)."""

import math
from typing import Literal

from uasrisk.checklist import Answer

Assurance = Literal["adequate", "lower", "none"]
MassClass = Literal["under_4_kg", "under_25_kg", "under_150_kg", "heavy"]

BLOCK_BASE_AND_FACTOR = {"under_4_kg": (5.25, 0.3), "under_25_kg": (3.75, 0.5), "under_150_kg": (3.0, 0.6)}
"""Domain 10 under 150 kg: each block is base + factor × the sum of its questions."""


def mass_class(mtom_kg: float) -> MassClass:
    if mtom_kg < 4:
        return "under_4_kg"
    if mtom_kg < 25:
        return "under_25_kg"
    return "under_150_kg" if mtom_kg < 150 else "heavy"


def engine_reliability(answer: Answer) -> float:
    """Question 7.2."""
    rate = float(answer.get("rate", 1))
    if rate >= 0.1:
        return 0
    score = min(3, 3.75 * (1 + 1 / math.log10(rate)))
    return score / 2 if rate > 1e-3 else score


def assurance_score(answer: Answer) -> float:
    """Domain 10 from 150 kg on: the table of development assurance levels."""
    if assurance(answer) != "adequate" or answer["level"] == "service":
        return 0
    if _levels_short(answer) <= 0:
        return 7.5
    return 3.5 if answer.get("experience") else 2.5


def assurance(answer: Answer) -> Assurance:
    """Penalties 5 and 6: DAL C is adequate for catastrophic effects, and DAL D or long service for lesser ones."""
    if "effect" not in answer or answer.get("level", "none") == "none":
        return "none"
    return "adequate" if answer["level"] != "lower" and _levels_short(answer) <= 1 else "lower"


def _levels_short(answer: Answer) -> int:
    """How far the level falls below the one that earns the full score for this effect."""
    level = "d" if answer["level"] == "service" else str(answer["level"])
    return "bcd".index(level) - ("catastrophic", "hazardous", "major").index(str(answer["effect"]))
