"""Where a force may leave the bars of a frame other than at a support."""

from collections import defaultdict
from itertools import combinations

from design.restraints.geometry.network import Network
from design.restraints.geometry.runs import Run
from design.restraints.geometry.vectors import AXES, UP, both_ways, cross, dot, unit
from design.restraints.joints.load_paths import LoadPaths, Sinks
from design.restraints.joints.rotation import BeamStiffness
from frame.model import Vector


def sinks_of(network: Network, fixed: LoadPaths, beams: BeamStiffness) -> Sinks:
    """Floors, the storeys of moment frames, and beams under the heel of a truss."""
    sinks: dict[str, set[Vector]] = defaultdict(set)
    for diaphragm in network.structure.diaphragms.values():
        for node in diaphragm.nodes:
            for axis, name in zip(AXES, "XYZ", strict=True):
                sinks[node].update(both_ways(axis) if name != diaphragm.axis else ())
    for run in network.runs:
        if run.standing:
            for joint in run.joints:
                for beam, stiffness in beams.each(run, joint.node):
                    if stiffness and any(arm.spring(cross(beam.axis, UP)) for arm in joint.arms):
                        sinks[joint.node].update(both_ways(unit((beam.axis[0], beam.axis[1], 0.0))))
        elif not (run.column or run.tie) and (heels := _heels(network, run)):
            propped = [k for k in range(len(run.joints)) if fixed.holds(run, k, UP)]
            for index in heels:
                if propped and propped[0] < index < propped[-1]:
                    sinks[run.joints[index].node].update(both_ways(UP))
    return {node: frozenset(forces) for node, forces in sinks.items()}


def _heels(network: Network, run: Run) -> list[int]:
    """The joints at which two bars meet in a vertical plane across the run."""
    found = []
    for index, joint in enumerate(run.joints[1:-1], 1):
        axes = [other.axis for other, _ in network.others(run, joint.node) if not other.column]
        normals = (cross(a, b) for a, b in combinations(axes, 2))
        if any(abs(dot(n, run.axis)) > 0.05 and abs(n[2]) < 0.01 for n in normals):
            found.append(index)
    return found
