"""Numbers as printed: as few digits as let a calculator reproduce the printed result."""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from coldframe.reports.sheet.notation import PI, Shape
from coldframe.reports.wording.numbers import DIGITS, figure
from design.record.expressions import OPERATIONS

_FAST: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow, "neg": operator.neg,
    "abs": abs, "sqrt": math.sqrt, "min": min, "max": max,
}  # fmt: skip
_ACTION = re.compile(r"(Delta_)?[NVMTB](_|$)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@cache
def noise(symbol: str) -> float:
    """Below this a value is the solver's round-off, and prints as 0. In N, mm and MPa."""
    return 1e-3 if _ACTION.match(symbol) else 1e-7


def quiet(symbol: str, value: float) -> float:
    return 0.0 if abs(value) < noise(symbol) else value


def typeset(number: str) -> str:
    mantissa, _, power = number.partition("e")
    return mantissa.replace("-", "−").replace("inf", "∞") + (f"×10{power.translate(_RAISED)}" if power else "")


@cache
def _calculator(shape: Shape) -> Callable[[Mapping[str, float]], float]:
    op, *args = shape
    if op == "number" or shape == PI:
        constant = math.pi if shape == PI else float(args[0])
        return lambda _: constant
    if op == "symbol":
        return operator.itemgetter(args[0])
    apply, parts = _FAST.get(op) or OPERATIONS[op], [_calculator(arg) for arg in args]
    if len(parts) == 2:
        left, right = parts
        return lambda values: apply(left(values), right(values))
    return lambda values: apply(*[part(values) for part in parts])


def substituted(
    symbol: str, shape: Shape, conditions: Sequence[Shape], values: Mapping[str, float], result: float
) -> tuple[dict[str, str], str]:
    """Each symbol's number and the result, as printed. Those numbers give that result and meet the conditions."""
    shown = figure(quiet(symbol, result))
    target = float(shown)
    within = noise(symbol)
    if target and math.isfinite(target):
        within = 0.5000001 * 10.0 ** (math.floor(math.log10(abs(result))) - DIGITS + 1)
    calculate = _calculator(shape)

    def reproduces(numbers: Mapping[str, str]) -> bool:
        read = {name: float(number) for name, number in numbers.items()}
        try:
            found = calculate(read)
            return (found == target or abs(found - target) <= within) and all(_calculator(c)(read) for c in conditions)
        except (ArithmeticError, ValueError):
            return False

    cleaned = {name: quiet(name, value) for name, value in values.items()}
    short = {name: figure(value) for name, value in cleaned.items()}
    if reproduces(short) or not math.isfinite(target):
        return short, shown
    for source in (cleaned, values):
        for digits in range(DIGITS, 18):
            numbers = {name: figure(value, digits) for name, value in source.items()}
            if reproduces(numbers):
                for name, number in short.items():  # only the numbers that need their extra digits keep them
                    if number != numbers[name] and reproduces(fewer := numbers | {name: number}):
                        numbers = fewer
                return numbers, shown
    return numbers, shown
