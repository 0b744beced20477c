"""How a unit pressure on a flat polygon is shared among the straight carriers in it. Plane geometry only.

Both methods keep the total load and its centroid.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from frame.arrays import Flags, Floats, Indices

SNAP = 2.5
"""Points of a panel closer than this many mm are one point: coordinates on a slope are often rounded to 1 mm."""
_SHORT_OVERHANG = 0.5  # of the span next to it
_REGULAR = 1.02  # a span up to this many times its neighbour continues the same spacing
_GAUSS = 0.5 / math.sqrt(3)


class NoLoadPath(Exception):
    """The carriers cannot take the load near `point`."""

    def __init__(self, point: Floats, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.point, self.cause, self.remedy = point, cause, remedy


@dataclass(frozen=True)
class Share:
    """A trapezoid of load on a carrier, between two fractions of its length."""

    carrier: int
    at: tuple[float, float]
    force: tuple[float, float]  # mm² of panel per unit fraction, at each of them


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def sides(polygon: Floats) -> Floats:
    return np.stack([polygon, np.roll(polygon, -1, axis=0)], axis=1)


def meetings(line: Floats, others: Floats) -> list[float]:
    """0, 1 and the fractions of a line at which others cross it, touch it or end on it."""
    vector, vectors = line[1] - line[0], others[:, 1] - others[:, 0]
    length, lengths = math.hypot(*vector), np.hypot(*vectors.T)

    ends = others.reshape(-1, 2) - line[0]
    on_line = np.abs(cross(vector, ends)) < SNAP * length
    touching = (ends @ vector / length**2)[on_line]

    # A line crosses if its two ends lie well clear, on opposite sides.
    aside = cross(vector, others - line[0]) / length
    through = (aside[:, 0] * aside[:, 1] < 0) & (np.abs(aside).min(axis=1) >= SNAP) & (lengths > 0)
    crossing = cross(others[through, 0] - line[0], vectors[through]) / cross(vector, vectors[through])

    found, margin = [0.0], SNAP / length
    for t in sorted([*touching.tolist(), *crossing.tolist()]):
        if found[-1] + margin < t < 1 - margin:
            found.append(t)
    return [*found, 1.0]


def distances(point: Floats, lines: Floats) -> Floats:
    vectors, to_point = lines[:, 1] - lines[:, 0], point - lines[:, 0]
    t = np.clip((to_point * vectors).sum(axis=1) / (vectors * vectors).sum(axis=1), 0, 1)
    return np.asarray(np.hypot(*(to_point - t[:, None] * vectors).T))


def encloses(edges: Floats, point: Floats) -> bool:
    """Whether a point is inside the polygon with these sides, or on one of them."""
    if distances(point, edges).min() < SNAP:
        return True
    # A ray from a point inside crosses the sides an odd number of times.
    u, v = point
    return bool((_along(edges[_passing(edges, v)], v) > u).sum() % 2)


def bare_ranges(edge: Floats, carriers: Floats) -> Iterator[tuple[float, float, Floats]]:
    """The ranges of an edge that have no carrier: their fractions and their ends."""
    for start, end in pairwise(meetings(edge, carriers)):
        ends = edge[0] + np.array([[start], [end]]) * (edge[1] - edge[0])
        if not len(carriers) or distances(ends.mean(axis=0), carriers).min() > SNAP:
            yield start, end, ends


def _passing(lines: Floats, v: float) -> Flags:
    """Whether each line has one end on either side of the second coordinate v."""
    return np.asarray((lines[:, 0, 1] > v) != (lines[:, 1, 1] > v))


def _along(lines: Floats, v: float) -> Floats:
    """u where each line has the second coordinate v."""
    start, vector = lines[:, 0], lines[:, 1] - lines[:, 0]
    return start[:, 0] + (v - start[:, 1]) / vector[:, 1] * vector[:, 0]


def one_way(polygon: Floats, carriers: Floats, sheeted: Callable[[Floats], bool]) -> Iterator[Share]:
    """Strips along the first coordinate span simply from carrier to carrier.

    Carriers may lie beyond the polygon. `sheeted` tells whether the sheeting runs on past a point of its edge.
    """
    lines = _levelled(np.concatenate([sides(polygon), carriers]))
    edges, carriers = lines[: len(polygon)], lines[len(polygon) :]
    for low, high in pairwise(_band_limits(edges, carriers)):
        middle = (low + high) / 2
        bounds, _ = _in_order(edges, middle)
        own, positions = _in_order(carriers, middle)
        distinct = np.diff(positions, prepend=-np.inf) > 1e-6  # of carriers that lie on each other, the first
        own, positions = own[distinct], positions[distinct]

        # A strip enters the polygon at one edge and leaves it at the next, perhaps more than once.
        for pair in bounds.reshape(-1, 2):
            bearers = own[_bearers(_along(edges[pair], middle), positions, middle, sheeted)]
            # A line through the two Gauss points carries the band's load and both its moments exactly.
            gauss = (middle - _GAUSS * (high - low), middle + _GAUSS * (high - low))
            first, second = (_reactions(_along(edges[pair], v), _along(carriers[bearers], v), v) for v in gauss)
            mean, rise = (first + second) / 2, (second - first) * math.sqrt(3) / 2
            for k, w0, w1 in zip(bearers.tolist(), (mean - rise).tolist(), (mean + rise).tolist(), strict=True):
                start, end = carriers[k, :, 1].tolist()
                at = ((low - start) / (end - start), (high - start) / (end - start))
                yield Share(k, at, (w0 * abs(end - start), w1 * abs(end - start)))


def _levelled(lines: Floats) -> Floats:
    """With second coordinates that are all but equal made equal, so that rounding leaves no slivers of bands."""
    level: dict[float, float] = {}
    last = -math.inf
    for v in np.sort(lines[:, :, 1], axis=None).tolist():
        if v - last > SNAP:
            last = v
        level[v] = last
    levelled = lines.copy()
    levelled[:, :, 1] = np.vectorize(level.__getitem__)(lines[:, :, 1])
    return levelled


def _band_limits(edges: Floats, carriers: Floats) -> list[float]:
    """The v at which lines end or cross. In a band between two, all strips meet the same lines in the same order."""
    across = carriers[carriers[:, 0, 1] != carriers[:, 1, 1]]
    met = np.concatenate([across, edges])
    crossings = [a[1] + t * (b[1] - a[1]) for a, b in across for t in meetings(np.array([a, b]), met)[1:-1]]
    levels = np.sort(np.concatenate([edges[:, :, 1].ravel(), carriers[:, :, 1].ravel(), crossings]))
    limits: list[float] = levels[np.diff(levels, prepend=-np.inf) > 1e-6].tolist()
    return limits


def _in_order(lines: Floats, v: float) -> tuple[Indices, Floats]:
    """The lines that the strip at v meets, in order along it, and where it meets them."""
    met = np.flatnonzero(_passing(lines, v))
    positions = _along(lines[met], v)
    order = np.argsort(positions, kind="stable")
    return met[order], positions[order]


def _bearers(ends: Floats, positions: Floats, v: float, sheeted: Callable[[Floats], bool]) -> slice:
    """The carriers of a strip: those under it, and the next beyond each end at which the sheeting runs on."""
    first, last = positions.searchsorted((ends[0] - SNAP, ends[1] + SNAP)).tolist()
    under = positions[first:last]

    def runs_on(end: int, beyond: Floats) -> bool:
        if len(under) and abs(under[end] - ends[end]) < SNAP:
            return False
        point = np.array([ends[end], v])
        if sheeted(point) or (len(under) < 2 and not _balanced(ends, under)):
            return bool(len(beyond))
        if len(under) < 2 or not len(beyond):
            return False
        span, overhang = np.diff(under)[end], abs(under[end] - ends[end])
        gap = abs(beyond[0] - ends[end])
        if overhang <= _SHORT_OVERHANG * span + SNAP or gap > span:
            return False
        if overhang + gap > _REGULAR * span:
            cause = "the panel may either overhang its last member or span on to the next one"
            raise NoLoadPath(point, cause, "Name only its own members, or add a panel that covers both, with q = 0.")
        return True

    return slice(first - runs_on(0, positions[:first][::-1]), last + runs_on(-1, positions[last:]))


def _balanced(ends: Floats, supports: Floats) -> bool:
    return len(supports) == 1 and bool(abs(ends.mean() - supports[0]) < SNAP)


def _reactions(ends: Floats, supports: Floats, v: float) -> Floats:
    """Those of a strip under unit load. An overhang hangs on the two supports nearest to it.

    Where the load stops short of the last support, its overhang is negative and the same rule holds.
    """
    if _balanced(ends, supports):
        return np.diff(ends)
    if len(supports) < 2:
        remedy = "Add the members that carry it, or change span."
        raise NoLoadPath(np.array([ends.mean(), v]), "the panel has no two members to span between", remedy)
    spans = np.diff(supports)
    found = (np.append(spans, 0) + np.append(0, spans)) / 2
    overhangs = supports[0] - ends[0], ends[1] - supports[-1]
    for end, inner, overhang in zip((0, -1), (1, -2), overhangs, strict=True):
        lever = overhang**2 / 2 / spans[end]
        found[end] += overhang + lever
        found[inner] -= lever
    if found.min() < -SNAP:
        cause = "the panel overhangs its last member so far that it would lift off the next"
        raise NoLoadPath(np.array([ends[np.argmax(overhangs)], v]), cause, "Add a member at the edge, or change span.")
    return np.asarray(found)


def two_ways(polygon: Floats, carriers: Floats) -> Iterator[Share]:
    """Each point loads the nearest side of its bay: in a rectangle, the usual triangles and trapezoids."""
    for corners, owners in _bays(polygon, carriers):
        edges = sides(corners)
        vectors = edges[:, 1] - edges[:, 0]
        lengths = np.hypot(*vectors.T)
        units = vectors / lengths[:, None]
        inward = cross(units[:, None], corners[None] - corners[:, None])  # of each corner from each side
        if inward.min() < -2 * SNAP:
            cause = "the members leave a bay that is not convex, which cannot span two ways"
            raise NoLoadPath(corners.mean(axis=0), cause, "Give span, or name the members that carry the load.")
        for k, (carrier, start, end) in enumerate(owners):
            # At depth d from side k, side j is as near when d (1 - cos) equals its distance from the foot.
            opening = 1 - units @ units[k]
            others = opening > 1e-4
            depths = np.stack([inward[:, k], inward[:, (k + 1) % len(corners)]], axis=1)[others] / opening[others, None]
            for (t0, d0), (t1, d1) in pairwise(_lowest(depths)):
                per_fraction = float(lengths[k]) / abs(end - start)
                at = (start + t0 * (end - start), start + t1 * (end - start))
                yield Share(carrier, at, (d0 * per_fraction, d1 * per_fraction))


def _lowest(lines: Floats) -> list[tuple[float, float]]:
    """The lower envelope of lines given by their values at 0 and 1, as points."""
    positions = {0.0, 1.0}
    for (a0, a1), (b0, b1) in combinations(np.unique(lines.round(6), axis=0).tolist(), 2):
        if (a0 - b0) * (a1 - b1) < 0:
            positions.add(round((a0 - b0) / (a0 - b0 - a1 + b1), 12))
    return [(t, max(0.0, float((lines @ (1 - t, t)).min()))) for t in sorted(positions)]


def _bays(polygon: Floats, carriers: Floats) -> Iterator[tuple[Floats, list[tuple[int, float, float]]]]:
    """The faces between the carriers, anticlockwise: their corners, and each side's carrier with its fractions."""
    for edge in sides(polygon):
        for start, end, _ in bare_ranges(edge, carriers):
            middle = edge[0] + (start + end) / 2 * (edge[1] - edge[0])
            raise NoLoadPath(middle, "this edge of the panel has no member", "Add one, or give span.")

    points: list[Floats] = []
    known: dict[tuple[int, int], int] = {}

    def vertex(point: Floats) -> int:
        """Its number. Points in the same square of a fine grid, or in neighbouring ones, are one."""
        i, j = (round(value / SNAP) for value in point.tolist())
        near = (known.get((i + di, j + dj)) for di in (0, -1, 1) for dj in (0, -1, 1))
        if (found := next((k for k in near if k is not None), None)) is None:
            found = known[i, j] = len(points)
            points.append(point)
        return found

    # Between two vertices a carrier is the side of two bays, which run along it in opposite senses.
    owner: dict[tuple[int, int], tuple[int, float, float]] = {}
    for k, line in enumerate(carriers):
        stops = [(t, vertex(line[0] + t * (line[1] - line[0]))) for t in meetings(line, carriers)]
        for (t0, a), (t1, b) in pairwise(stops):
            if a != b and (a, b) not in owner:
                owner[a, b], owner[b, a] = (k, t0, t1), (k, t1, t0)
    around: dict[int, list[int]] = defaultdict(list)
    for a, b in sorted(owner, key=lambda edge: math.atan2(*(points[edge[1]] - points[edge[0]])[::-1])):
        around[a].append(b)
    # Taking the sharpest left turn at each vertex leads round one bay.
    while owner:
        (a, b), corners, owners = next(iter(owner)), [], []
        while (a, b) in owner:
            corners.append(points[a])
            owners.append(owner.pop((a, b)))
            a, b = b, around[b][around[b].index(a) - 1]
        bay = np.array(corners)
        if cross(bay, np.roll(bay, -1, axis=0)).sum() > SNAP**2:  # the way round the outside is clockwise
            yield bay, owners
