"""Cuts an outline into finite strips."""

import cmath
import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from design.sections.resistance import NotCheckable
from frame.arrays import Floats, Indices
from frame.sections.midline import Midline, midline, plate_vectors, plates_at
from frame.sections.section import Outline

KINK = math.radians(3.0)  # a smaller bend is no support for a plate
MOST_NODES = 450  # the solver's matrices grow with the square of this


@dataclass(frozen=True, eq=False)
class StripMesh:
    """Strips between nodal lines, all joined into one piece."""

    points: Floats  # (nodes, 2): y, z
    strips: Indices  # (strips, 2): nodes
    t: Floats
    folds: tuple[int, ...] = ()  # one node on each line where plates meet at an angle

    @property
    def widths(self) -> Floats:
        across = self.points[self.strips[:, 1]] - self.points[self.strips[:, 0]]
        return np.asarray(np.hypot(*across.T))

    def integral(self, f: Floats, g: Floats) -> float:
        """Of f g dA, for two quantities given at the nodes and linear across each strip."""
        (f0, f1), (g0, g1) = f[self.strips].T, g[self.strips].T
        return float((self.widths * self.t) @ (f0 * (2 * g0 + g1) + f1 * (g0 + 2 * g1)) / 6)


def pieces(outline: Outline) -> list[Outline]:
    """The parts that share no point, such as the channels of a pair. A part's plates follow one another."""
    starts, seen = [], set[int]()
    for index, plate in enumerate(outline.plates):
        if not seen & {plate.start, plate.end}:
            starts.append(index)
        seen |= {plate.start, plate.end}
    return [replace(outline, plates=outline.plates[i:j]) for i, j in pairwise([*starts, None])]


def fold_points(outline: Outline) -> list[int]:
    """The junctions of a piece, and its bends but for slight kinks, in order along it."""
    vectors, folds, turned = plate_vectors(outline), [], 0.0
    for point, plates in plates_at(outline).items():
        if len(plates) == 2:
            first, second = plates if outline.plates[plates[0]].end == point else plates[::-1]
            turned += cmath.phase(vectors[second] / vectors[first])  # kinks add up to a curve
        if len(plates) > 2 or abs(turned) > KINK:
            folds.append(point)
            turned = 0.0
    return folds


def real_mesh(outline: Outline) -> StripMesh:
    """One piece with its rounded corners, fine enough for critical loads within about 0.5 %."""
    line = _without_slivers(midline(outline))
    widest = line.widths.max()
    points, t = list(line.points), []
    strips: list[tuple[int, int]] = []
    for i, j, width, thickness, curved in zip(line.start, line.end, line.widths, line.t, line.curved, strict=True):
        if i == j:
            continue
        count = 1 if curved else _strip_count(width / widest, width / thickness)
        nodes = [i, *range(len(points), len(points) + count - 1), j]
        points += list(np.linspace(line.points[i], line.points[j], count + 1)[1:-1])
        strips += pairwise(nodes)
        t += [thickness] * count
    if len(points) > MOST_NODES:
        raise NotCheckable("the outline has too many plates for finite strips; draw each bend as one point with r")

    node_at: dict[int, int] = {}
    for index, plate in enumerate(outline.plates):
        own = np.flatnonzero(line.plate == index)
        node_at |= {plate.start: line.start[own[0]], plate.end: line.end[own[-1]]}
    # Numbering the nodes along the outline keeps the solver's matrices narrow.
    order = list(dict.fromkeys(node for strip in strips for node in strip))
    number = np.zeros(len(points), dtype=np.intp)
    number[order] = range(len(order))
    folds = tuple(int(number[node_at[point]]) for point in fold_points(outline))
    return StripMesh(np.array(points)[order], number[np.array(strips)], np.array(t), folds)


def _without_slivers(line: Midline) -> Midline:
    """Joins the ends of segments far narrower than they are thick, whose stiffness would swamp the rest."""
    node = np.arange(len(line.points))
    for i, j, t in zip(line.start, line.end, line.t, strict=True):
        kept, dropped = sorted((node[i], node[j]))
        if math.dist(line.points[kept], line.points[dropped]) < 0.15 * t:
            node[node == dropped] = kept
    return replace(line, start=node[line.start], end=node[line.end])


def _strip_count(share: float, slenderness: float) -> int:
    """From a flat's width over that of the widest, and over its thickness."""
    if share > 0.25 and slenderness > 12:
        return 6 if share > 0.6 else 4
    return 2 if slenderness > 4 else 1


def sharp_mesh(outline: Outline) -> StripMesh | None:
    """An open chain with sharp corners, as the constrained method needs; None if it has no pure distortional mode."""
    folds = fold_points(outline)
    # Four of the warping patterns of its corners and edges are those of a rigid section.
    if outline.closed or len(folds) + 2 <= 4 or any(len(plates) > 2 for plates in plates_at(outline).values()):
        return None
    corners = np.array(outline.points)[[outline.plates[0].start, *folds, outline.plates[-1].end]]
    points = np.vstack([*(np.linspace(a, b, 2, endpoint=False) for a, b in pairwise(corners)), corners[-1]])
    strips = np.array(list(pairwise(range(len(points)))))
    return StripMesh(points, strips, np.full(len(strips), outline.plates[0].t))
