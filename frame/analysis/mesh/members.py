"""The elements of one member, with its eccentricities, its rigid end offsets and its releases."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from frame.analysis.mesh.bracing import BracedLine, CoarseElement
from frame.analysis.mesh.draft import DraftElement, DraftMesh, turned
from frame.analysis.mesh.mesh import BAR, BEAM, STIFF, TIE
from frame.analysis.mesh.rigidity import in_series, rigidity
from frame.analysis.mesh.tapers import GAUSS, steps_of
from frame.arrays import Flags, Floats
from frame.geometry import TOLERANCE
from frame.model import ORIGIN, RIGID, Member
from frame.tapers import section_at

_NOTHING_HELD: Flags = np.zeros(6, dtype=bool)


class MemberMesher:
    """Adds a member to a draft. Every x is in mm from the member's first node."""

    def __init__(
        self, draft: DraftMesh, member: Member, axes: Floats, along: list[tuple[float, str]], solid: set[str]
    ) -> None:
        """`solid` has the nodes that something keeps from turning."""
        self.draft, self.member, self.axes, self.along, self.solid = draft, member, axes, along, solid
        self.length = along[-1][0]
        self.kind, self.fixities = _kind(member, passes_nodes=len(along) > 2)
        self.flat = draft.normal is not None and abs(axes[0, draft.normal]) * self.length < TOLERANCE
        self.held = draft.flat_holds if self.flat else _NOTHING_HELD
        self.steps = steps_of(draft.structure, member.name)
        self.roll, self.rigidity = self._roll_and_rigidity(0.0, self.length, self.steps)
        self.point_at = {x: draft.node[node] for x, node in along}

    def add(self, index: int, load_cuts: Sequence[float], lines: Mapping[CoarseElement, BracedLine]) -> None:
        """`index` is the member's number, and `load_cuts` are the fractions at which a load needs a point."""
        length, along = self.length, self.along
        self._move_to_centroid()
        flexible = (0.0, length)
        starts: dict[float, int] = {}
        ends: dict[float, int] = {}
        if self.kind == BEAM:
            flexible = self._between_rigid_offsets()
            starts, ends = self._release_ends()
            for fraction in load_cuts:
                self._cut(fraction * length, within=max(TOLERANCE, 0.005 * length))
            for step in range(1, self.steps):
                self._cut(length * step / self.steps, within=max(TOLERANCE, 0.3 * length / self.steps))

        single = self._between_overlaps()
        nodes_passed = 0
        for a, b in pairwise(sorted(self.point_at)):
            if a >= along[nodes_passed + 1][0]:
                nodes_passed += 1
            roll, own = self.roll, self.rigidity
            if self.steps > 1 and b - a < length:
                roll, own = self._roll_and_rigidity(a, b, 1 if self.kind == BEAM else self.steps)
            element = DraftElement(
                ends=(starts.get(a, self.point_at[a]), ends.get(b, self.point_at[b])),
                kind=self.kind,
                member=index,
                range=(a / length, b / length),
                z=self.axes[2],
                roll=roll,
                rigidity=own if flexible[0] < (a + b) / 2 < flexible[1] else self._of_rigid_offset(b - a),
                flat=self.flat,
                line=lines.get((self.member.name, nodes_passed)),
            )
            self.draft.elements.append(element if single[0] < (a + b) / 2 < single[1] else _doubled(element))

    def _between_overlaps(self) -> tuple[float, float]:
        laps = self.member.lap_i, self.member.lap_j
        near, far = (lap.length if lap and lap.kind == "overlap" else 0.0 for lap in laps)
        return (self._cut(near), self._cut(self.length - far)) if near or far else (0.0, self.length)

    def _roll_and_rigidity(self, a: float, b: float, steps: int) -> tuple[float, Sequence[float]]:
        """Between two places. A taper's rigidity is that of the prism with its mean flexibility, over so many steps."""
        structure, member, axes, normal = self.draft.structure, self.member, self.axes, self.draft.normal
        to_normal = math.atan2(axes[2, normal], axes[1, normal]) if self.flat else None
        skew, shear = bool(structure.bending_angle(member.name)), structure.settings.shear_deformation
        options = member.modifiers, skew, member.mirror, shear, to_normal
        own: Sequence[float]
        if self.steps == 1:
            roll, own = rigidity(structure.section_of(member.name), *options)
        else:
            places = a + (b - a) * (np.arange(steps)[:, None] + GAUSS).ravel() / steps
            found = [rigidity(section_at(structure, member.name, x / self.length), *options) for x in places]
            roll = found[0][0] if self.flat else _mean_roll([each[0] for each in found])
            own = (1 / np.mean([np.reciprocal(each[1]) for each in found], axis=0)).tolist()
        if self.kind == BEAM:
            return roll, own
        # A bar or a tie gets no springs at its ends, so their slip is taken into its EA.
        EA, *others = own
        slip = 1 / member.fixity_i[0] + 1 / member.fixity_j[0]
        return roll, (1 / (1 / EA + slip / self.length), *others)

    def _rigid(self) -> Floats:
        """Six spring stiffnesses that count as rigid beside the member, where its nodes are closest."""
        EA, _, _, GIt, EIy, EIz = self.rigidity
        l = min(x1 - x0 for (x0, _), (x1, _) in pairwise(self.along))
        return np.asarray(STIFF / l * np.array([EA, 12 * EIz / l**2, 12 * EIy / l**2, GIt, 4 * EIy, 4 * EIz]))

    def _of_rigid_offset(self, length: float) -> Sequence[float]:
        """It is rigid in bending and shear only."""
        EA, _, _, GIt, _, _ = self.rigidity
        GAy, GAz, _, EIy, EIz = self._rigid()[1:] * length
        return EA, GAy, GAz, GIt, EIy, EIz

    def _move_to_centroid(self) -> None:
        """An eccentric member gets points of its own, each on a rigid arm from its node."""
        draft, member, length = self.draft, self.member, self.length
        if member.eccentricity_i == member.eccentricity_j == ORIGIN:
            return
        rigid = self._rigid()
        for x, name in self.along:
            node = self.point_at[x]
            offset = np.array([1 - x / length, x / length]) @ [member.eccentricity_i, member.eccentricity_j]
            # A joint of pins takes no moment, so there a bar's force passes through the node.
            if math.hypot(*offset) > 1e-3 and (self.kind == BEAM or len(self.along) > 2 or name in self.solid):
                self.point_at[x] = draft.point(draft.points[node] + offset, self.held)
                draft.arm(node, self.point_at[x], pull=rigid[:3].max() / 10, turn=rigid[3:].max())

    def _cut(self, x: float, within: float = TOLERANCE) -> float:
        """Makes a point at x unless there is one near it, and returns where that point is."""
        point_at = self.point_at
        nearest = min(point_at, key=lambda each: abs(each - x))
        if abs(nearest - x) < within:
            return nearest
        a, b = max(each for each in point_at if each < x), min(each for each in point_at if each > x)
        start, end = self.draft.points[point_at[a]], self.draft.points[point_at[b]]
        point_at[x] = self.draft.point(start + (end - start) * (x - a) / (b - a), self.held)
        return x

    def _offsets(self) -> tuple[float, float]:
        """A truss member is pinned at its nodes, whatever its offsets."""
        member, frame = self.member, self.member.type == "frame"
        return member.offset_i * frame, member.offset_j * frame

    def _between_rigid_offsets(self) -> tuple[float, float]:
        if not (share := self.member.rigid_factor):
            return 0.0, self.length
        near, far = self._offsets()
        return self._cut(share * near), self._cut(self.length - share * far)

    def _release_ends(self) -> tuple[dict[float, int], dict[float, int]]:
        """By x: the point that an element starts at behind a release, and the one that an element ends at."""
        # A release lies at the face of its joint, unless the joint is itself a pin and would swing.
        offsets = zip(self._offsets(), self.member.nodes, strict=True)
        near, far = (offset if node in self.solid else 0.0 for offset, node in offsets)
        first, second = self.fixities
        return self._release(first, near), self._release(second, self.length - far)

    def _release(self, fixity: tuple[float, ...], face: float) -> dict[float, int]:
        if fixity == RIGID:
            return {}
        x = self._cut(face)
        if self.flat:
            # The element bends about the plane's normal, to which the member's own y and z may be turned.
            N, Vy, Vz, _, My, Mz = fixity
            fixity = (N, math.inf, in_series(self.roll, Vz, Vy), math.inf, in_series(self.roll, My, Mz), math.inf)
        axes = turned(self.axes, self.roll * self.flat)
        return {x: self.draft.joint(self.point_at[x], axes, fixity, self._rigid(), self.held)}


def _doubled(element: DraftElement) -> DraftElement:
    """Two sections bend together in an overlap."""
    EA, GAy, GAz, GIt, EIy, EIz = element.rigidity
    return replace(element, rigidity=(EA, 2 * GAy, 2 * GAz, GIt, 2 * EIy, 2 * EIz))


def _mean_roll(rolls: list[float]) -> float:
    """Where the principal angle jumps by a right angle, the first stands for all."""
    return float(np.mean(rolls)) if np.ptp(rolls) < math.pi / 4 else rolls[0]


def _kind(member: Member, passes_nodes: bool) -> tuple[int, list[tuple[float, ...]]]:
    """The kind of element, and the end fixities if it is a beam."""
    fixities: list[tuple[float, ...]] = [tuple(member.fixity_i), tuple(member.fixity_j)]
    if member.type == "frame":
        return BEAM, fixities
    if member.type == "tie":
        return TIE, []
    # A truss member runs on through the nodes between its pins, so there it has to bend.
    if passes_nodes or any(not fixity[0] or fixity[1:3] != RIGID[1:3] for fixity in fixities):
        return BEAM, [(*fixity[:4], 0.0, 0.0) for fixity in fixities]
    return BAR, []
