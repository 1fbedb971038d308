"""Steps that more than one MUSRA calculation records."""

from uasrisk.musra import scores
from uasrisk.trace import Trace

PER_HOUR = "per flight hour"


def p_cat(dis: float, trace: Trace) -> float:
    return trace.step(
        "Probability of catastrophic failure (P_cat)",
        scores.p_cat(dis),
        formula="P_cat = 0.1 × exp(−0.069 × DIS)",
        source="MUSRA eq. 1",
        unit=PER_HOUR,
        rounding="up",
        dis=dis,
    )


def p_exit(p_cat: float, cs: float, trace: Trace) -> float:
    return trace.step(
        "Probability of leaving the operational volume (P_exit)",
        scores.p_exit(p_cat, cs),
        formula="P_exit = P_cat / 10^CS",
        source="MUSRA eq. 2",
        unit=PER_HOUR,
        rounding="up",
        p_cat=p_cat,
        cs=cs,
    )
