"""Sizes in the text of a condition."""

import math
from collections.abc import Callable

from frame.units import Units


def size_text(size: float, units: Units, towards: Callable[[float], int]) -> str:
    """In the model's section unit, rounded to two digits on the safe side: `math.ceil` or `math.floor`."""
    value = size / units.factor("section")
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return f"{towards(round(value / step, 9)) * step:g} {units.section}"
