"""Area loads on a flat panel, carried to the members that lie in it."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Literal

import numpy as np

from frame.area_loads.trapezoids import Owner, Trapezoid, added_up
from frame.area_loads.tributary import (
    SNAP,
    NoLoadPath,
    Share,
    bare_ranges,
    cross,
    encloses,
    meetings,
    one_way,
    sides,
    two_ways,
)
from frame.arrays import Floats
from frame.errors import InputError, Problem, suggestion
from frame.loads import LineLoad, Load, NodeLoad
from frame.model import Structure, Vector

Axis = Literal["X", "Y", "Z"]
_AXES: tuple[Axis, ...] = ("X", "Y", "Z")
_FLATNESS = 0.001  # of the panel's size
_LONGEST_SPAN = 12e3  # mm past a panel's edge, within which a member may carry its sheeting
_EITHER_SIDE = np.array([[-4 * SNAP, 0], [4 * SNAP, 0]])
_CONSERVED = 0.005
"""The error in the load, and in its centroid over the panel's size, that rounded coordinates may leave."""


@dataclass(frozen=True)
class AreaLoad:
    corners: Sequence[str | Vector]  # nodes or points, in order round the panel
    q: float
    direction: Axis | Literal["normal"] = "Z"  # the normal follows the corners by the right-hand rule
    projected: bool = False  # per area of the panel's projection normal to a global direction
    span: Axis | Vector | None = None  # the way the sheeting spans; None is two ways
    members: Collection[str] | None = None  # those that may carry it; None is all but truss and tie members
    to_corners: bool = False  # an edge without a member hands its share to its two corner nodes


@dataclass(frozen=True)
class _Carrier:
    """The range of a member that lies in the panel, or of a free edge between two corner nodes."""

    owner: Owner
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class _Plane:
    origin: Floats
    axes: Floats  # rows: along the span, across it, normal
    polygon: Floats
    area: float
    size: float

    @property
    def tolerance(self) -> float:
        """How far off the plane a corner may lie."""
        return max(SNAP, _FLATNESS * self.size)

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T


class _Refusal(Exception):
    """With a cause and a remedy."""


class Panels:
    """Made once for a structure, so that load cases on one panel share its geometry.

    `sheeting` has the corners of all the model's panels. They show where one panel is only a zone of another.
    """

    def __init__(self, structure: Structure, sheeting: Iterable[Sequence[str | Vector]] = ()) -> None:
        self.structure = structure
        self._sheeting = [np.array([*map(self._point, corners)], dtype=float) for corners in sheeting]
        self._done: dict[object, tuple[Floats, list[Trapezoid]]] = {}

    def carry(self, load: AreaLoad, place: str = "panel") -> tuple[Load, ...]:
        """Loads with the same total and centroid as the area load, or an InputError."""
        members = None if load.members is None else frozenset(load.members)
        key = repr((load.corners, load.span, load.to_corners)), members
        if load.projected and load.direction == "normal":
            raise InputError(Problem(place, "a normal load cannot be projected", "Remove projected."))
        if key not in self._done:
            try:
                self._done[key] = self._share(load, members)
            except _Refusal as refusal:
                raise InputError(Problem(place, *refusal.args)) from None
        normal, trapezoids = self._done[key]
        towards = normal if load.direction == "normal" else np.eye(3)[_AXES.index(load.direction)]
        q = load.q * towards * (abs(towards @ normal) if load.projected else 1)
        return tuple(each for trapezoid in trapezoids for each in self._loads(trapezoid, q))

    def _loads(self, trapezoid: Trapezoid, q: Floats) -> Iterator[Load]:
        owner, start, end, f0, f1 = trapezoid
        if isinstance(owner, str):
            for axis, value in zip(_AXES, (q / self.structure.lengths[owner]).tolist(), strict=True):
                if value:
                    yield LineLoad(owner, axis, (f0 * value, f1 * value), start, end)
            return
        total, moment = trapezoid.resultant()
        for node, area in zip(owner, (total - moment, moment), strict=True):
            x, y, z = (q * area).tolist()
            yield NodeLoad(node, (x, y, z, 0.0, 0.0, 0.0))

    @cached_property
    def _members(self) -> tuple[list[str], Floats, Floats]:
        """Their names, and the least and greatest coordinates of each."""
        nodes, members = self.structure.nodes, self.structure.members
        ends = np.array([[nodes[node] for node in m.nodes] for m in members.values()], dtype=float).reshape(-1, 2, 3)
        return list(members), np.ascontiguousarray(ends.min(axis=1).T), np.ascontiguousarray(ends.max(axis=1).T)

    def _point(self, corner: str | Vector) -> Vector:
        if not isinstance(corner, str):
            return corner
        if corner not in self.structure.nodes:
            raise _Refusal(f'there is no node "{corner}"', suggestion(corner, self.structure.nodes))
        return self.structure.nodes[corner]

    def _ends(self, owner: Owner) -> Floats:
        nodes = self.structure.members[owner].nodes if isinstance(owner, str) else owner
        return np.array([self.structure.nodes[node] for node in nodes], dtype=float)

    def _share(self, load: AreaLoad, members: frozenset[str] | None) -> tuple[Floats, list[Trapezoid]]:
        corners = list(load.corners)
        if len(corners) > 3 and self._point(corners[0]) == self._point(corners[-1]):
            corners.pop()
        points = np.array([self._point(corner) for corner in corners], dtype=float).reshape(-1, 3)
        plane = _plane(points, load.span)
        found = list(self._carriers(plane, plane.polygon, members))
        free = list(_free_edges(plane.polygon, corners, _stacked(found))) if load.to_corners else []
        if load.span is not None and not _framed(plane.polygon, _stacked(found + free)):
            found = list(self._carriers(plane, self._band(plane), members))
        if not (found := found + free):
            raise _Refusal("no member lies in the panel", "Check its corners; truss and tie members must be named.")
        try:
            if load.span is None:
                shares = list(two_ways(plane.polygon, _stacked(found)))
            else:
                shares = list(one_way(plane.polygon, _stacked(found), partial(self._sheeted, plane)))
        except NoLoadPath as fault:
            x, y, z = ((plane.origin + fault.point @ plane.axes[:2]) / 1000).round(2) + 0.0
            raise _Refusal(f"near ({x:g}, {y:g}, {z:g}) m, {fault.cause}", fault.remedy) from None
        trapezoids = added_up(_trapezoid(found[share.carrier][0], share) for share in shares)
        return plane.axes[2], self._conserved(plane, trapezoids)

    def _band(self, plane: _Plane) -> Floats:
        """The panel drawn out both ways along its span."""
        (left, low), (right, high) = plane.polygon.min(axis=0), plane.polygon.max(axis=0)
        left, right = left - _LONGEST_SPAN, right + _LONGEST_SPAN
        return np.array([[left, low], [right, low], [right, high], [left, high]])

    @cached_property
    def _boxes(self) -> Floats:
        """The least and the greatest coordinates of each panel."""
        return np.array([[each.min(axis=0), each.max(axis=0)] for each in self._sheeting]).reshape(-1, 2, 3)

    def _sheeted(self, plane: _Plane, point: Floats) -> bool:
        """Whether one panel in the plane covers both sides of a point, along the span."""
        place = plane.origin + point @ plane.axes[:2]
        near = (self._boxes[:, 0] < place + 2 * plane.tolerance) & (self._boxes[:, 1] > place - 2 * plane.tolerance)
        for k in np.flatnonzero(near.all(axis=1)):
            corners = plane.local(self._sheeting[k])
            corners = corners[np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1) > SNAP]
            flat = len(corners) > 2 and np.abs(corners[:, 2]).max() <= 2 * max(SNAP, _FLATNESS * np.ptp(corners))
            if flat and all(encloses(sides(corners[:, :2]), point + step) for step in _EITHER_SIDE):
                return True
        return False

    def _carriers(
        self, plane: _Plane, polygon: Floats, members: frozenset[str] | None
    ) -> Iterator[tuple[_Carrier, Floats]]:
        names, low, high = self._members
        points, tolerance = plane.origin + polygon @ plane.axes[:2], 2 * plane.tolerance
        near = (low <= points.max(axis=0)[:, None] + tolerance) & (high >= points.min(axis=0)[:, None] - tolerance)
        edges = sides(polygon)
        for name in (names[k] for k in np.flatnonzero(near.all(axis=0))):
            may_carry = self.structure.members[name].type == "frame" if members is None else name in members
            if not may_carry:
                continue
            ends = plane.local(self._ends(name))
            line = ends[:, :2]
            if math.dist(*line) < 2 * SNAP:
                continue
            for start, end in pairwise(meetings(line, edges)):
                range_ends = ends[0] + np.array([[start], [end]]) * (ends[1] - ends[0])
                if np.abs(range_ends[:, 2]).max() <= tolerance and encloses(edges, range_ends[:, :2].mean(axis=0)):
                    yield _Carrier(name, start, end), range_ends[:, :2]

    def _conserved(self, plane: _Plane, trapezoids: list[Trapezoid]) -> list[Trapezoid]:
        """The trapezoids scaled to the panel's exact area, once it is clear that only rounding keeps them from it."""
        total, moment = 0.0, np.zeros(2)
        for trapezoid in trapezoids:
            (start, end), (area, arm) = plane.local(self._ends(trapezoid.owner))[:, :2], trapezoid.resultant()
            total, moment = total + area, moment + area * start + arm * (end - start)
        a, b = sides(plane.polygon).transpose(1, 0, 2)
        centroid = cross(a, b) @ (a + b) / (6 * plane.area)
        if abs(total / plane.area - 1) > _CONSERVED or math.dist(moment / total, centroid) > _CONSERVED * plane.size:
            cause = "its members cannot take the whole load at its centroid"
            raise _Refusal(cause, "Check that they join one another, or give span.")
        scale = plane.area / total
        return [each._replace(f0=each.f0 * scale, f1=each.f1 * scale) for each in trapezoids]


def _plane(points: Floats, span: Axis | Vector | None) -> _Plane:
    if len(points) < 3:
        raise _Refusal("a panel needs three corners or more", "List them in order round it.")
    origin = points.mean(axis=0)
    normal = np.cross(points - origin, np.roll(points, -1, axis=0) - origin).sum(axis=0) / 2
    area, size = float(np.linalg.norm(normal)), float(np.linalg.norm(np.ptp(points, axis=0)))
    shortest = np.linalg.norm(points - np.roll(points, -1, axis=0), axis=1).min()
    out_of_order = _Refusal("its corners enclose no area, repeat or cross over", "List them in order round the panel.")
    if not (area > SNAP * size and shortest > SNAP):
        raise out_of_order
    normal = (normal / area).round(12)
    if (warp := np.abs((points - origin) @ normal).max()) > max(SNAP, _FLATNESS * size):
        raise _Refusal(f"its corners lie up to {warp:.0f} mm off one plane", "Split it into flat panels.")
    given = _spanning_direction(points, span)
    along = given - np.dot(given, normal) * normal
    if not np.linalg.norm(along) > 0.01 * np.linalg.norm(given):
        raise _Refusal("span does not lie in the panel", "Give the direction in which the sheeting spans.")
    along /= np.linalg.norm(along)
    axes = np.array([along, np.cross(normal, along), normal])
    polygon = (points - origin) @ axes[:2].T
    if any(len(meetings(edge, sides(polygon))) > 2 for edge in sides(polygon)):
        raise out_of_order
    return _Plane(origin, axes, polygon, area, size)


def _spanning_direction(points: Floats, span: Axis | Vector | None) -> Floats:
    if span is None:  # two ways, so any direction in the panel will do
        return np.asarray(points[1] - points[0])
    return np.asarray(np.eye(3)[_AXES.index(span)] if isinstance(span, str) else span)


def _stacked(carriers: list[tuple[_Carrier, Floats]]) -> Floats:
    return np.array([line for _, line in carriers]).reshape(-1, 2, 2)


def _framed(polygon: Floats, lines: Floats) -> bool:
    """Whether every strip ends on a member."""
    return not any(any(bare_ranges(edge, lines)) for edge in sides(polygon) if abs(edge[1, 1] - edge[0, 1]) > SNAP)


def _free_edges(polygon: Floats, corners: list[str | Vector], lines: Floats) -> Iterator[tuple[_Carrier, Floats]]:
    for edge, (a, b) in zip(sides(polygon), pairwise([*corners, corners[0]]), strict=True):
        if isinstance(a, str) and isinstance(b, str):
            yield from (
                (_Carrier((a, b), start, end), range_ends) for start, end, range_ends in bare_ranges(edge, lines)
            )


def _trapezoid(carrier: _Carrier, share: Share) -> Trapezoid:
    """From fractions of the carrier to fractions of its owner."""
    extent = carrier.end - carrier.start
    (start, f0), (end, f1) = sorted(
        (min(1.0, max(0.0, round(carrier.start + t * extent, 12))), force / extent)
        for t, force in zip(share.at, share.force, strict=True)
    )
    return Trapezoid(carrier.owner, start, end, f0, f1)
