"""How far an aircraft can be flown within visual line of sight (SORA 2.5 Annex A, A.5)."""

BEST_VISIBILITY_M = 5000
"""No greater ground visibility may be assumed."""


def attitude_line_of_sight(dimension_m: float, *, has_wings: bool) -> float:
    """The distance at which its position and attitude can still be seen."""
    return 490 * dimension_m + 30 if has_wings else 327 * dimension_m + 20


def detection_line_of_sight(visibility_m: float = BEST_VISIBILITY_M) -> float:
    """The distance at which other traffic is seen in time to avoid it."""
    return 0.3 * min(visibility_m, BEST_VISIBILITY_M)


def sight_distance(dimension_m: float, *, has_wings: bool, visibility_m: float = BEST_VISIBILITY_M) -> float:
    return min(
        attitude_line_of_sight(dimension_m, has_wings=has_wings), detection_line_of_sight(visibility_m)
    )
