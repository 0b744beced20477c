"""The spans of every line from the frame's own joints and bracing. No overwrite or preference has a say here."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from design.restraints.factors import CONTINUOUS, End, Factors, span_factors
from design.restraints.lines import Leg, Line, lines_of
from design.restraints.marks import SLIVER, Marks, Mode, Point, marks_along
from design.restraints.restraints import Restraints
from design.restraints.runs import Joint, Network
from design.restraints.segments import Segment
from design.restraints.stiffness import clamped
from design.restraints.vectors import cross, scaled
from frame.model import Structure


class Piece(NamedTuple):
    span: Segment
    factors: Factors = CONTINUOUS  # worked out for flexural buckling only


class Connectivity:
    """Works out the spans of each line once for each mode, however many members share them."""

    def __init__(self, structure: Structure) -> None:
        self.network = Network(structure)
        self.frame = Restraints(self.network)
        self.lines = list(lines_of(self.network))
        self._pieces: dict[tuple[Line, Mode], list[Piece]] = {}
        self._marks: dict[tuple[Line, Mode], Marks] = {}

    def pieces(self, path: Line, mode: Mode) -> list[Piece]:
        """The spans in order along the line."""
        if (found := self._pieces.get((path, mode))) is None:
            if mode.purpose == "twist":
                sides = (mode.side, mode.side and scaled(mode.side, -1))
                found = _held_by_both(*(self.pieces(path, Mode("lateral", mode.direction, side)) for side in sides))
            else:
                marks, flexural = self.marks(path, mode), Mode("flexural", mode.direction)
                plain = mode != flexural and all(point.kind in ("fixed", "held") for point in marks.points)
                if plain and marks == self.marks(path, flexural):
                    found = self.pieces(path, flexural)
                else:
                    pairs = enumerate(pairwise(marks.points))
                    found = [self._piece(path, mode, marks, k) for k, (a, b) in pairs if not self._one_kink(a, b)]
            self._pieces[path, mode] = found
        return found

    def marks(self, path: Line, mode: Mode) -> Marks:
        if (path, mode) not in self._marks:
            self._marks[path, mode] = marks_along(self.frame, path, mode)
        return self._marks[path, mode]

    def _one_kink(self, a: Point, b: Point) -> bool:
        """Whether the two points are the two sides of one kink."""
        kink = self.network.kinks.get((a.run, a.end)) if a.joint and b.joint else None
        return bool(kink and not kink.slight and kink[:2] == (b.run, b.end))

    def _piece(self, path: Line, mode: Mode, marks: Marks, k: int) -> Piece:
        points = marks.points
        a, b = points[k : k + 2]
        length = _length(a, b, marks)
        if not length:
            return Piece(Segment(a.at, b.at, 0.0, reason="continuous bracing"))
        legs = [leg for leg in path.legs if leg.bounds[0] < b.at - 1e-6 and leg.bounds[1] > a.at + 1e-6] or [*path.legs]
        reason = f"from {self._name(a)} to {self._name(b)}"
        if length > b.at - a.at + SLIVER:
            reason = "the spacing of the bracing"
        elif len(legs) > 1:
            passed = ", ".join(leg.run.joints[-1 if leg.sense > 0 else 0].node for leg in legs[:-1])
            reason += f", past {passed} where nothing holds it"
        ends = []
        for point, root, sense, beyond in ((a, b, -1, k - 1), (b, a, 1, k + 2)):
            kind = point.kind
            if kind == "loose" and not self._rooted(root, sense):
                kind = "resting"
            if kind == "loose" and mode.purpose == "lateral" and self.frame.forked(point.run, point.end):
                kind = "resting"
            back = abs(points[beyond].at - point.at) if 0 <= beyond < len(points) else 0
            ends.append(End(point.at, kind, point.joint, back, point.run, cross(point.run.axis, point.direction)))
        if mode.purpose != "bays" and (soft := self._on_springs(a, b)) > length:
            length, reason = soft, reason + ", lengthened because the restraint is flexible"
        span = Segment(
            a.at, b.at, length, ends[0].kind in ("free", "loose"), ends[1].kind in ("free", "loose"), "auto", reason
        )
        if mode.purpose != "flexural":
            return Piece(span)
        inner = list(inner_joints(legs, a.at + SLIVER, b.at - SLIVER))
        axes = {leg.run: cross(leg.run.axis, leg.bent(mode.direction)) for leg in legs}
        # A hinge at an apex does not fold as one in a straight line does.
        straight = ((leg, joint) for leg, joint in inner if not self._apex(leg, joint))
        hinges = {round(j.at, 3) for leg, j in straight if not all(arm.spring(axes[leg.run]) for arm in j.arms)}
        joined = any(self.network.others(leg.run, joint.node) for leg, joint in inner)
        run = min((leg.run for leg in legs), key=lambda each: (each.column, not each.standing))
        unanalysed = self.network.out_of_plane(a.direction)
        return Piece(span, span_factors(self.frame, run, unanalysed, ends[0], ends[1], sorted(hinges), joined))

    def _apex(self, leg: Leg, joint: Joint) -> bool:
        kink = self.network.kinks.get((leg.run, 0 if joint.before is None else len(leg.run.joints) - 1))
        return len(joint.arms) == 1 and kink is not None and not kink.slight

    def _rooted(self, root: Point, sense: int) -> bool:
        """Whether the span could stand as a cantilever from this end."""
        if root.joint is None:
            return True
        joint, axis = root.joint, cross(root.run.axis, root.direction)
        arm = joint.arm(sense)
        held = joint.continuous(axis) or clamped(self.network, root.run, joint.node, axis)
        return bool(root.kind != "loose" and arm and arm.spring(axis) and held)

    def _on_springs(self, a: Point, b: Point) -> float:
        """The buckling length on an elastic foundation, or that of a rigid bar on a spring at the line's end."""
        length, span = 0.0, b.at - a.at
        for point in (a, b):
            if point.kind == "elastic" and (joint := point.joint):
                ratio = joint.arms[0].bar.rigidity(cross(point.run.axis, point.direction)) / point.spring
                if len(joint.arms) > 1:
                    length = max(length, math.pi * (ratio * span / 4) ** 0.25)
                elif self.network.support_stiffness(joint.node, point.direction):
                    length = max(length, math.pi * math.sqrt(ratio / span))
        return length

    def _name(self, point: Point) -> str:
        if point.joint is None:
            return "a brace"
        node = point.joint.node
        what = "free end" if point.kind == "free" else "support" if node in self.network.supports else "joint"
        return f"the {what} at {node}"


def _length(a: Point, b: Point, marks: Marks) -> float:
    """Where spaced braces fall is not known, so each piece among them takes the whole spacing."""
    middle = (a.at + b.at) / 2
    spacings = [each.spacing for each in marks.stretches if each.start < middle < each.end]
    return 0.0 if 0 in spacings else max(min(spacings, default=0.0), abs(b.at - a.at))


def inner_joints(legs: Iterable[Leg], start: float, end: float) -> Iterator[tuple[Leg, Joint]]:
    """The joints between two points of a line, at their distances along it. A kink comes once for each run."""
    for leg in legs:
        low, high = sorted((at - leg.origin) * leg.sense for at in (start, end))
        if start < end:
            yield from ((leg, joint._replace(at=leg.at(joint.at))) for joint in leg.run.between(low, high))


def piece_at(pieces: list[Piece], at: float) -> Piece:
    return pieces[bisect_left(pieces, at, hi=len(pieces) - 1, key=lambda piece: piece.span.end)]


def _held_by_both(top: list[Piece], bottom: list[Piece]) -> list[Piece]:
    """The spans between points at which both flanges are held."""
    if top is bottom:
        return top

    def holds(pieces: list[Piece], at: float) -> bool:
        span = piece_at(pieces, at).span
        return not span.length or min(at - span.start, span.end - at) <= SLIVER

    cuts, last = [0.0], top[-1].span.end
    for at in sorted(piece.span.end for piece in top + bottom):
        if cuts[-1] + SLIVER < at < last - SLIVER and holds(top, at) and holds(bottom, at):
            cuts.append(at)
    found = []
    for start, end in pairwise([*cuts, last]):
        loose = any(piece_at(pieces, (start + end) / 2).span.length for pieces in (top, bottom))
        free_start = start == 0 and (top[0].span.free_start or bottom[0].span.free_start)
        free_end = end == last and (top[-1].span.free_end or bottom[-1].span.free_end)
        reason = "between points that hold both flanges"
        found.append(Piece(Segment(start, end, (end - start) * loose, free_start, free_end, "auto", reason)))
    return found
