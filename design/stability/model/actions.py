"""The geometric stiffness of the frame under one load set: its forces, and the heights at which its loads act."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from design.inputs.job import Job
from design.restraints.segments import Layout
from design.stability.model.elements import GAUSS, Geometric
from design.stability.model.heights import LoadHeights
from design.stability.model.mesh import Hinge, RigidArm
from design.stability.model.sampling import Sampler
from design.stability.model.stiffness import BARS, ELEMENTS, JOINTS, ElasticStiffness
from frame.arrays import Floats

_INSIDE = 0.01  # mm from an element's end, to be on its side of a jump


@dataclass(frozen=True, eq=False)
class Actions:
    """Twice the second-order energy, as a matrix for each element and each joint. It is negative where it harms."""

    forces: Floats  # (6, elements, Gauss points)
    elements: Floats  # (elements, 14, 14)
    joints: Floats  # (hinges and arms, 9, 9)
    ties: Floats  # assembled
    elastic: Floats  # the elastic stiffness, assembled with the ties that are taut


class GeometricStiffness:
    def __init__(self, job: Job, layout: Layout, stiffness: ElasticStiffness) -> None:
        self._job, self._stiffness = job, stiffness
        mesh, L = stiffness.mesh, stiffness.lengths[:, None]
        start = np.array([[element.start] for element in mesh.elements])
        x = start + np.hstack([L * GAUSS, L * 0 + _INSIDE, L - _INSIDE])
        self._sampler = Sampler(job.forces, [element.member for element in mesh.elements], x)
        self._bars = Sampler(job.forces, [bar.member for bar in mesh.bars], np.array([[bar.x] for bar in mesh.bars]))
        self.geometric = Geometric(stiffness.beams, L[:, 0], np.array([element.tips for element in mesh.elements]))
        self._heights = LoadHeights(job, layout, stiffness)
        joints: list[Hinge | RigidArm] = [*mesh.hinges, *mesh.arms]
        self.joint_element = np.array([each.element for each in joints], dtype=np.intp)
        self._joint_end = np.array([each.end for each in joints], dtype=np.intp)
        self._offsets = np.array([*(np.zeros(3) for _ in mesh.hinges), *(a.offset for a in mesh.arms)]).reshape(-1, 3)
        self._crossed = set(_crossed_ties(job))

    def of(self, row: int) -> Actions:
        sampled = self._sampler.at(row)
        forces, ends = sampled[..., : len(GAUSS)], sampled[..., len(GAUSS) :]
        stiffness = self._stiffness
        tension = np.maximum(self._bars.at(row)[0, :, 0], 0)
        strings = np.outer(tension / [bar.length for bar in stiffness.mesh.bars], [0, 1, 1]).reshape(-1, 1)
        return Actions(
            forces=forces,
            elements=self.geometric.whole(forces, ends, *self._heights.of(row, ends)),
            joints=self._joints(ends),
            ties=stiffness.assembly.entries(BARS, strings),
            elastic=stiffness.entries(np.array(self._taut(row, tension))),
        )

    def with_more_compression(self, actions: Actions, share: float) -> Actions:
        extra = self.geometric.of_axial_force(-share * np.abs(actions.forces[0]))
        return replace(actions, elements=actions.elements + extra)

    def _taut(self, row: int, tension: Floats) -> tuple[float, ...]:
        bars, idle = self._stiffness.mesh.bars, self._job.forces.load_sets[row].idle_ties
        if idle is not None:
            return tuple(float(bar.member not in idle) for bar in bars)
        # Of two slack ties that cross, one tightens whichever way the frame moves.
        slack = {bar.member for bar, N in zip(bars, tension, strict=True) if not N}
        paired = {name for pair in self._crossed if slack.issuperset(pair) for name in pair}
        return tuple(0.5 if bar.member in paired else float(bar.member not in slack) for bar in bars)

    def _joints(self, ends: Floats) -> Floats:
        """The work of the end forces over the second-order part of a hinge's movement, or of an arm's."""
        N, Vy, Vz, T, My, Mz = ends[:, self.joint_element, self._joint_end] * (2 * self._joint_end - 1)
        force, moment = np.column_stack([N, -Vy, -Vz]), np.column_stack([T, -My, Mz])
        found = np.zeros((len(N), 9, 9))
        # f . (t x d) is t . (d x f), and the rows of this product are those of d.
        found[:, 3:6, :3] = np.cross(np.eye(3), force[:, None])
        found[:, 6:, :3] = np.cross(np.eye(3), moment[:, None]) / 2
        found[:, :3, :3] = force[:, :, None] * self._offsets[:, None] / 2
        found[:, :3, :3] -= np.eye(3) * (force * self._offsets).sum(axis=1)[:, None, None] / 2
        return np.asarray(found + found.mT)

    def entries(self, actions: Actions, lateral: Floats, in_plane: Floats) -> Floats:
        """The geometric stiffness without the ties, with a factor on each of the two parts of each element."""
        weighted = actions.elements * lateral[:, None, None]
        if (in_plane != lateral).any():
            weighted += self.geometric.in_plane(actions.forces[0] * (in_plane - lateral)[:, None])
        joints, assembly = actions.joints * lateral[self.joint_element, None, None], self._stiffness.assembly
        return assembly.entries(ELEMENTS, weighted) + assembly.entries(JOINTS, joints)


def _crossed_ties(job: Job) -> Iterator[tuple[str, str]]:
    """The pairs of ties whose middles lie close together."""
    structure = job.structure
    ties = [name for name, member in structure.members.items() if member.type == "tie"]
    if job.cases is None and ties:
        middles = np.array([[structure.nodes[node] for node in structure.members[name].nodes] for name in ties]).mean(1)
        for k, name in enumerate(ties):
            near = np.linalg.norm(middles[:k] - middles[k], axis=1) < 0.15 * structure.lengths[name]
            yield from ((name, ties[other]) for other in near.nonzero()[0])
