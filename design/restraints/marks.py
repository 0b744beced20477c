"""The points along a line at which its spans end: joints, supports and stated braces."""

import math
from bisect import bisect_left
from typing import Literal, NamedTuple

from design.restraints.bracing import Braces, Stretch, braces_of, place
from design.restraints.lines import Leg, Line, own_direction
from design.restraints.restraints import STIFFER, Kind, Restraints
from design.restraints.runs import Joint, Network, Run
from design.restraints.vectors import cross, dot, line
from frame.model import Vector

SLIVER = 5.0
"""Restraints closer than this many mm count as one."""
_FIRMNESS: tuple[Kind, ...] = ("free", "loose", "resting", "elastic", "held", "fixed")


class Mode(NamedTuple):
    """What a set of spans is for. Directions are those of the straightened line."""

    purpose: Literal["bays", "flexural", "lateral", "twist", "centre"]
    direction: Vector  # of the movement
    side: Vector | None = None  # towards the compressed flange, where its braces count


class Point(NamedTuple):
    """A place where a span ends."""

    at: float
    kind: Kind
    run: Run
    direction: Vector  # of the movement, in this run
    joint: Joint | None = None  # None at a brace
    end: int = 0  # the joint's index in its run
    spring: float = math.inf


class Marks(NamedTuple):
    """A kink of 5 degrees or more that is held has two points, one for the run on each side."""

    points: list[Point]
    stretches: tuple[Stretch, ...]


def marks_along(frame: Restraints, path: Line, mode: Mode) -> Marks:
    points: list[Point] = []
    stretches: list[Stretch] = []
    for leg in path.legs:
        own, braces = _of_run(frame, leg, mode)
        for start, end, spacing in braces.stretches:
            stretches.append(Stretch(min(leg.at(start), leg.at(end)), max(leg.at(start), leg.at(end)), spacing))
        own = own[:: leg.sense]
        points += [*_at_kink(frame, mode, points.pop(), own[0]), *own[1:]] if points else own
    if len(path.legs) > 1:
        points = _without_soft_springs(points)
    return Marks(points, tuple(stretches))


def _of_run(frame: Restraints, leg: Leg, mode: Mode) -> tuple[list[Point], Braces]:
    """In the run's own order, with distances along the line."""
    network, run = frame.network, leg.run
    direction = mode.direction if leg.bend is None and (run, mode.direction) in frame else None
    direction = direction or own_direction(network, leg, mode.direction)
    ends, points, braces = (0, len(run.joints) - 1), [], Braces()
    twisting = mode.purpose in ("lateral", "centre")
    stops = sorted(frame.stops(run, direction).items())
    for index, (kind, spring) in stops:
        if index in ends and (run, index) not in network.kinks:
            if mode.purpose == "centre":
                pinned = _acts_as(frame, run, index, direction) == "centre"
                kind = kind if pinned and _free_to_twist(frame, run, index, direction) else "free"
            elif (mode.purpose != "flexural" and frame.is_tip(run, index)) or (
                twisting and _free_to_twist(frame, run, index, direction)
            ):
                kind = "free"
        elif twisting and _acts_as(frame, run, index, direction) != mode.purpose:
            if index not in ends:
                continue
            kind = "loose"
        points.append(Point(run.joints[index].at, kind, run, direction, leg.joint(index), index, spring))
    if run in network.braced and (mode.purpose == "flexural" or mode.side):
        tips = [run.joints[index].at for index in ends if frame.is_tip(run, index)]
        stated = braces_of(network, run, direction, mode.side and leg.bent(mode.side))
        braces = place(stated, [point.at for point in points], tips)
        points = _with_braces(points, braces.points)
    return [point._replace(at=leg.at(point.at)) for point in points], braces


def _acts_as(frame: Restraints, run: Run, index: int, direction: Vector) -> str:
    """How a joint that holds a run sideways acts: as a fork ("lateral"), on the "centre" line, or as a stated brace."""
    network = frame.network
    if run.joints[index].node in network.supports:
        return "lateral"
    kink, rigid = network.kinks.get((run, index)), _rigidly_crossed(frame, run, index)
    sides = [(run, index, direction)]
    if kink:
        bar = kink.run.joints[kink.end].arms[0].bar
        sides.append((kink.run, kink.end, max((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction)))))
    stated = any(_at_stated_brace(network, *side, rigid) for side in sides)
    return "brace" if stated and not _carried(frame, run, index, direction) else "lateral" if rigid else "centre"


def _rigidly_crossed(frame: Restraints, run: Run, index: int) -> bool:
    """Whether another member must bend for the run to twist. A pinned one holds it sideways but lets it turn."""
    network = frame.network
    kink = network.kinks.get((run, index))
    return any(
        arm.spring(run.axis)
        for other, k in network.others(run, run.joints[index].node)
        for arm in other.joints[k].arms
        if not (kink and other is kink.run)
    )


def _across(frame: Restraints, run: Run, index: int, direction: Vector) -> Kind | None:
    """How the joint is held along the run's other axis."""
    bar = run.joints[index].arms[0].bar
    stop = frame.stops(run, line(min((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction))))).get(index)
    return stop.kind if stop else None


def _at_stated_brace(network: Network, run: Run, index: int, direction: Vector, rigid: bool) -> bool:
    """Whether the members at this joint are the brace that is stated there. Rigid bridging under a deck is more."""
    if run not in network.braced:
        return False
    joint = run.joints[index]
    stated, near = braces_of(network, run, direction), joint.arms[0].bar.depth / 2
    stretches = (each for each in stated.stretches if each.spacing or not rigid)
    return any(abs(at - joint.at) <= near for at in stated.points) or any(
        each.start - near <= joint.at <= each.end + near for each in stretches
    )


def _carried(frame: Restraints, run: Run, index: int, direction: Vector) -> bool:
    """Whether the run rests here on something rigidly joined to it, which is no mere brace."""
    network, joint = frame.network, run.joints[index]
    if _across(frame, run, index, direction) in (None, "loose", "free"):
        return False
    normal, kink = cross(run.axis, direction), network.kinks.get((run, index))
    return any(
        arm.spring(run.axis) and (other.standing or abs(dot(other.axis, normal)) > 0.5 or _carries(frame, run, other))
        for other, k in network.others(run, joint.node)
        for arm in other.joints[k].arms
        if not (kink and other is kink.run)
    )


def _carries(frame: Restraints, run: Run, other: Run) -> bool:
    """Of two runs that cross, the stiffer is taken to carry the other."""
    mine, theirs = (frame.network.bars[each.links[0].member] for each in (run, other))
    return max(theirs.EIy, theirs.EIz) > max(mine.EIy, mine.EIz)


def _free_to_twist(frame: Restraints, run: Run, index: int, direction: Vector) -> bool:
    """Whether this end is a cantilever's tip that members hold sideways only."""
    if run.joints[index].node in frame.network.supports or frame.is_tip(run, index):
        return False
    if frame.stops(run, direction)[index].kind not in ("fixed", "held", "elastic"):
        return False
    bar = run.joints[index].arms[0].bar
    across = line(min((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction))))
    if _across(frame, run, index, direction) != "loose" or not frame.stands_alone(run, index, across):
        return False
    return _acts_as(frame, run, index, direction) != "lateral"


def _at_kink(frame: Restraints, mode: Mode, before: Point, after: Point) -> list[Point]:
    """What is left of two runs' ends where they carry on into each other."""
    assert before.joint and after.joint
    kink = frame.network.kinks[before.run, before.end]
    firmer = max(before, after, key=lambda point: _FIRMNESS.index(point.kind))
    if firmer.kind in _FIRMNESS[:3]:
        ends = kink.sharp and (mode.purpose == "bays" or _cantilever_at_corner(frame, before, after))
        return [before, after] if ends else []
    if kink.slight:
        return [
            firmer._replace(
                joint=firmer.joint and firmer.joint._replace(before=before.joint.before, after=after.joint.after)
            )
        ]
    if firmer.kind == "elastic":  # the spring may be the other run
        return [before, after]
    return [each._replace(kind=firmer.kind, spring=firmer.spring) for each in (before, after)]


def _cantilever_at_corner(frame: Restraints, *sides: Point) -> bool:
    """Whether a cantilever ends at a corner in plan, as at an edge purlin. It stays one, and the other rests on it."""
    normal = cross(sides[0].run.axis, sides[1].run.axis)
    bars = (side.run.joints[side.end].arms[0].bar for side in sides)
    if all(dot(bar.y, normal) ** 2 > dot(bar.z, normal) ** 2 for bar in bars):
        return False
    return any(frame.stands_alone(side.run, side.end, side.direction) for side in sides)


def _without_soft_springs(points: list[Point]) -> list[Point]:
    """A run that ends at a kink has no stiffness of its own to hold a spring against, but its line has."""
    firm = [point.at for point in points if point.kind != "elastic" and point.kind not in _FIRMNESS[:2]]

    def soft(point: Point) -> bool:
        k = bisect_left(firm, point.at)
        if point.kind != "elastic" or not point.joint or not 0 < k < len(firm) or firm[k] <= point.at:
            return False
        a, b = point.at - firm[k - 1], firm[k] - point.at
        EI = point.joint.arms[0].bar.rigidity(cross(point.run.axis, point.direction))
        return point.spring < STIFFER * 3 * EI * (a + b) / (a * b) ** 2

    return [point for point in points if not soft(point)]


def _with_braces(stops: list[Point], braces: tuple[float, ...]) -> list[Point]:
    """A brace at a joint makes that joint firm."""
    points = list(stops)
    added: list[Point] = []
    for at in braces:
        k = bisect_left(stops, at - SLIVER, key=lambda point: point.at)
        if k < len(stops) and stops[k].at <= at + SLIVER:
            points[k] = points[k]._replace(kind="fixed", spring=math.inf)
        elif not added or at > added[-1].at + SLIVER:
            added.append(Point(at, "fixed", stops[0].run, stops[0].direction))
    return sorted(points + added, key=lambda point: point.at)
