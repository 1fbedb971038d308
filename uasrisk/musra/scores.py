"""Scores and the probabilities that they stand for (MUSRA 2.3.2 and 2.4.2). Rates are per flight hour."""

import math

_SLOPE = 0.069


def p_cat(dis: float) -> float:
    """Equation 1: the probability of a catastrophic failure."""
    return 0.1 * math.exp(-_SLOPE * dis)


def p_exit(p_cat: float, cs: float) -> float:
    """Equations 2 and 30: the probability of leaving the operational volume."""
    return p_cat * math.pow(10, -cs)


def required_dis(p_cat: float) -> float:
    """Equation 7, stopping at 0."""
    return max(0.0, -math.log(10 * p_cat) / _SLOPE)


def required_cs(p_exit: float, p_cat: float) -> float:
    """Equation 8, stopping at 0."""
    return max(0.0, -math.log10(p_exit / p_cat))


def at_most(value: float, limit: float) -> bool:
    """`value <= limit`, where a difference in a float's last digits is no difference."""
    return value <= limit or math.isclose(value, limit, rel_tol=1e-12)
