"""Runs of collinear members, the joints along them, and which parts of the frame merely hang from others."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from design.restraints.segments import RunMember
from design.restraints.vectors import AXES, dot, scaled, unit
from frame.arrays import Floats
from frame.geometry import local_axes, nodes_along
from frame.model import DOFS, RIGID, Member, Six, Structure, Vector
from frame.sections.section import Section

SLIGHT = math.sin(math.radians(20.0)) ** 2
"""The share of a force that a restraint may leave to the member's other axis."""
_COLLINEAR = math.cos(math.radians(1.0))
_LONGEST_STEP = 1000.0  # mm: no section is deeper
_UPRIGHT = math.cos(math.radians(5.0))
_LEANING = math.cos(math.radians(44.0))
_SLIGHT_TURN, _SHARP_TURN, _TURNS_BACK = math.cos(math.radians(5.0)), math.cos(math.radians(30.0)), -0.2


class Bar(NamedTuple):
    """What the lengths need to know of a member."""

    member: Member
    y: Vector
    z: Vector
    EIy: float
    EIz: float
    EA: float
    depth: float  # the larger of its two sizes across

    def rigidity(self, axis: Vector) -> float:
        """EI for a rotation about `axis`."""
        return self.EIy * dot(self.y, axis) ** 2 + self.EIz * dot(self.z, axis) ** 2


class Arm(NamedTuple):
    """A run on one side of a joint."""

    bar: Bar
    fixity: Six

    def spring(self, axis: Vector) -> float:
        """The connection's bending stiffness about `axis`: 0 for a hinge, infinity when rigid."""
        return self.fixity[4 if abs(dot(self.bar.y, axis)) >= abs(dot(self.bar.z, axis)) else 5]

    def slides(self, direction: Vector) -> bool:
        return not self.fixity[1 if abs(dot(self.bar.y, direction)) >= abs(dot(self.bar.z, direction)) else 2]


class Joint(NamedTuple):
    at: float  # along the run
    node: str
    before: Arm | None
    after: Arm | None

    @property
    def arms(self) -> list[Arm]:
        return [arm for arm in (self.before, self.after) if arm]

    def arm(self, sense: int) -> Arm | None:
        return self.after if sense > 0 else self.before

    def continuous(self, axis: Vector) -> bool:
        """Whether the run carries a moment about `axis` through this joint."""
        return bool(self.before and self.after and self.before.spring(axis) and self.after.spring(axis))


@dataclass(frozen=True, eq=False)
class Run:
    links: tuple[RunMember, ...]
    joints: tuple[Joint, ...]
    axis: Vector
    tie: bool
    column: bool
    standing: bool  # a column with a support of its own

    @property
    def length(self) -> float:
        return self.joints[-1].at

    def between(self, start: float, end: float) -> tuple[Joint, ...]:
        return self.joints[bisect_left(self.joints, (start,)) : bisect_left(self.joints, (end,))]


Place = tuple[Run, int]
"""A run and the index of one of its joints."""


class Kink(NamedTuple):
    """Where the end of a run carries on, at once or after a step."""

    run: Run
    end: int  # the index of that run's joint
    straightness: float  # the cosine of the turn
    step: Run | None = None  # the short member between the two

    @property
    def slight(self) -> bool:
        return self.straightness > _SLIGHT_TURN

    @property
    def sharp(self) -> bool:
        return self.straightness < _SHARP_TURN


class Network:
    """The frame as runs that meet at nodes."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.axes: dict[str, Floats] = local_axes(structure) if structure.members else {}
        self.bars = {name: _bar(structure, name, axes) for name, axes in self.axes.items()}
        self.along = nodes_along(structure)
        self.meeting: dict[str, list[tuple[str, float]]] = {}
        for name, points in self.along.items():
            for x, node in points:
                self.meeting.setdefault(node, []).append((name, x))
        self.runs = [self._run(chain) for chain in _chains(structure, self.axes)]
        self.sides: dict[str, list[Place]] = defaultdict(list)
        for run in self.runs:
            for index, joint in enumerate(run.joints):
                self.sides[joint.node].append((run, index))
        self.supports = {node: held for node, held in structure.supports.items() if any(held)}
        self.normals = [axis for axis, dof in zip(AXES, DOFS, strict=False) if dof not in structure.settings.free_dofs]
        self._hanging = self._hanging_pairs()
        self.braced = {run for run in self.runs if any(structure.members[k.member].bracing for k in run.links)}
        self.kinks = self._kinks()
        self.steps = {kink.step for kink in self.kinks.values() if kink.step}
        self._itself = {
            (run, run.joints[index].node): (kink.run if kink.slight else None, kink.step)
            for (run, index), kink in self.kinks.items()
        }

    def others(self, run: Run, node: str) -> list[Place]:
        """The other runs at a node that reach the ground without passing through this run or this node.

        What carries the run on, past a step or a slight kink, is no other.
        """
        if (node, run) in self._hanging:
            return []
        own = (run, *self._itself.get((run, node), ()))
        return [place for place in self.sides[node] if place[0] not in own and (place[0], node) not in self._hanging]

    def hangs(self, run: Run, node: str) -> bool:
        """Whether the run reaches the ground only through this node."""
        return (run, node) in self._hanging

    def out_of_plane(self, direction: Vector) -> bool:
        """Whether the analysis suppressed movement in this direction."""
        return sum(dot(direction, normal) ** 2 for normal in self.normals) > 0.5

    def in_plane(self, direction: Vector) -> Vector:
        """The way that a rolled member of a plane frame really moves, when it bends along one of its own axes."""
        if not self.normals or self.out_of_plane(direction):
            return direction
        x, y, z = (0.0 if axis in self.normals else part for axis, part in zip(AXES, direction, strict=True))
        return unit((x, y, z))

    def support_stiffness(self, node: str, direction: Vector, rotation: bool = False) -> float:
        """Of the support at a node along, or about, a direction. A slight skew to the held axes is overlooked."""
        if node not in self.supports:
            return 0.0
        springs = self.supports[node][3:] if rotation else self.supports[node][:3]
        parts = [(share**2, spring) for share, spring in zip(direction, springs, strict=True) if abs(share) > 1e-6]
        if sum(share for share, spring in parts if not spring) > SLIGHT:
            return 0.0
        flexibility = sum(share / spring for share, spring in parts if spring)
        return 1 / flexibility if flexibility else math.inf

    def _run(self, chain: list[tuple[str, int]]) -> Run:
        links: list[RunMember] = []
        joints: list[Joint] = []
        for name, sense in chain:
            bar, length = self.bars[name], self.structure.lengths[name]
            first, last = (Arm(bar, fixity) for fixity in _fixities(bar.member)[::sense])
            points = self.along[name][::sense]
            start = joints.pop() if joints else Joint(0.0, points[0][1], None, None)
            origin = start.at if sense > 0 else start.at + length
            links.append(RunMember(name, origin, sense))
            joints.append(start._replace(after=first))
            joints += [Joint(origin + sense * x, node, Arm(bar, RIGID), Arm(bar, RIGID)) for x, node in points[1:-1]]
            joints.append(Joint(start.at + length, points[-1][1], last, None))
        a, b = (self.structure.nodes[joints[k].node] for k in (0, -1))
        axis = unit((b[0] - a[0], b[1] - a[1], b[2] - a[2]))
        tie = self.bars[links[0].member].member.type == "tie"
        supported = any(self.structure.supports.get(joint.node, (0, 0, 0))[2] for joint in joints)
        column = not tie and abs(axis[2]) > (_LEANING if supported else _UPRIGHT)
        return Run(tuple(links), tuple(joints), axis, tie, column, column and supported)

    def _ends(self, node: str) -> list[Place]:
        return [(run, k) for run, k in self.sides[node] if not run.tie and len(run.joints[k].arms) == 1]

    def _candidates(self) -> Iterator[tuple[Place, Place, Run | None]]:
        """Pairs of ends that meet, or that a member no longer than they are deep joins."""
        for node in self.sides:
            yield from ((a, b, None) for a, b in combinations(self._ends(node), 2))
        for step in self.runs:
            if not step.tie and step.length <= _LONGEST_STEP:
                near, far = ([end for end in self._ends(step.joints[k].node) if end[0] is not step] for k in (0, -1))
                for a, b in ((a, b) for a in near for b in far if a[0] is not b[0]):
                    if step.length <= max(run.joints[k].arms[0].bar.depth for run, k in (a, b)):
                        yield a, b, step

    def _carry_on(self, a: Place, b: Place, step: Run | None) -> float | None:
        """The straightness of two ends, if one may carry on into the other."""
        straightness = dot(a[0].axis, b[0].axis) * (-1 if bool(a[1]) == bool(b[1]) else 1)
        if not all(all(run.joints[k].arms[0].fixity[:3]) for run, k in (a, b)):
            return None
        if straightness >= _SHARP_TURN:
            return straightness
        node = a[0].joints[a[1]].node
        crossed = any(run.standing or len(run.joints[k].arms) > 1 for run, k in self.sides[node] if not run.tie)
        hangs = any((run, node) in self._hanging or (node, run) in self._hanging for run, _ in (a, b))
        corner = step or a[0].column or b[0].column or node in self.supports
        return None if corner or crossed or hangs or straightness <= _TURNS_BACK else straightness

    def _kinks(self) -> dict[Place, Kink]:
        """Pairs the ends of runs, the straightest first, and never into a ring."""
        found = [(value, *each) for each in self._candidates() if (value := self._carry_on(*each)) is not None]
        kinks: dict[Place, Kink] = {}
        lines = {run: [run] for run in self.runs}
        steps: set[Run] = set()
        for straightness, a, b, step in sorted(found, key=lambda each: (-round(each[0], 9), each[3] is not None)):
            taken = a in kinks or b in kinks or a[0] in steps or b[0] in steps or (step and len(lines[step]) > 1)
            if not taken and lines[a[0]] is not lines[b[0]]:
                kinks[a], kinks[b] = Kink(*b, straightness, step), Kink(*a, straightness, step)
                joined = lines[a[0]] + lines[b[0]]
                lines.update(dict.fromkeys(joined, joined))
                steps.update([step] if step else [])
        return kinks

    def _neighbours(self, vertex: Run | str | None) -> Iterator[Run | str | None]:
        if vertex is None:
            yield from self._grounded
        elif isinstance(vertex, Run):
            yield from (joint.node for joint in vertex.joints)
        else:
            yield from (run for run, _ in self.sides[vertex])
            if vertex in self._grounded:
                yield None

    def _hanging_pairs(self) -> set[tuple[Run | str | None, Run | str | None]]:
        """(a, b) where a is joined to b and reaches the ground only through it: Tarjan's cut vertices."""
        floors = (node for diaphragm in self.structure.diaphragms.values() for node in diaphragm.nodes)
        self._grounded = dict.fromkeys((*self.supports, *floors))
        order: dict[Run | str | None, int] = {None: 0}
        low = dict(order)
        stack = [(vertex, self._neighbours(vertex)) for vertex in order]
        pairs: set[tuple[Run | str | None, Run | str | None]] = set()
        while stack:
            vertex, rest = stack[-1]
            for other in rest:
                if other not in order:
                    order[other] = low[other] = len(order)
                    stack.append((other, self._neighbours(other)))
                    break
                low[vertex] = min(low[vertex], order[other])
            else:
                stack.pop()
                if stack:
                    parent = stack[-1][0]
                    low[parent] = min(low[parent], low[vertex])
                    if parent is not None and low[vertex] >= order[parent]:
                        below = (other for other in self._neighbours(parent) if order.get(other, 0) >= order[vertex])
                        pairs.update((other, parent) for other in below)
        return pairs


def _bar(structure: Structure, name: str, axes: Floats) -> Bar:
    member, section = structure.members[name], structure.section_of(name)
    E, gross, factors = section.material.E, section.gross, member.modifiers
    _, y, z = (unit((a, b, c)) for a, b, c in axes.tolist())
    rigidities = E * gross.Iy * factors.Iy, E * gross.Iz * factors.Iz, E * gross.A * factors.A
    return Bar(member, y, z, *rigidities, _depth(section))


def _depth(section: Section) -> float:
    if section.outline is None:  # as for a channel, whose radius of gyration is 0.4 of its depth
        return 2.5 * math.sqrt(max(section.gross.Iy, section.gross.Iz) / section.gross.A)
    return float(max(max(values) - min(values) for values in zip(*section.outline.points, strict=True)))


def _fixities(member: Member) -> list[Six]:
    ends = [member.fixity_i, member.fixity_j]
    return ends if member.type == "frame" else [(*end[:4], 0.0, 0.0) for end in ends]


def _chains(structure: Structure, axes: dict[str, Floats]) -> Iterator[list[tuple[str, int]]]:
    """Members end to end in a straight line, each with its sense. A released force ends a chain."""
    leaving: dict[str, list[tuple[str, int, Vector]]] = defaultdict(list)
    for name, member in structure.members.items():
        x, y, z = axes[name][0].tolist()
        for node, sense, fixity in zip(member.nodes, (1, -1), _fixities(member), strict=True):
            if all(fixity[:3]):
                leaving[node].append((name, sense, scaled((x, y, z), sense)))
    used: set[str] = set()

    def onward(name: str, sense: int, heading: Vector) -> Iterator[tuple[str, int]]:
        while True:
            member = structure.members[name]
            if not all(_fixities(member)[sense > 0][:3]):
                return
            for other, way, direction in leaving[member.nodes[sense > 0]]:
                alike = (structure.members[other].type == "tie") == (member.type == "tie")
                if other not in used and alike and dot(direction, heading) > _COLLINEAR:
                    name, sense = other, way
                    break
            else:
                return
            used.add(name)
            yield name, sense

    for name in structure.members:
        if name not in used:
            used.add(name)
            x, y, z = axes[name][0].tolist()
            behind = [(other, -sense) for other, sense in onward(name, -1, (-x, -y, -z))]
            yield [*reversed(behind), (name, 1), *onward(name, 1, (x, y, z))]
