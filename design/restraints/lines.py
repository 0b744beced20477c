"""Lines: runs that carry on into each other past a kink or a step, laid out straight."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.restraints.runs import Joint, Network, Run
from design.restraints.segments import RunMember
from design.restraints.vectors import cross, dot, line, scaled, unit
from frame.arrays import Floats
from frame.model import Vector


class Leg(NamedTuple):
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

    def link(self, link: RunMember) -> RunMember:
        return RunMember(link.member, self.at(link.origin), self.sense * link.sense)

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
    legs: tuple[Leg, ...]
    links: tuple[RunMember, ...]  # in order along the line


def _vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def _rotation(a: Vector, b: Vector) -> Floats:
    """The least rotation that turns the unit vector a into b."""
    x, y, z = cross(a, b)
    spin = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.asarray(np.eye(3) + spin + spin @ spin / (1 + dot(a, b)))


def lines_of(network: Network) -> Iterator[Line]:
    seen: set[Run] = set()
    for run in network.runs:
        ends = (0, len(run.joints) - 1)
        outer = [index for index in ends if (run, index) not in network.kinks]
        if run in seen or not outer:
            continue
        sense = -1 if outer[0] else 1
        legs = [Leg(run, run.length * (sense < 0), sense, None)]
        while kink := network.kinks.get((run, len(run.joints) - 1 if sense > 0 else 0)):
            heading, last, node = scaled(run.axis, sense), legs[-1], run.joints[-1 if sense > 0 else 0].node
            run, sense = kink.run, -1 if kink.end else 1
            here, there = (network.structure.nodes[each] for each in (node, run.joints[kink.end].node))
            start = last.bounds[1] + max(dot(there, heading) - dot(here, heading), 0)
            bend = _rotation(heading, scaled(run.axis, sense)) @ (np.eye(3) if last.bend is None else last.bend)
            legs.append(Leg(run, start + run.length * (sense < 0), sense, bend))
        seen.update(leg.run for leg in legs)
        yield Line(tuple(legs), tuple(leg.link(link) for leg in legs for link in leg.run.links[:: leg.sense]))


def own_direction(network: Network, leg: Leg, direction: Vector) -> Vector:
    """The axis of the run's members that lies nearest to a direction of the straightened line."""
    bent = leg.bent(direction)
    bars = (network.bars[link.member] for link in leg.run.links)
    best, nearest = bent, -math.inf
    for axis in (axis for bar in bars for axis in (bar.y, bar.z)):
        if (near := abs(dot(axis, bent))) > nearest:
            best, nearest = line(axis), near
            if best == bent:
                break
    return best
