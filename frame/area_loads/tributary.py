"""How a unit pressure on a flat polygon is shared among the straight carriers in it. Plane geometry only.

Both methods keep the total load and its centroid.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from frame.arrays import Floats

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
    run, runs = line[1] - line[0], others[:, 1] - others[:, 0]
    length, lengths = math.hypot(*run), np.hypot(*runs.T)
    ends = others.reshape(-1, 2) - line[0]
    touching = (ends @ run / length**2)[np.abs(cross(run, ends)) < SNAP * length]
    aside = cross(run, others - line[0]) / length
    through = (aside[:, 0] * aside[:, 1] < 0) & (np.abs(aside).min(axis=1) >= SNAP) & (lengths > 0)
    crossing = cross(others[through, 0] - line[0], runs[through]) / cross(run, runs[through])
    found, margin = [0.0], SNAP / length
    for t in sorted([*touching.tolist(), *crossing.tolist()]):
        if found[-1] + margin < t < 1 - margin:
            found.append(t)
    return [*found, 1.0]


def distances(point: Floats, lines: Floats) -> Floats:
    runs, to_point = lines[:, 1] - lines[:, 0], point - lines[:, 0]
    t = np.clip((to_point * runs).sum(axis=1) / (runs * runs).sum(axis=1), 0, 1)
    return np.asarray(np.hypot(*(to_point - t[:, None] * runs).T))


def encloses(edges: Floats, point: Floats) -> bool:
    """Whether a point is inside the polygon with these sides, or on one of them."""
    if distances(point, edges).min() < SNAP:
        return True
    return bool(
        (_along(edges[(edges[:, 0, 1] > point[1]) != (edges[:, 1, 1] > point[1])], point[1]) > point[0]).sum() % 2
    )


def _along(lines: Floats, v: float) -> Floats:
    """u where each line has the second coordinate v."""
    start, run = lines[:, 0], lines[:, 1] - lines[:, 0]
    return start[:, 0] + (v - start[:, 1]) / run[:, 1] * run[:, 0]


def one_way(polygon: Floats, carriers: Floats, sheeted: Callable[[Floats], bool]) -> Iterator[Share]:
    """Strips along the first coordinate span simply from carrier to carrier.

    Carriers may lie beyond the polygon. `sheeted` tells whether the sheeting runs on past a point of its edge.
    """
    lines = np.concatenate([sides(polygon), carriers])
    level: dict[float, float] = {}
    last = -math.inf
    for v in np.unique(lines[:, :, 1]).tolist():
        level[v] = last = v if v - last > SNAP else last
    lines[:, :, 1] = np.vectorize(level.__getitem__)(lines[:, :, 1])
    edges, carriers = lines[: len(polygon)], lines[len(polygon) :]
    across = carriers[carriers[:, 0, 1] != carriers[:, 1, 1]]
    met = np.concatenate([across, edges])
    crossings = {float(a[1] + t * (b[1] - a[1])) for a, b in across for t in meetings(np.array([a, b]), met)[1:-1]}
    levels = np.array(sorted({*level.values(), *crossings}))
    for low, high in pairwise(levels[np.diff(levels, prepend=-np.inf) > 1e-6].tolist()):
        middle = (low + high) / 2
        bounds, own = (np.flatnonzero((x[:, 0, 1] < middle) != (x[:, 1, 1] < middle)) for x in (edges, carriers))
        bounds = bounds[np.argsort(_along(edges[bounds], middle))]
        places = _along(carriers[own], middle)
        own, places = own[np.argsort(places, kind="stable")], np.sort(places)
        distinct = np.diff(places, prepend=-np.inf) > 1e-6
        for pair in bounds.reshape(-1, 2):
            inside = own[distinct][_bearers(_along(edges[pair], middle), places[distinct], middle, sheeted)]
            # A line through the two Gauss points carries the band's load and both its moments exactly.
            gauss = (middle - _GAUSS * (high - low), middle + _GAUSS * (high - low))
            first, second = (_reactions(_along(edges[pair], v), _along(carriers[inside], v), v) for v in gauss)
            mean, rise = (first + second) / 2, (second - first) * math.sqrt(3) / 2
            for k, w0, w1 in zip(inside.tolist(), (mean - rise).tolist(), (mean + rise).tolist(), strict=True):
                start, end = carriers[k, :, 1].tolist()
                at = ((low - start) / (end - start), (high - start) / (end - start))
                yield Share(k, at, (w0 * abs(end - start), w1 * abs(end - start)))


def _bearers(ends: Floats, places: Floats, v: float, sheeted: Callable[[Floats], bool]) -> slice:
    """The carriers of a strip: those under it, and the next beyond each end at which the sheeting runs on."""
    first, last = places.searchsorted((ends[0] - SNAP, ends[1] + SNAP)).tolist()
    under = places[first:last]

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

    return slice(first - runs_on(0, places[:first][::-1]), last + runs_on(-1, places[last:]))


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
        runs = edges[:, 1] - edges[:, 0]
        lengths = np.hypot(*runs.T)
        units = runs / lengths[:, None]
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
    places = {0.0, 1.0}
    for (a0, a1), (b0, b1) in combinations(np.unique(lines.round(6), axis=0).tolist(), 2):
        if (a0 - b0) * (a1 - b1) < 0:
            places.add(round((a0 - b0) / (a0 - b0 - a1 + b1), 12))
    return [(t, max(0.0, float((lines @ (1 - t, t)).min()))) for t in sorted(places)]


def _bays(polygon: Floats, carriers: Floats) -> Iterator[tuple[Floats, list[tuple[int, float, float]]]]:
    """The faces between the carriers, anticlockwise: their corners, and each side's carrier with its fractions."""
    outline = sides(polygon)
    for edge in outline:
        for t0, t1 in pairwise(meetings(edge, carriers)):
            point = edge[0] + (t0 + t1) / 2 * (edge[1] - edge[0])
            if not len(carriers) or distances(point, carriers).min() > SNAP:
                raise NoLoadPath(point, "this edge of the panel has no member", "Add one, or give span.")
    points: list[Floats] = []
    known: dict[tuple[int, int], int] = {}

    def vertex(point: Floats) -> int:
        i, j = (round(value / SNAP) for value in point.tolist())
        near = (known.get((i + di, j + dj)) for di in (0, -1, 1) for dj in (0, -1, 1))
        if (found := next((k for k in near if k is not None), None)) is None:
            found = known[i, j] = len(points)
            points.append(point)
        return found

    owner: dict[tuple[int, int], tuple[int, float, float]] = {}
    for k, line in enumerate(carriers):
        stops = [(t, vertex(line[0] + t * (line[1] - line[0]))) for t in meetings(line, carriers)]
        for (t0, a), (t1, b) in pairwise(stops):
            if a != b and (a, b) not in owner:
                owner[a, b], owner[b, a] = (k, t0, t1), (k, t1, t0)
    around: dict[int, list[int]] = defaultdict(list)
    for a, b in sorted(owner, key=lambda edge: math.atan2(*(points[edge[1]] - points[edge[0]])[::-1])):
        around[a].append(b)
    while owner:
        (a, b), corners, owners = next(iter(owner)), [], []
        while (a, b) in owner:
            corners.append(points[a])
            owners.append(owner.pop((a, b)))
            a, b = b, around[b][around[b].index(a) - 1]
        bay = np.array(corners)
        if cross(bay, np.roll(bay, -1, axis=0)).sum() > SNAP**2:
            yield bay, owners
