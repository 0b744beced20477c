"""Numbers and counts as text."""

import math
from functools import lru_cache

DIGITS = 4

RATIO_DECIMALS = 3

UNBOUNDED = 1e9
"""Stands for an infinite ratio, so that every ratio is a number that can be compared with its limit."""


@lru_cache(maxsize=1 << 16)
def figure(value: float, digits: int = DIGITS) -> str:
    """Plain between a thousandth and a million, and otherwise with an exponent that is a multiple of three."""
    if not math.isfinite(value):
        return str(value)
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    scale = 0 if -3 <= exponent < 6 else exponent - exponent % 3
    plain = f"{float(f'{mantissa}e{exponent - scale}'):z.{max(digits - 1 - exponent + scale, 0)}f}"
    return (plain.rstrip("0").rstrip(".") if "." in plain else plain) + (f"e{scale}" if scale else "")


def finite_ratio(value: float) -> float:
    return float(value) if value < UNBOUNDED else UNBOUNDED


def just_over(ratio: float, limit: float) -> bool:
    """Whether a failing ratio would round to a passing one."""
    return ratio > limit >= round(ratio, RATIO_DECIMALS)


def ratio_text(value: float, limit: float) -> str:
    if not value < 1e4:
        return ">9999"
    return f"{'>' if just_over(value, limit) else ''}{value:.{RATIO_DECIMALS}f}"


def ratio_with_limit(value: float, limit: float) -> str:
    """The limit is named only where it is not 1."""
    return ratio_text(value, limit) + ("" if limit == 1 else f" of {limit:g}")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
