"""The earlier engines that were released, and what holds within every result that each of them gave.

A later engine cannot repeat their arithmetic, but it can see that a verdict follows from its own figures, and a figure
from its own working. These rules describe what was released, so they never change, and use nothing of today's engine.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

from uasrisk.differences import Data, agree

Rules = Callable[[Data, Data], Mapping[str, bool]]
"""From a result's inputs and the result: by field, whether it follows from the rest."""


def _worked(result: Data, label: str, value: object) -> bool:
    return any(step["label"].startswith(label) and agree(step["value"], value) for step in result["trace"])


def _rates(rates: Data, dis: float, cs: float) -> dict[str, bool]:
    """MUSRA equations 1 and 2."""
    p_cat = 0.1 * math.exp(-0.069 * dis)
    return {"p_cat": agree(rates["p_cat"], p_cat), "p_exit": agree(rates["p_exit"], p_cat / 10**cs)}


def _verdict(result: Data, unmet: list[Any]) -> str:
    return "out_of_scope" if result["out_of_scope_reasons"] else "not_acceptable" if unmet else "acceptable"


def _design(inputs: Data, result: Data) -> dict[str, bool]:
    dis, cs, score = result["dis"], result["cs"], result["score"]
    return {
        "dis": agree(dis, score["dis"]) and _worked(result, "Design and Integrity Score", dis),
        "cs": _worked(result, "Containment Score", cs),
        **_rates(result["envelope"], dis, cs),
        "bars_to_approval": len(result["bars_to_approval"])
        == len(score["bars_to_approval"]) + bool(result["unanswered"]),
    }


def _component(inputs: Data, result: Data) -> dict[str, bool]:
    if inputs["kind"] != "parachute":
        return {}
    speed = result["answers"]["A.3.2"].get("speed_mps")
    return {"answers": speed is None or agree(speed, inputs["answers"]["A.3.2"]["speed_mps"])}


def _musra_mission(inputs: Data, result: Data) -> dict[str, bool]:
    met = {requirement["key"]: requirement["met"] for requirement in result["requirements"]}
    unmet = [key for key in met if not met[key]]
    scores = {"dis": (result["rdis"], result["dis"]), "cs": (result["rcs"], inputs["cs"])}
    return {
        "verdict": result["verdict"] == _verdict(result, unmet),
        "failed": result["failed"] == unmet,
        "dis": result["dis"] <= inputs["dis"],
        "rdis": _worked(result, "Required Design and Integrity Score", result["rdis"]),
        "rcs": _worked(result, "Required Containment Score", result["rcs"]),
        "requirements": all(
            agree(required, achieved) or met[key] == (required < achieved)
            for key, (required, achieved) in scores.items()
        ),
        **_rates(result, result["dis"], inputs["cs"]),
    }


def _sora_mission(inputs: Data, result: Data) -> dict[str, bool]:
    unmet = [line for line in result["compliance"] if not line["met"]]
    in_scope = result["sora"]["verdict"] == "in_scope"
    return {
        "verdict": result["verdict"] == _verdict(result, unmet),
        "out_of_scope_reasons": in_scope or bool(result["out_of_scope_reasons"]),
        "compliance": _worked(result, "Lines of the compliance list", len(unmet)),
    }


def _danger_area(inputs: Data, result: Data) -> dict[str, bool]:
    return {
        "verdict": (result["verdict"] == "fits") == (not result["reasons"]),
        "reasons": all(area["fits"] for area in result["areas"]) or bool(result["reasons"]),
    }


def _overflight(inputs: Data, result: Data) -> dict[str, bool]:
    groups = result["groups"]
    return {
        "permitted": result["permitted"] == all(group["people"] <= group["max_people"] for group in groups),
        "individual_risk": _worked(result, "Individual risk", result["individual_risk"]),
        "p_hit": agree(result["p_hit"], result["individual_risk"] * sum(group["people"] for group in groups)),
    }


EARLIER_ENGINES: Mapping[str, Mapping[str, Rules]] = {
    "0.1.0": {
        "musra-design": _design,
        "musra-component": _component,
        "musra-mission": _musra_mission,
        "sora-mission": _sora_mission,
        "danger-area": _danger_area,
        "range-risk": _overflight,
    },
}
"""By version, the calculators that its decisions embed."""
