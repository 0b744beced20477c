"""The points along a line at which its segments end: joints, supports and stated braces."""

import math
from bisect import bisect_left
from typing import Literal, NamedTuple

from design.restraints.geometry.lines import Line, LineRun, own_direction
from design.restraints.geometry.runs import Joint, Run
from design.restraints.geometry.vectors import cross, dot
from design.restraints.joints.bracing import BracedRange, Braces, braces_of, set_out
from design.restraints.joints.restraints import Restraints
from design.restraints.joints.springs import STIFFER
from design.restraints.joints.stops import TIP, UNHELD, Firmness
from design.restraints.joints.twist import acts_as, free_to_twist
from frame.model import Vector

SLIVER = 5.0
"""Restraints closer than this many mm count as one."""
_FIRMNESS: tuple[Firmness, ...] = ("free", "loose", "resting", "elastic", "held", "fixed")


class LineMovement(NamedTuple):
    """What a set of segments is for, which decides what counts as a restraint.

    "flexural": buckling as a strut. "lateral": lateral-torsional buckling, with one flange in compression.
    "twist": between points that hold both flanges. "centre": only restraints on the centre line, which let it twist.
    "spans": between joints and supports, whatever the bracing. Directions are those of the straightened line.
    """

    purpose: Literal["spans", "flexural", "lateral", "twist", "centre"]
    direction: Vector
    side: Vector | None = None  # towards the compressed flange, where its braces count


class RestraintPoint(NamedTuple):
    """Where a segment ends."""

    at: float
    kind: Firmness
    run: Run
    direction: Vector  # of the movement, in this run
    joint: Joint | None = None  # None at a brace
    end: int = 0  # the joint's index in its run
    spring: float = math.inf


class LineRestraints(NamedTuple):
    """A kink of 5 degrees or more that is held has two points, one for the run on each side."""

    points: list[RestraintPoint]
    ranges: tuple[BracedRange, ...]


def restraints_along(restraints: Restraints, line: Line, movement: LineMovement) -> LineRestraints:
    points: list[RestraintPoint] = []
    ranges: list[BracedRange] = []
    for line_run in line.runs:
        own, braces = _of_run(restraints, line_run, movement)
        for start, end, spacing in braces.ranges:
            ranges.append(
                BracedRange(
                    min(line_run.at(start), line_run.at(end)), max(line_run.at(start), line_run.at(end)), spacing
                )
            )
        own = own[:: line_run.sense]
        points += [*_at_kink(restraints, movement, points.pop(), own[0]), *own[1:]] if points else own
    if len(line.runs) > 1:
        points = _without_soft_springs(points)
    return LineRestraints(points, tuple(ranges))


def _of_run(restraints: Restraints, line_run: LineRun, movement: LineMovement) -> tuple[list[RestraintPoint], Braces]:
    """In the run's own order, with distances along the line."""
    network, run = restraints.network, line_run.run
    direction = movement.direction
    if line_run.bend is not None or (run, direction) not in restraints:
        direction = own_direction(network, line_run, direction)

    points = []
    for index, stop in sorted(restraints.stops(run, direction).items()):
        if kind := _counts_as(restraints, run, index, direction, movement, stop.kind):
            joint = line_run.joint(index)
            points.append(RestraintPoint(run.joints[index].at, kind, run, direction, joint, index, stop.spring))

    braces = Braces()
    if run in network.braced and (movement.purpose == "flexural" or movement.side):
        tips = [run.joints[index].at for index in (0, len(run.joints) - 1) if restraints.is_tip(run, index)]
        stated = braces_of(network, run, direction, movement.side and line_run.bent(movement.side))
        braces = set_out(stated, [point.at for point in points], tips)
        points = _with_braces(points, braces.points)
    return [point._replace(at=line_run.at(point.at)) for point in points], braces


def _counts_as(
    restraints: Restraints, run: Run, index: int, direction: Vector, movement: LineMovement, kind: Firmness
) -> Firmness | None:
    """How firm a joint's stop is for this movement. None where it is no restraint; the end of a run is never None."""
    purpose = movement.purpose
    twisting = purpose in ("lateral", "centre")
    end_of_run = index in (0, len(run.joints) - 1)
    end_of_line = end_of_run and (run, index) not in restraints.network.kinks
    if not end_of_line:
        if twisting and acts_as(restraints, run, index, direction) != purpose:
            return "loose" if end_of_run else None
        return kind
    if purpose == "centre":
        pinned = acts_as(restraints, run, index, direction) == "centre"
        return kind if pinned and free_to_twist(restraints, run, index, direction) else "free"
    if purpose != "flexural" and restraints.is_tip(run, index):
        return "free"
    return "free" if twisting and free_to_twist(restraints, run, index, direction) else kind


def _at_kink(
    restraints: Restraints, movement: LineMovement, before: RestraintPoint, after: RestraintPoint
) -> list[RestraintPoint]:
    """What is left of two runs' ends where they carry on into each other."""
    assert before.joint and after.joint
    kink = restraints.network.kinks[before.run, before.end]
    firmer = max(before, after, key=lambda point: _FIRMNESS.index(point.kind))
    if firmer.kind in UNHELD:
        ends = kink.sharp and (movement.purpose == "spans" or _cantilever_at_corner(restraints, before, after))
        return [before, after] if ends else []
    if kink.slight:  # as good as straight: one joint, with an arm in each run
        joint = firmer.joint and firmer.joint._replace(before=before.joint.before, after=after.joint.after)
        return [firmer._replace(joint=joint)]
    if firmer.kind == "elastic":  # the spring may be the other run
        return [before, after]
    return [each._replace(kind=firmer.kind, spring=firmer.spring) for each in (before, after)]


def _cantilever_at_corner(restraints: Restraints, *sides: RestraintPoint) -> bool:
    """Whether a cantilever ends at a corner in plan, as at an edge purlin. It stays one, and the other rests on it."""
    normal = cross(sides[0].run.axis, sides[1].run.axis)
    bars = (side.run.joints[side.end].arms[0].bar for side in sides)
    if all(dot(bar.y, normal) ** 2 > dot(bar.z, normal) ** 2 for bar in bars):
        return False
    return any(restraints.stands_alone(side.run, side.end, side.direction) for side in sides)


def _without_soft_springs(points: list[RestraintPoint]) -> list[RestraintPoint]:
    """A run that ends at a kink has no stiffness of its own to hold a spring against, but its line has."""
    firm = [point.at for point in points if point.kind != "elastic" and point.kind not in TIP]

    def soft(point: RestraintPoint) -> bool:
        k = bisect_left(firm, point.at)
        if point.kind != "elastic" or not point.joint or not 0 < k < len(firm) or firm[k] <= point.at:
            return False
        a, b = point.at - firm[k - 1], firm[k] - point.at
        EI = point.joint.arms[0].bar.rigidity(cross(point.run.axis, point.direction))
        return point.spring < STIFFER * 3 * EI * (a + b) / (a * b) ** 2

    return [point for point in points if not soft(point)]


def _with_braces(stops: list[RestraintPoint], braces: tuple[float, ...]) -> list[RestraintPoint]:
    """A brace at a joint makes that joint firm."""
    points = list(stops)
    added: list[RestraintPoint] = []
    for at in braces:
        k = bisect_left(stops, at - SLIVER, key=lambda point: point.at)
        if k < len(stops) and stops[k].at <= at + SLIVER:
            points[k] = points[k]._replace(kind="fixed", spring=math.inf)
        elif not added or at > added[-1].at + SLIVER:
            added.append(RestraintPoint(at, "fixed", stops[0].run, stops[0].direction))
    return sorted(points + added, key=lambda point: point.at)
