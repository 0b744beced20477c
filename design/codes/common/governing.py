"""Two cases of one check, such as the two senses of a moment. The worse counts, and only that is on the sheet."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from design.codes.interface import Terms
from design.record.expressions import Value
from design.record.steps import is_recording, silent

Case = TypeVar("Case")
T = TypeVar("T")


def both_cases(check: Callable[[Case], T], first: Case, second: Case, ratio: Callable[[T], Value]) -> tuple[T, T]:
    """The results of both, having written the steps of the one with the larger ratio."""
    with silent():
        results = check(first), check(second)
    if is_recording():
        check(first if np.all(ratio(results[0]) >= ratio(results[1])) else second)
    return results


def larger_ratio(check: Callable[[Case], Value], first: Case, second: Case) -> Value:
    return np.maximum(*both_cases(check, first, second, lambda ratio: ratio))


def worse_case(check: Callable[[Value], Value], first: Value, second: Value) -> Value:
    """At each point, the case that has the larger ratio. Nothing is written."""
    with silent():
        return np.where(check(first) >= check(second), first, second)


def at_worse_fibre(
    ratio: Value, adds: Value, u_N: Value, adding: tuple[Value, ...], opposing: tuple[Value, ...]
) -> Terms:
    """A ratio with the terms of its fibre: where the axial stress `adds` to that of bending, or where it opposes."""
    u_y, u_z = (np.where(adds, first, second) for first, second in zip(adding, opposing, strict=True))
    return Terms(ratio, (np.where(adds, u_N, -u_N), u_y, u_z))
