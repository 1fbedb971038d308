"""Where MUSRA and SORA differ on one mission."""

import math
from dataclasses import dataclass
from typing import Any

from uasrisk.display import show
from uasrisk.musra.scores import p_cat
from uasrisk.sora.assurance import SAIL_NUMERALS

Stored = dict[str, Any]


@dataclass(frozen=True)
class Difference:
    aspect: str
    musra: str
    sora: str
    remark: str = ""
    """Empty where the two agree, or cannot be set against each other."""


def compare(musra: Stored, sora_mission: Stored, sora_inputs: Stored) -> list[Difference]:
    sora, operation = sora_mission["sora"], sora_inputs["operation"]
    verdicts = [result["verdict"].replace("_", " ").capitalize() for result in (musra, sora_mission)]
    return [
        Difference("Verdict", verdicts[0], verdicts[1], "They disagree." * (verdicts[0] != verdicts[1])),
        _area(musra["impact_area_m2"], sora["critical_area_m2"]),
        _density(musra["density_per_km2"], operation["density_per_km2"]),
        _credit("Credit for shelter", musra["shelter_factor"], operation["mitigations"].get("m1a"), "M1(A)"),
        _credit(
            "Credit for a softer impact", musra["energy_reduction"], operation["mitigations"].get("m2"), "M2"
        ),
        Difference(
            "Air risk, before and after mitigation",
            f"Traffic Conflict Risk {musra['initial_tcr']}, then {musra['final_tcr']}, of 1 to 4",
            f"Air risk class {sora['initial_arc']}, then {sora['residual_arc']}, of a to d",
            _stricter(
                musra["final_tcr"], "abcd".index(sora["residual_arc"]) + 1, "rates the air risk higher"
            ),
        ),
        _reliability(musra["rdis"], sora["sail"]),
        Difference(
            "Containment needed",
            f"A score of {show(musra['rcs'], 'up')}, from the highest density nearby",
            f"{(sora['containment'] or 'not reached').replace('_', ' ').capitalize()}, from the mean density nearby",
        ),
    ]


def _stricter(musra: float, sora: float, finding: str) -> str:
    return "" if musra == sora else f"{'MUSRA' if musra > sora else 'SORA'} {finding}."


def _area(musra_m2: float, sora_m2: float) -> Difference:
    ratio = show(max(musra_m2, sora_m2) / min(musra_m2, sora_m2), digits=2)
    remark = _stricter(musra_m2, sora_m2, f"takes {ratio} times the area")
    return Difference(
        "Ground hit in a crash", f"{show(musra_m2, 'up')} m²", f"{show(sora_m2, 'up')} m²", remark
    )


def _density(musra: float, sora: float | None) -> Difference:
    aspect, counted = "People overflown", f"{show(musra, 'up')} per km²"
    if sora is None:
        return Difference(aspect, counted, "Controlled ground")
    return Difference(
        aspect, counted, f"{show(sora, 'up')} per km²", _stricter(musra, sora, "counts more people")
    )


def _credit(aspect: str, musra_share: float, sora_level: str | None, name: str) -> Difference:
    return Difference(
        aspect,
        f"{show(100 * musra_share, 'down', digits=2)}% less risk" if musra_share else "None",
        f"{name} at {sora_level} robustness" if sora_level else "None",
        _stricter(bool(musra_share), bool(sora_level), "alone gives this credit"),
    )


def _reliability(rdis: float, sail: int | None) -> Difference:
    """Annex F ties SAIL n to one loss of control in 10^n flight hours."""
    aspect, allowed = "Failures allowed per flight hour", p_cat(rdis)
    musra = f"{show(allowed, 'down', digits=2)} (a score of {show(rdis, 'up')})"
    if sail is None:
        return Difference(aspect, musra, "Outside SORA")
    sora = 10.0**-sail
    remark = (
        "" if math.isclose(allowed, sora) else _stricter(-allowed, -sora, "asks for a more reliable system")
    )
    return Difference(aspect, musra, f"{show(sora)} (SAIL {SAIL_NUMERALS[sail]})", remark)
