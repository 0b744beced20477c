"""Finds what makes an outline impossible to form."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations

from frame.errors import Problem
from frame.sections.midline import bends, plate_vectors
from frame.sections.section import Holes, Outline

_FOLDED_BACK = math.radians(175)


def outline_fault(outline: Outline, key: str) -> Problem | None:
    """The first fault of an unbranched outline. `key` is the dimension to blame where plates meet."""
    widths, corners = [abs(vector) for vector in plate_vectors(outline)], bends(outline)
    names = [plate.name for plate in outline.plates]
    if not corners:
        return Problem(key, "the points lie on one straight line", "Draw an outline with at least one bend.")
    for bend in corners.values():
        if abs(bend.turn) > _FOLDED_BACK:
            cause = f"{names[bend.plates[1]]} folds back onto {names[bend.plates[0]]}"
            return Problem(key, cause, "Open the bend, or draw a hem as two bends at least t apart.")
    if pair := _touching(outline, widths):
        remedy = "Keep their mid-lines at least t apart"
        remedy += "; for a tube, set closed = true." if key == "points" else f": change {key} or enlarge the section."
        return Problem(key, f"{names[pair[0]]} and {names[pair[1]]} cross or overlap", remedy)
    for plate, width in zip(outline.plates, widths, strict=True):
        if sum(corners[p].setback for p in (plate.start, plate.end) if p in corners) > width * (1 + 1e-9):
            return Problem("r", f"the bends do not fit on {plate.name}", "Reduce r, the inner radius, or widen it.")
    return None


def _touching(outline: Outline, widths: Sequence[float]) -> tuple[int, int] | None:
    ends = [(complex(*outline.points[p.start]), complex(*outline.points[p.end])) for p in outline.plates]
    developed = [0.0, *accumulate(widths)]  # along the outline, to the start of each plate
    for i, j in combinations(range(len(ends)), 2):
        between = developed[j] - developed[i + 1]
        if outline.closed:
            between = min(between, developed[-1] - developed[j + 1] + developed[i])
        # In a bend drawn with several points, plates are rightly closer than t, unless they face each other.
        facing = abs(cmath.phase((ends[j][1] - ends[j][0]) / (ends[i][1] - ends[i][0]))) > _FOLDED_BACK
        least = min(0.999 * outline.plates[i].t, math.inf if facing else between / 2)
        if between > 1e-9 and _distance(*ends[i], *ends[j]) < least:
            return i, j
    return None


def _distance(a: complex, b: complex, c: complex, d: complex) -> float:
    """Between the straight lines ab and cd."""
    # Each end as the other line sees it: the real part is the fraction along it, the imaginary part the offset aside.
    seen = [((p - s) / (e - s), abs(e - s)) for p, s, e in ((c, a, b), (d, a, b), (a, c, d), (b, c, d))]
    sides = [p.imag if abs(p.imag) > 1e-12 else 0.0 for p, _ in seen]
    if sides[0] * sides[1] < 0 and sides[2] * sides[3] < 0:
        return 0.0
    return min(abs(p - min(max(p.real, 0), 1)) * width for p, width in seen)


def hole_faults(outline: Outline, holes: Sequence[Holes]) -> Iterator[Problem]:
    vectors, corners = plate_vectors(outline), bends(outline)
    taken: list[tuple[int, float, float]] = []
    for row in holes:
        if not 0 <= row.plate < len(vectors):
            yield Problem("holes", "the section has no such plate", f"Choose one of its {len(vectors)} plates.")
            continue
        plate, width = outline.plates[row.plate], abs(vectors[row.plate])
        head, tail = (corners[p].setback if p in corners else 0.0 for p in (plate.start, plate.end))
        low, high = row.at * width - row.width / 2, row.at * width + row.width / 2
        if not all(0 < value < math.inf for value in (row.width, row.length, row.pitch)):
            yield Problem("holes", "width, length and pitch must be positive", "Give all three.")
        elif row.length >= row.pitch:
            yield Problem("holes", "the holes run into each other", "Make the pitch greater than the length.")
        elif not head < low < high < width - tail:
            yield Problem("holes", f"the holes do not fit on the flat of {plate.name}", "Narrow or move them.")
        elif any(
            index == row.plate and low <= other_high and other_low <= high for index, other_low, other_high in taken
        ):
            yield Problem("holes", f"two rows of holes overlap on {plate.name}", "Narrow or move one of them.")
        taken.append((row.plate, low, high))
