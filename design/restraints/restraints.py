"""Which joints of each run are held, direction by direction."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import combinations
from typing import Literal, NamedTuple

from design.restraints.paths import Paths
from design.restraints.runs import SLIGHT, Network, Run
from design.restraints.stiffness import Beams, clamped, clamped_foot
from design.restraints.vectors import AXES, UP, both_ways, cross, dot, line, unit
from frame.model import Vector

STIFFER = math.pi**2 / 3
"""A spring at mid-span is a full brace from 16 pi² EI / L³, which is this many times the member's own 48 EI / L³."""
_TIERS = 3  # rafters carry purlins, which carry battens
_FORK = 10.0
"""A spring this many times as stiff as the member in torsion counts as a fork."""

Kind = Literal["fixed", "held", "elastic", "resting", "loose", "free"]
"""Fixed in space; held by a truss, a floor or a frame that may sway; on a spring or a stiffer beam. The other three
are ends only: on a member that is not itself held, meeting only the ends of others, or meeting nothing."""


_FIRM = ("fixed", "held", "elastic")


class Stop(NamedTuple):
    kind: Kind
    spring: float = math.inf


class Restraints:
    """The stops of every run, by the line of movement and then by the index of the joint."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._fixed = Paths(network, {}, hopeful=False)
        self.beams = Beams(network, self._fixed)
        self._held = Paths(network, self._sinks(), hopeful=True)
        self._stops: dict[tuple[Run, Vector], dict[int, Stop]] = {}
        for run in network.runs:
            for bar in (network.bars[link.member] for link in run.links):
                for direction in (line(bar.y), line(bar.z)):
                    if (run, direction) not in self._stops:
                        self._stops[run, direction] = self._firm(run, direction)
        self._add_elastic()
        for (run, direction), stops in self._stops.items():
            for index in {0, len(run.joints) - 1} - stops.keys():
                stops[index] = self._end(run, index, direction)

    def stops(self, run: Run, direction: Vector) -> dict[int, Stop]:
        return self._stops[run, direction]

    def __contains__(self, key: tuple[Run, Vector]) -> bool:
        return key in self._stops

    def is_tip(self, run: Run, index: int) -> bool:
        network, node = self.network, run.joints[index].node
        return node not in network.supports and (run, index) not in network.kinks and not network.others(run, node)

    def is_knee(self, node: str) -> bool:
        """Whether a column ends here at the end of a beam or rafter. A beam that carries on straight has no end."""
        network, columns, beams = self.network, [], []
        for run, index in network.sides[node]:
            if len(run.joints[index].arms) == 1 and not run.tie and run not in network.steps:
                kink = network.kinks.get((run, index))
                if run.column and not kink and network.others(run, node):
                    columns.append(run)
                elif not run.column and not (kink and (kink.slight or kink.step)):
                    beams.append((run, kink))
        return any(
            (column.standing or not kink) and any(other is beam for other, _ in network.others(column, node))
            for column in columns
            for beam, kink in beams
        )

    def stands_alone(self, run: Run, index: int, direction: Vector) -> bool:
        """Whether the run could reach this end as a cantilever from the nearest joint that holds it."""
        firm = [k for k, stop in self._stops[run, direction].items() if k != index and stop.kind in _FIRM]
        if not firm:
            return False
        root, axis = run.joints[max(firm) if index else min(firm)], cross(run.axis, direction)
        arm = root.arm(1 if index else -1)
        return bool(arm and arm.spring(axis) and (root.continuous(axis) or clamped(self.network, run, root.node, axis)))

    def forked(self, run: Run, index: int) -> bool:
        """Whether a rigidly joined straight beam keeps this end from twisting, as in a portal with fixed feet.

        The end may still move sideways. That leaves Mcr as it is between forks, which carry no sideways force either.
        """
        network, joint = self.network, run.joints[index]
        section = network.structure.section_of(joint.arms[0].bar.member.name)
        warping = (math.pi / run.length) ** 2 * section.material.E * section.gross.Iw
        needed = _FORK * (section.material.G * section.gross.It + warping) / run.length
        for beam, k in network.others(run, joint.node):
            near, across = beam.joints[k].arms[0], cross(run.axis, beam.axis)
            far = 0 if k else len(beam.joints) - 1
            spring = min(near.spring(run.axis), joint.arms[0].fixity[3])
            unbroken = all(each.continuous(run.axis) for each in beam.joints[1:-1])
            if len(beam.joints[k].arms) > 1 or dot(across, across) < 0.5 or not spring or not unbroken:
                continue
            rigidity = min(min(arm.bar.EIy, arm.bar.EIz) for each in beam.joints for arm in each.arms)
            direction = line(max((near.bar.y, near.bar.z), key=lambda d: abs(dot(d, across))))
            posts = (post for post, _ in network.others(beam, beam.joints[far].node) if post.standing)
            if needed * (beam.length / (2 * rigidity) + 1 / spring) <= 1 and (
                self.stops(beam, direction)[far].kind in ("fixed", "held")
                or any(clamped_foot(network, post, cross(post.axis, direction)) for post in posts)
            ):
                return True
        return False

    def _sinks(self) -> dict[str, frozenset[Vector]]:
        """Floors, the storeys of moment frames, and beams under the heel of a truss."""
        network = self.network
        sinks: dict[str, set[Vector]] = defaultdict(set)
        for diaphragm in network.structure.diaphragms.values():
            for node in diaphragm.nodes:
                for axis, name in zip(AXES, "XYZ", strict=True):
                    sinks[node].update(both_ways(axis) if name != diaphragm.axis else ())
        for run in network.runs:
            if run.standing:
                for joint in run.joints:
                    for beam, stiffness in self.beams.each(run, joint.node):
                        if stiffness and any(arm.spring(cross(beam.axis, UP)) for arm in joint.arms):
                            sinks[joint.node].update(both_ways(unit((beam.axis[0], beam.axis[1], 0.0))))
            elif not (run.column or run.tie) and (heels := self._heels(run)):
                propped = [k for k in range(len(run.joints)) if self._fixed.holds(run, k, UP)]
                for index in heels:
                    if propped and propped[0] < index < propped[-1]:
                        sinks[run.joints[index].node].update(both_ways(UP))
        return {node: frozenset(forces) for node, forces in sinks.items()}

    def _heels(self, run: Run) -> list[int]:
        """The joints at which two bars meet in a vertical plane across the run."""
        found = []
        for index, joint in enumerate(run.joints[1:-1], 1):
            axes = [other.axis for other, _ in self.network.others(run, joint.node) if not other.column]
            normals = (cross(a, b) for a, b in combinations(axes, 2))
            if any(abs(dot(n, run.axis)) > 0.05 and abs(n[2]) < 0.01 for n in normals):
                found.append(index)
        return found

    def _firm(self, run: Run, direction: Vector) -> dict[int, Stop]:
        network, stops, direction = self.network, {}, self.network.in_plane(direction)
        axis = cross(run.axis, direction)
        unanalysed = network.out_of_plane(direction)
        for index, joint in enumerate(run.joints):
            if unanalysed and len(joint.arms) == 1 and self._held_out_of_plane(run, index):
                stops[index] = Stop("fixed")
            elif any(arm.slides(direction) for arm in joint.arms):
                continue
            elif network.support_stiffness(joint.node, direction) == math.inf or self._fixed.holds(
                run, index, direction
            ):
                stops[index] = Stop("fixed")
            elif self._held.holds(run, index, direction) or (
                run.column
                and not unanalysed
                and any(arm.spring(axis) for arm in joint.arms)
                and self.beams.at(run, joint.node, axis)
            ):
                stops[index] = Stop("held")
        return stops

    def _held_out_of_plane(self, run: Run, index: int) -> bool:
        """The ends that a plane frame's supports and knees hold sideways."""
        node, kink = run.joints[index].node, self.network.kinks.get((run, index))
        return run.tie or (node in self.network.supports and not (kink and kink.slight)) or self.is_knee(node)

    def _add_elastic(self) -> None:
        """Springs, and members in bending, hold a run where they are much stiffer than the run itself."""
        network = self.network
        for _ in range(_TIERS):
            known = {key: sorted(stops) for key, stops in self._stops.items()}
            found = []
            for (run, direction), stops in self._stops.items():
                for index, joint in enumerate(run.joints):
                    if index in stops or any(arm.slides(direction) for arm in joint.arms):
                        continue
                    spring = network.support_stiffness(joint.node, network.in_plane(direction))
                    if not network.out_of_plane(direction):
                        others = network.others(run, joint.node)
                        spring += sum(self._offered(other, k, direction, known) for other, k in others)
                    if spring and spring >= STIFFER * self._bending(run, index, direction, known[run, direction]):
                        found.append((stops, index, Stop("elastic", spring)))
            for stops, index, stop in found:
                stops[index] = stop
            if not found:
                return

    def _offered(self, run: Run, index: int, direction: Vector, known: dict[tuple[Run, Vector], list[int]]) -> float:
        """The stiffness in bending that a run offers at one of its joints, along any direction."""
        arm = run.joints[index].arms[0]
        if run.tie or arm.slides(direction) or dot(run.axis, direction) ** 2 > 1 - SLIGHT:
            return 0.0
        flexibility = 0.0
        for across in (line(arm.bar.y), line(arm.bar.z)):
            if (share := dot(across, direction) ** 2) > SLIGHT:
                if not (stiffness := self._bending(run, index, across, known[run, across])):
                    return 0.0
                flexibility += share / min(stiffness, self._beneath(run, index, across, known[run, across]))
        return 1 / flexibility if flexibility else 0.0

    def _beneath(self, run: Run, index: int, direction: Vector, held: list[int]) -> float:
        """A run is no stiffer than the springs on either side that carry it, as a purlin on cantilevers."""
        low, high = bisect_left(held, index), bisect_right(held, index)
        return sum(
            self._stops[run, direction][k].spring for k in (*held[max(low - 1, 0) : low], *held[high : high + 1])
        )

    def _bending(self, run: Run, index: int, direction: Vector, held: list[int]) -> float:
        """A run's own stiffness at a joint, as a simple span between its other stops or as a cantilever."""
        joints, axis = run.joints, cross(run.axis, direction)
        low, high = bisect_left(held, index), bisect_right(held, index)
        before, after = held[max(low - 2, 0) : low][::-1], held[high : high + 2]
        EI, here = min(arm.bar.rigidity(axis) for arm in joints[index].arms), joints[index].at
        if before and after:
            a, b = here - joints[before[0]].at, joints[after[0]].at - here
            return 3 * EI * (a + b) / (a * b) ** 2
        if not (side := before or after):
            return 0.0
        root = joints[side[0]]
        reach, arm = abs(here - root.at), root.arm(1 if before else -1)
        if arm and arm.spring(axis) and clamped(self.network, run, root.node, axis):
            spring = min(arm.spring(axis), self.network.support_stiffness(root.node, axis, rotation=True) or math.inf)
            return 1 / (reach**3 / (3 * EI) + reach**2 / spring)
        if len(side) > 1 and root.continuous(axis):
            return 3 * EI / (reach**2 * abs(here - joints[side[1]].at))
        return 0.0

    def _end(self, run: Run, index: int, direction: Vector) -> Stop:
        """An end that nothing holds firmly."""
        network, joint = self.network, run.joints[index]
        others, unanalysed = network.others(run, joint.node), network.out_of_plane(network.in_plane(direction))
        if run in network.steps or (unanalysed and self._on_braced_run(run, joint.node)):
            return Stop("resting")
        if not others or joint.arms[0].slides(direction):
            return Stop("free")
        if any(other.standing for other, _ in others):
            return Stop("resting")
        passing = [other for other, k in others if not other.tie and self._passes(run, other, k)]
        if unanalysed and run.standing:
            return Stop("resting" if any(self._has_stop(other) for other in passing) else "free")
        # What passes its tip is too soft to hold a cantilever, or it would have been counted as a spring.
        cantilever = not (unanalysed or run.column) and self.stands_alone(run, index, direction)
        return Stop("resting" if passing and not cantilever else "loose")

    def _passes(self, run: Run, other: Run, index: int) -> bool:
        """Whether another run goes on through the joint, straight or past a kink."""
        kink = self.network.kinks.get((other, index))
        if kink is None or kink.run is run:
            return len(other.joints[index].arms) > 1
        return kink.slight or not run.standing

    def _on_braced_run(self, run: Run, node: str) -> bool:
        return any(other is not run and other in self.network.braced for other, _ in self.network.sides[node])

    def _has_stop(self, run: Run) -> bool:
        """Whether a support or a knee holds a run of a plane frame sideways, or it carries on past a kink."""
        ends = ((run, 0), (run, len(run.joints) - 1))
        nodes = (joint.node for joint in run.joints)
        return any(node in self.network.supports or self.is_knee(node) for node in nodes) or any(
            end in self.network.kinks for end in ends
        )
