"""The Containment Score (MUSRA C.3)."""

from collections.abc import Mapping

from uasrisk.checklist import Mark
from uasrisk.trace import Trace


def containment_score(marks: Mapping[str, Mark], trace: Trace) -> float:
    """0 unless C.1 holds. Then the recognised standard's score if there is one, otherwise that of C.2."""
    prerequisite, by_standard = marks["C.1"].holds, marks["C.3"].values.get("used") is not False
    return trace.step(
        "Containment Score (CS)",
        marks["C.3" if by_standard else "C.2"].score if prerequisite else 0.0,
        formula="0 without C.1; otherwise C.3 where a recognised standard is used, else C.2.1 + C.2.2",
        source="MUSRA C.3.1",
        rounding="down",
        c1_met=prerequisite,
        c2_score=marks["C.2"].score,
        c3_score=marks["C.3"].score,
    )
