"""Three-component arithmetic on tuples, which for single vectors is far quicker than arrays."""

import math
from functools import lru_cache

from frame.model import Vector

AXES: tuple[Vector, Vector, Vector] = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
UP = AXES[2]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def scaled(a: Vector, factor: float) -> Vector:
    return (a[0] * factor, a[1] * factor, a[2] * factor)


@lru_cache(maxsize=4096)
def unit(a: Vector) -> Vector:
    """The direction of `a`, rounded so that equal directions are equal keys."""
    size = math.hypot(*a)
    return (round(a[0] / size, 9), round(a[1] / size, 9), round(a[2] / size, 9))


@lru_cache(maxsize=4096)
def unsigned(a: Vector) -> Vector:
    """One key for a direction and its opposite."""
    return max(unit(a), unit(scaled(a, -1)))


@lru_cache(maxsize=4096)
def both_ways(a: Vector) -> tuple[Vector, Vector]:
    return a, scaled(a, -1)
