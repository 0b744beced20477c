"""A section as the Specification sees it: flat widths between the bends, and the distances to its outer faces."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from design.sections.plates.elements import NotCovered, classify
from design.sections.plates.faces import Flat, branches, corner_at, outline_of, turn
from design.sections.plates.moduli import rounded
from frame.sections.midline import bends, midline, plates_at
from frame.sections.properties import Rectangle, rectangles
from frame.sections.section import Section

_LEAST = 1e-6  # mm, for a plate that its bends use up


@dataclass(frozen=True)
class Lipped:
    """Both run away from the web."""

    flange: Flat
    lip: Flat
    theta: float


@dataclass(frozen=True, eq=False)
class FlatElements:
    """The flats without their bends. An unstiffened one runs from its supported edge."""

    stiffened: tuple[Flat, ...]
    unstiffened: tuple[Flat, ...]
    lipped: tuple[Lipped, ...]
    flanges: dict[Flat, tuple[float, float]]  # the outer width of what meets each edge
    corners: tuple[Rectangle, ...]


@lru_cache(maxsize=256)
def setbacks(section: Section) -> dict[complex, float]:
    """From each sharp corner to where its bend starts."""
    outline = outline_of(section)
    return {complex(*outline.points[point]): bend.setback for point, bend in bends(outline).items()}


@lru_cache(maxsize=256)
def free_edges(section: Section) -> frozenset[complex]:
    outline = outline_of(section)
    return frozenset(complex(*outline.points[point]) for point, met in plates_at(outline).items() if len(met) == 1)


def flats_of(section: Section) -> list[Flat]:
    return [flat for faces in branches(section) for face in faces for flat in face.flats]


def flat_part(section: Section, flat: Flat) -> Flat:
    """Without the bends, and with the same outer width."""
    head, tail = (setbacks(section).get(corner_at(section, point), 0.0) for point in (flat.start, flat.end))
    w = max(flat.width - head - tail, _LEAST)
    return replace(flat, start=flat.at(head), end=flat.at(head + w), overhang=flat.outer - w)


@lru_cache(maxsize=256)
def elements_of(section: Section) -> FlatElements:
    """Raises NotCovered for what Appendix 1, as far as it is implemented, has no rule for."""
    found, flanges = classify(section), {}
    if any(face.folds for face in found.internal):
        raise NotCovered("the section has intermediate stiffeners")
    if any(len(edge.folds) > 1 for edge in found.edges):
        raise NotCovered("a lip has a return")

    def trimmed(flat: Flat) -> Flat:
        others = [(o.outer, (o.start, corner_at(section, o.end))) for o in found.flats if o is not flat]
        start, end = (sum(w for w, ends in others if corner_at(section, p) in ends) for p in (flat.start, flat.end))
        part = flat_part(section, flat)
        flanges[part] = (start, end)
        return part

    lipped = [
        Lipped(trimmed(e.flange), trimmed(e.folds[0]), turn(e.flange.vector, e.folds[0].vector)) for e in found.edges
    ]
    for each in lipped:
        if not 40 - 1e-6 <= math.degrees(each.theta) <= 140 + 1e-6:
            raise NotCovered("a lip is bent outside 40 to 140 degrees")
        if each.lip.outer > 0.8 * each.flange.width * (1 + 1e-9):
            raise NotCovered("a lip is longer than 0.8 of its flange's flat width")
    line = midline(outline_of(section), math.pi / 16)
    return FlatElements(
        stiffened=tuple(trimmed(face.flats[0]) for face in found.internal),
        unstiffened=tuple(map(trimmed, found.outstands)),
        lipped=tuple(lipped),
        flanges=flanges,
        corners=tuple(part for part, curved in zip(rectangles(line), line.curved, strict=True) if curved),
    )


@lru_cache(maxsize=1024)
def extreme_fibres(section: Section, direction: complex) -> tuple[float, float]:
    """From the centroid to the outer face, along the direction and against it."""
    start, end, t = np.array(rounded(section)).T
    across = 0.5j * t * np.exp(1j * np.angle(end - start))
    heights = (np.array([start + across, start - across, end + across, end - across]) / direction).real
    return float(heights.max()), -float(heights.min())
