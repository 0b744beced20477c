"""Lines: runs that carry on into each other past a kink or a step, laid out straight."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.restraints.geometry.network import Network
from design.restraints.geometry.runs import Joint, Run
from design.restraints.geometry.vectors import cross, dot, scaled, unit, unsigned
from design.restraints.segments import RunMember
from frame.arrays import Floats
from frame.model import Vector


class LineRun(NamedTuple):
    """A run within its line. Its point s lies at `origin + sense * s` along the line."""

    run: Run
    origin: float
    sense: int
    bend: Floats | None  # turns directions of the straightened line into the run's; None in the first run

    def at(self, s: float) -> float:
        return self.origin + self.sense * s

    @property
    def bounds(self) -> tuple[float, float]:
        far = self.at(self.run.length)
        return min(self.origin, far), max(self.origin, far)

    def member(self, run_member: RunMember) -> RunMember:
        """As seen along the line."""
        return RunMember(run_member.member, self.at(run_member.origin), self.sense * run_member.sense)

    def joint(self, index: int) -> Joint:
        """As seen along the line."""
        at, node, before, after = self.run.joints[index]
        return Joint(self.at(at), node, *(before, after)[:: self.sense])

    def straightened(self, direction: Vector) -> Vector:
        return direction if self.bend is None else unit(_vector(np.array(direction) @ self.bend))

    def bent(self, direction: Vector) -> Vector:
        return direction if self.bend is None else unit(_vector(self.bend @ direction))


@dataclass(frozen=True, eq=False)
class Line:
    runs: tuple[LineRun, ...]
    members: tuple[RunMember, ...]  # in order along the line


def _vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def _rotation(a: Vector, b: Vector) -> Floats:
    """The least rotation that turns the unit vector a into b."""
    x, y, z = cross(a, b)
    spin = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.asarray(np.eye(3) + spin + spin @ spin / (1 + dot(a, b)))


def lines_of(network: Network) -> Iterator[Line]:
    """Each line is followed from one of its two outer ends, where there is no kink."""
    seen: set[Run] = set()
    for run in network.runs:
        outer_ends = [index for index in (0, len(run.joints) - 1) if (run, index) not in network.kinks]
        if run in seen or not outer_ends:
            continue
        sense = -1 if outer_ends[0] else 1
        runs = [LineRun(run, run.length * (sense < 0), sense, None)]
        while following := _following(network, runs[-1]):
            runs.append(following)
        seen.update(each.run for each in runs)
        members = (each.member(member) for each in runs for member in each.run.members[:: each.sense])
        yield Line(tuple(runs), tuple(members))


def _following(network: Network, last: LineRun) -> LineRun | None:
    """The run past the kink at the far end of another, turned into line with it."""
    far_end = len(last.run.joints) - 1 if last.sense > 0 else 0
    if (kink := network.kinks.get((last.run, far_end))) is None:
        return None
    heading, sense = scaled(last.run.axis, last.sense), -1 if kink.end else 1
    here, there = (
        network.structure.nodes[joint.node] for joint in (last.run.joints[far_end], kink.run.joints[kink.end])
    )
    step_forward = max(dot(there, heading) - dot(here, heading), 0)
    start = last.bounds[1] + step_forward
    bend = _rotation(heading, scaled(kink.run.axis, sense)) @ (np.eye(3) if last.bend is None else last.bend)
    return LineRun(kink.run, start + kink.run.length * (sense < 0), sense, bend)


def own_direction(network: Network, line_run: LineRun, direction: Vector) -> Vector:
    """The axis of the run's members that lies nearest to a direction of the straightened line."""
    bent = line_run.bent(direction)
    bars = (network.bars[run_member.member] for run_member in line_run.run.members)
    best, nearest = bent, -math.inf
    for axis in (axis for bar in bars for axis in (bar.y, bar.z)):
        if (near := abs(dot(axis, bent))) > nearest:
            best, nearest = unsigned(axis), near
            if best == bent:
                break
    return best
