"""The air risk model (MUSRA Annex B). TEC is the Traffic Encounter Category, TCR the Traffic Conflict Risk."""

from collections.abc import Mapping

from uasrisk.musra.policy import Policy
from uasrisk.musra.scores import at_most

AIRSPACES = {
    1: "Around a controlled aerodrome",
    2: "Controlled airspace under civil air traffic control",
    3: "Controlled airspace under military air traffic control",
    4: "Uncontrolled airspace over land or territorial waters, uncontrolled aerodromes included",
    5: "Over international waters, at 500 ft or higher",
    6: "Over international waters, below 500 ft",
    7: "Reserved airspace shared with other operational traffic",
    8: "Reserved airspace with no other traffic",
}
"""By TEC (B.2.1)."""

P_CAT_AIR = {1: 1e-1, 2: 1e-2, 3: 5e-4, 4: 5e-5}
"""Table 12: the highest P_cat that each TCR allows."""

P_EXIT_AIR = P_CAT_AIR | {4: 1e-6}
"""Table 4: the highest P_exit that each adjacent TCR allows."""

OUT_OF_SCOPE_TCR = 4


def encounter_rate(tls: float, p_mac_given_nmac: float, p_nmac_given_encounter: float) -> float:
    """Equation 32: the encounters per flight hour at which the target level of safety is just met."""
    return tls / (p_mac_given_nmac * p_nmac_given_encounter)


def mitigated_p_nmac(tls: float, p_mac_given_nmac: float, encounter_rate: float) -> float:
    """Equation 33: the highest chance that an encounter may have of becoming a near collision."""
    return tls / (p_mac_given_nmac * encounter_rate)


def risk_ratio(
    tls: float, p_mac_given_nmac: float, p_nmac_given_encounter: float, encounter_rate: float
) -> float:
    """Equations 34 and 35: the share of near collisions that a detect-and-avoid system may let through."""
    return mitigated_p_nmac(tls, p_mac_given_nmac, encounter_rate) / p_nmac_given_encounter


def final_tcr(initial_tcr: int, arms: float, policy: Policy) -> int:
    """Table 6."""
    reached = (
        r.final_tcr for r in policy.arms_reductions if r.initial_tcr == initial_tcr and arms >= r.minimum
    )
    return min(reached, default=initial_tcr)


def max_tcr(p_cat: float) -> int:
    """Table 1. No design reaches TCR 4."""
    return min(_highest(P_CAT_AIR, p_cat), OUT_OF_SCOPE_TCR - 1)


def max_adjacent_tcr(p_exit: float) -> int:
    """Table 4."""
    return _highest(P_EXIT_AIR, p_exit)


def _highest(limits: Mapping[int, float], probability: float) -> int:
    return max(tcr for tcr, limit in limits.items() if at_most(probability, limit))
