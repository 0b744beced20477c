"""Elastic and plastic moduli of a set of strips, at their mid-lines. A direction points to the compressed side."""

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from design.sections.plates.faces import outline_of
from design.sections.resistance import SENSES, Sense, Strip
from frame.arrays import Floats
from frame.sections.midline import midline
from frame.sections.properties import Moments, Rectangle, rectangles
from frame.sections.section import Gross, Section


def directions(angle: float) -> dict[Sense, complex]:
    """As y + iz, for bending axes turned by `angle` radians from y towards z."""
    return {sense: unit * cmath.rect(1, angle) for sense, unit in zip(SENSES, (1j, -1j, 1, -1), strict=True)}


def height(point: complex, direction: complex) -> float:
    return point.real * direction.real + point.imag * direction.imag


def inertia(of: Moments | Gross, direction: complex) -> float:
    y, z = direction.real, direction.imag
    return of.Iy * z * z + of.Iz * y * y + 2 * of.Iyz * y * z


def as_strips(parts: Iterable[Rectangle]) -> tuple[Strip, ...]:
    return tuple(Strip((a.real, a.imag), (b.real, b.imag), t) for a, b, t in parts if abs(b - a) > 1e-9)


@lru_cache(maxsize=256)
def rounded(section: Section) -> tuple[Rectangle, ...]:
    """The gross section with its real corners."""
    return tuple(rectangles(midline(outline_of(section), math.pi / 16)))


def elastic_moduli(section: Section, angle: float = 0.0) -> dict[Sense, tuple[float, float, float]]:
    """I, W_com and W_ten of the gross section."""
    points = np.array([point for a, b, _ in rounded(section) for point in (a, b)])
    moduli = {}
    for sense, direction in directions(angle).items():
        I, heights = inertia(section.gross, direction), (points / direction).real
        moduli[sense] = (I, I / float(heights.max()), -I / float(heights.min()))
    return moduli


def plastic_axis(parts: Sequence[Rectangle], direction: complex) -> float:
    """The height that halves the area."""
    low, extent, area = _extents(parts, direction)
    levels = np.sort(np.concatenate([low, low + extent]))
    below = np.clip((levels[:, None] - low) / extent, 0, 1) @ area
    return float(np.interp(area.sum() / 2, below, levels))


def plastic_modulus(parts: Sequence[Rectangle], direction: complex, axis: float | None = None) -> float:
    """About the strips' own plastic axis unless another is given."""
    if not parts:
        return 0.0
    low, extent, area = _extents(parts, direction)
    a = low - (plastic_axis(parts, direction) if axis is None else axis)
    b = a + extent
    return float(area @ np.where(a * b < 0, (a * a + b * b) / (2 * extent), np.abs(a + b) / 2))


def _extents(parts: Sequence[Rectangle], direction: complex) -> tuple[Floats, Floats, Floats]:
    """Each strip's lowest height, extent and area. A level strip gets a hair of extent, so that it can be split."""
    start, end, t = np.array(parts).T
    a, b = (start / direction).real, (end / direction).real
    return np.minimum(a, b), np.maximum(np.abs(b - a), 1e-7), np.abs(end - start) * t.real
