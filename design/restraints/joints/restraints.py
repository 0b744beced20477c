"""Which joints of each run are held, direction by direction."""

import math

from design.restraints.geometry.network import Network
from design.restraints.geometry.runs import Run
from design.restraints.geometry.vectors import cross, unsigned
from design.restraints.joints.load_paths import LoadPaths
from design.restraints.joints.rotation import BeamStiffness, clamped
from design.restraints.joints.sinks import sinks_of
from design.restraints.joints.springs import add_elastic_stops
from design.restraints.joints.stops import FIRM, Stop, Stops
from frame.model import Vector


class Restraints:
    """The stops of every run, the firmest first: fixed or held, then on springs, then the ends that are left."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._fixed = LoadPaths(network, {}, hopeful=False)
        self.beams = BeamStiffness(network, self._fixed)
        self._held = LoadPaths(network, sinks_of(network, self._fixed, self.beams), hopeful=True)
        self._stops: Stops = {}
        for run in network.runs:
            for bar in (network.bars[run_member.member] for run_member in run.members):
                for direction in (unsigned(bar.y), unsigned(bar.z)):
                    if (run, direction) not in self._stops:
                        self._stops[run, direction] = self._firm(run, direction)
        add_elastic_stops(network, self._stops)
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
        for run, index in network.runs_at[node]:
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
        firm = [k for k, stop in self._stops[run, direction].items() if k != index and stop.kind in FIRM]
        if not firm:
            return False
        root, axis = run.joints[max(firm) if index else min(firm)], cross(run.axis, direction)
        arm = root.arm(1 if index else -1)
        return bool(arm and arm.spring(axis) and (root.continuous(axis) or clamped(self.network, run, root.node, axis)))

    def _firm(self, run: Run, direction: Vector) -> dict[int, Stop]:
        """The joints that supports, bars in tension or compression, or the beams of a moment frame hold."""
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
        return any(other is not run and other in self.network.braced for other, _ in self.network.runs_at[node])

    def _has_stop(self, run: Run) -> bool:
        """Whether a support or a knee holds a run of a plane frame sideways, or it carries on past a kink."""
        ends = ((run, 0), (run, len(run.joints) - 1))
        nodes = (joint.node for joint in run.joints)
        return any(node in self.network.supports or self.is_knee(node) for node in nodes) or any(
            end in self.network.kinks for end in ends
        )
