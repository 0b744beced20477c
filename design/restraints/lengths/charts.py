"""The alignment charts: effective length factors from the stiffness ratios G at a column's two ends."""

import math
from collections.abc import Callable
from functools import lru_cache


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    """Of a function that is negative at `low` and positive at `high`."""
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return (low + high) / 2


def _weights(G_a: float, G_b: float) -> tuple[float, float, float]:
    """G_a G_b, G_a + G_b and 1, each over (1 + G_a)(1 + G_b), so that G may be infinite."""
    a, b = 1 / (1 + G_a), 1 / (1 + G_b)
    return (1 - a) * (1 - b), a + b - 2 * a * b, a * b


@lru_cache(maxsize=4096)
def sway_factor(G_a: float, G_b: float) -> float:
    """K of a column free to sway. With both ends pinned it leans on others, and K is 1."""
    product, total, one = _weights(G_a, G_b)
    if not total and not one:
        return 1.0
    return math.pi / _root(lambda x: x * x * product - 36 * one - 6 * total * x / math.tan(x), 0.0, math.pi)


@lru_cache(maxsize=4096)
def braced_factor(G_a: float, G_b: float) -> float:
    """K of a column whose ends stay in place."""
    product, total, one = _weights(G_a, G_b)
    if not total and not one:
        return 1.0

    def stability(x: float) -> float:
        return product * x * x / 4 + total / 2 * (1 - x / math.tan(x)) + one * (2 * math.tan(x / 2) / x - 1)

    return math.pi / _root(stability, math.pi, 2 * math.pi)
