"""Turns members, supports and diaphragms into the coarsest mesh that describes them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from frame.analysis.mesh.bracing import Chain, Piece, braced_chains
from frame.analysis.mesh.mesh import ARM, BAR, BEAM, STIFF, TIE, Elements, Mesh, Springs
from frame.analysis.mesh.rigidity import in_series, rigidity
from frame.arrays import Flags, Floats
from frame.errors import InputError, Problem
from frame.geometry import TOLERANCE
from frame.model import DOFS, ORIGIN, RIGID, Diaphragm, Member, Structure

_MOVED_SUPPORT = (1e20,) * 3 + (1e26,) * 3  # a held support that settles is a spring this stiff
_NONE: Flags = np.zeros(6, dtype=bool)


def out_of_plane(normal: int | None) -> Flags:
    return np.array([normal is not None and (k % 3 == normal) == (k < 3) for k in range(6)])


@dataclass(frozen=True, eq=False)
class _Row:
    """One element, with the fields of `Elements`."""

    ends: tuple[int, int]
    kind: int
    member: int
    span: tuple[float, float]
    z: Floats  # of the member
    roll: float
    rigidity: Sequence[float]
    flat: bool = False
    chain: Chain | None = None


def _turned(axes: Floats, roll: Floats | float) -> Floats:
    cos, sin = np.cos(roll).round(15)[..., None], np.sin(roll).round(15)[..., None]
    x, y, z = np.moveaxis(axes, -2, 0)
    return np.stack([x, y * cos + z * sin, z * cos - y * sin], axis=-2)


class _Mesher:
    def __init__(self, structure: Structure, normal: int | None, solid: set[str]) -> None:
        self.solid = solid
        self.structure, self.normal, self.flat_holds = structure, normal, out_of_plane(normal)
        self.node = {name: k for k, name in enumerate(structure.nodes)}
        self.points: list[Floats] = []
        self.slots: list[list[int]] = []
        self.held: list[bool] = []
        self.rows: list[_Row] = []
        self.arms: list[_Row] = []
        self.springs: list[tuple[tuple[int, int], Floats, Floats]] = []
        inactive = np.array([dof not in structure.settings.free_dofs for dof in DOFS])
        for position in structure.nodes.values():
            self.point(np.array(position, dtype=float), inactive)

    def point(self, position: Floats, held: Flags, shared: Mapping[int, int] | None = None) -> int:
        slots = []
        for k in range(6):
            if shared and k in shared:
                slots.append(shared[k])
            else:
                slots.append(len(self.held))
                self.held.append(held[k])
        self.points.append(position)
        self.slots.append(slots)
        return len(self.points) - 1

    def arm(self, start: int, end: int, pull: float, turn: float) -> None:
        """A rigid link, with these stiffnesses against translation and rotation."""
        offset = self.points[end] - self.points[start]
        length = math.hypot(*offset)
        turn = max(turn, pull * length**2)
        z = np.eye(3)[np.abs(offset).argmin()]
        stiffness = [pull * length] * 3 + [turn * length] * 3
        self.arms.append(_Row((start, end), ARM, len(self.structure.members), (0, 1), z, 0, stiffness))

    def joint(self, point: int, axes: Floats, fixity: Sequence[float], rigid: Floats, held: Flags) -> int:
        """A second point, joined by springs. Global directions that no spring or release touches are shared."""
        stiffness = np.minimum(fixity, rigid)
        touches = np.kron(np.eye(2), np.abs(axes)) > 1e-12
        shared = touches[stiffness < rigid].sum(axis=0) == 0
        inner = self.point(self.points[point], held, {k: self.slots[point][k] for k in range(6) if shared[k]})
        self.springs.append(((point, inner), axes, stiffness * touches[:, ~shared].any(axis=1)))
        return inner

    def member(
        self,
        index: int,
        member: Member,
        axes: Floats,
        along: list[tuple[float, str]],
        load_cuts: Sequence[float],
        chains: Mapping[Piece, Chain],
    ) -> None:
        structure, length = self.structure, along[-1][0]
        flat = self.normal is not None and abs(axes[0, self.normal]) * length < TOLERANCE
        normal = math.atan2(axes[2, self.normal], axes[1, self.normal]) if flat else None
        skew, shear = bool(structure.bending_angle(member.name)), structure.settings.shear_deformation
        roll, stiff = rigidity(structure.section_of(member.name), member.modifiers, skew, member.mirror, shear, normal)
        held = self.flat_holds if flat else _NONE
        kind, fixities = _kind(member, len(along) > 2)
        if kind != BEAM:
            slip = 1 / member.fixity_i[0] + 1 / member.fixity_j[0]
            stiff = (1 / (1 / stiff[0] + slip / length), *stiff[1:])

        def rigid() -> Floats:
            EA, _, _, GIt, EIy, EIz = stiff
            l = min(b[0] - a[0] for a, b in pairwise(along))
            return np.asarray(STIFF / l * np.array([EA, 12 * EIz / l**2, 12 * EIy / l**2, GIt, 4 * EIy, 4 * EIz]))

        places = {x: self.node[node] for x, node in along}
        if member.eccentricity_i != ORIGIN or member.eccentricity_j != ORIGIN:
            for x, name in along:
                node = places[x]
                offset = np.array([1 - x / length, x / length]) @ [member.eccentricity_i, member.eccentricity_j]
                # A joint of pins takes no moment, so there a bar's force passes through the node.
                if math.hypot(*offset) > 1e-3 and (kind == BEAM or len(along) > 2 or name in self.solid):
                    places[x] = self.point(self.points[node] + offset, held)
                    self.arm(node, places[x], rigid()[:3].max() / 10, rigid()[3:].max())

        def cut(x: float, within: float = TOLERANCE) -> float:
            nearest = min(places, key=lambda place: abs(place - x))
            if abs(nearest - x) < within:
                return nearest
            a, b = max(p for p in places if p < x), min(p for p in places if p > x)
            start, end = self.points[places[a]], self.points[places[b]]
            places[x] = self.point(start + (end - start) * (x - a) / (b - a), held)
            return x

        zone = (0.0, length)
        starts: dict[float, int] = {}
        ends: dict[float, int] = {}
        if kind == BEAM:
            framed = member.type == "frame"  # a truss member is pinned at its nodes
            near, far = framed * member.offset_i, framed * member.offset_j
            if member.rigid_factor:
                zone = (cut(member.rigid_factor * near), cut(length - member.rigid_factor * far))
            # A release lies at the face of its joint, unless the joint is itself a pin and would swing.
            near, far = (offset * (node in self.solid) for offset, node in zip((near, far), member.nodes, strict=True))
            for fixity, face, inner in zip(fixities, (near, length - far), (starts, ends), strict=True):
                if fixity != RIGID:
                    x = cut(face)
                    if flat:
                        shear_z, bending = in_series(roll, fixity[2], fixity[1]), in_series(roll, *fixity[4:])
                        fixity = (fixity[0], math.inf, shear_z, math.inf, bending, math.inf)
                    inner[x] = self.joint(places[x], _turned(axes, roll * flat), fixity, rigid(), held)
            for fraction in load_cuts:
                cut(fraction * length, within=max(TOLERANCE, 0.005 * length))
        piece = 0
        for a, b in pairwise(sorted(places)):
            piece += a >= along[piece + 1][0]
            own = stiff
            if not zone[0] < (a + b) / 2 < zone[1]:
                shear_y, shear_z, _, EIy, EIz = rigid()[1:] * (b - a)
                own = (stiff[0], shear_y, shear_z, stiff[3], EIy, EIz)
            points = (starts.get(a, places[a]), ends.get(b, places[b]))
            chain = chains.get((member.name, piece))
            self.rows.append(_Row(points, kind, index, (a / length, b / length), axes[2], roll, own, flat, chain))

    def diaphragm(self, diaphragm: Diaphragm) -> None:
        """A star of arms in one plane, to which each node is tied in the plane's three directions."""
        axis = "XYZ".index(diaphragm.axis)
        held = out_of_plane(axis)
        nodes = [self.node[name] for name in dict.fromkeys(diaphragm.nodes)]
        stiffness = np.array([row.rigidity for row in self.rows])
        lengths = np.array([math.dist(*(self.points[end] for end in row.ends)) for row in self.rows])
        pull = STIFF / 10 * float(np.median(stiffness[:, 0] / lengths))
        turn = STIFF * float(np.median(stiffness[:, 4:].max(axis=1) / lengths))
        hub = self.point(self.points[nodes[0]], held)
        for node in nodes:
            position = np.where(held[:3], self.points[hub], self.points[node])
            tip = hub
            if math.dist(position, self.points[hub]) > 1e-3:
                tip = self.point(position, held)
                self.arm(hub, tip, pull, turn)
            self.springs.append(((tip, node), np.eye(3), np.repeat([pull, turn], 3) * ~held))

    def mesh(self, settling: Flags) -> Mesh:
        points, slots, held = np.array(self.points), np.array(self.slots), np.array(self.held)
        ground = np.zeros(len(held))
        for name, stiffness in self.structure.supports.items():
            own = slots[self.node[name]]
            held[own] |= np.isinf(stiffness) & ~settling[self.node[name]]
            ground[own] = np.minimum(stiffness, _MOVED_SUPPORT) * ~held[own]
        rows = self.rows + self.arms
        ends, roll = np.array([row.ends for row in rows]), np.array([row.roll for row in rows], dtype=float)
        x = points[ends[:, 1]] - points[ends[:, 0]]
        y = np.cross([row.z for row in rows], x)
        if (short := np.linalg.norm(y, axis=1) < 1e-4).any():
            name = list(self.structure.members)[rows[short.argmax()].member]
            raise InputError(Problem(f"members.{name}", "its eccentricities leave it no length", "Reduce them."))
        x, y = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (x, y))
        elements = Elements(
            ends=ends,
            kind=np.array([row.kind for row in rows]),
            member=np.array([row.member for row in rows]),
            span=np.array([row.span for row in rows], dtype=float),
            axes=_turned(np.stack([x, y, np.cross(x, y)], axis=1), roll),
            roll=roll,
            rigidity=np.array([row.rigidity for row in rows]),
            flat=np.array([row.flat for row in rows]),
            braced=np.array([row.chain is not None for row in rows]),
            anchors=np.array([[self.node[n] for n in row.chain.anchors] if row.chain else (0, 0) for row in rows]),
            lean=np.array([row.chain.lean if row.chain else ORIGIN for row in rows]),
        )
        springs = Springs(
            np.array([each[0] for each in self.springs], dtype=np.intp).reshape(-1, 2),
            np.array([each[1] for each in self.springs]).reshape(-1, 3, 3),
            np.array([each[2] for each in self.springs]).reshape(-1, 6),
        )
        names = tuple(self.structure.nodes), tuple(self.structure.members)
        return Mesh(*names, points, slots, held, ground, elements, springs, self.flat_holds)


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


def _solid_joints(structure: Structure, along: Mapping[str, list[tuple[float, str]]]) -> set[str]:
    """The nodes that a support or a member keeps from turning."""
    turns = [DOFS.index(dof) for dof in structure.settings.free_dofs if dof[0] == "r"]
    solid = {node for node, support in structure.supports.items() if all(support[k] for k in turns)}
    for name, member in structure.members.items():
        if member.type != "tie":
            solid.update(node for _, node in along[name][1:-1])
        if member.type == "frame":
            solid.update(compress(member.nodes, (member.fixity_i[4], member.fixity_j[4])))
    return solid


def build_mesh(
    structure: Structure,
    axes: Mapping[str, Floats],
    along: Mapping[str, list[tuple[float, str]]],
    normal: int | None,
    cuts: Mapping[int, Sequence[float]],
    settling: Flags,
) -> Mesh:
    """`cuts` are places that need a point, by member; `settling` (nodes, 6) tells which supports move."""
    for name, nodes in along.items():
        for (x0, first), (x1, second) in pairwise(nodes):
            if x1 - x0 < TOLERANCE / 2:
                cause = f'nodes "{first}" and "{second}" lie at the same place on it'
                raise InputError(Problem(f"members.{name}", cause, "Merge them, or set connect = false."))
    chains = braced_chains(structure, axes, along, normal)
    mesher = _Mesher(structure, normal, _solid_joints(structure, along))
    for index, (name, member) in enumerate(structure.members.items()):
        mesher.member(index, member, axes[name], along[name], cuts.get(index, ()), chains)
    for diaphragm in structure.diaphragms.values():
        if len(set(diaphragm.nodes)) > 1:
            mesher.diaphragm(diaphragm)
    return mesher.mesh(settling)
