"""The structure: nodes, members, supports and how it is to be analysed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from frame.joints.joint import StatedJoint
from frame.sections.section import Section
from frame.sheeting import Lap, Sheeting, Side

Vector = tuple[float, float, float]
Six = tuple[float, float, float, float, float, float]
Flange = Literal["top", "bottom", "both"]
Warping = Literal["free", "continuous", "fixed"]

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
RIGID: Six = (math.inf,) * 6
ORIGIN: Vector = (0.0, 0.0, 0.0)
PLANE_DOFS = {"XZ": ("ux", "uz", "ry"), "YZ": ("uy", "uz", "rx"), "XY": ("ux", "uy", "rz")}


@dataclass(frozen=True)
class Bracing:
    """Lateral restraint of a flange (top is +z). It holds against buckling and takes no part in the analysis."""

    flange: Flange
    at: tuple[float, ...] = ()  # fractions of the member's length
    spacing: float | None = None  # mm
    continuous: tuple[float, float] | None = None  # from and to, as fractions
    stiffness: float = math.inf  # sideways, of each brace; per length where the bracing is continuous
    rotational_stiffness: float = 0.0  # against twist, likewise


@dataclass(frozen=True)
class Bearing:
    """How local transverse forces enter the web: at one place, or wherever no other entry applies."""

    length: float | None = None  # stiff bearing length, mm
    cleated: bool = False  # the force enters the web through a cleat, so the web cannot cripple
    at: float | None = None  # fraction of the member's length
    overhang: float = 0.0  # mm of member past the edge of a bearing at the member's end
    rotation_prevented: bool = False


@dataclass(frozen=True)
class Modifiers:
    """Factors on stiffness and self-weight, in the analysis only."""

    A: float = 1.0
    Avy: float = 1.0  # 0 means no shear deformation
    Avz: float = 1.0
    It: float = 1.0
    Iy: float = 1.0
    Iz: float = 1.0
    weight: float = 1.0


@dataclass(frozen=True)
class Member:
    name: str
    nodes: tuple[str, str]
    section: str
    angle: float = 0.0  # degrees
    mirror: bool = False  # the section's y is flipped; the local axes are not
    type: Literal["frame", "truss", "tie"] = "frame"  # truss and tie ends carry no bending, whatever the fixity says
    groups: tuple[str, ...] = ()
    fixity_i: Six = RIGID  # end stiffness in the order of FORCES: 0 is released, infinity rigid
    fixity_j: Six = RIGID
    offset_i: float = 0.0  # mm from the node to the joint's face; stations cover the clear length only
    offset_j: float = 0.0
    rigid_factor: float = 0.0  # share of each offset that is rigid in bending and shear
    eccentricity_i: Vector = ORIGIN  # mm from the node to the centroid, in global axes, joined rigidly
    eccentricity_j: Vector = ORIGIN
    modifiers: Modifiers = Modifiers()
    stations: int | None = None  # least number of equally spaced stations
    connect: bool = True  # whether nodes that lie on the member are connected to it
    bracing: tuple[Bracing, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    load_offset: float | Literal["web", "flange"] | None = None  # mm along the section's y from its shear centre
    warping_i: Warping | None = None  # for the frame's buckling; None follows the joint
    warping_j: Warping | None = None
    section_j: str | None = None  # at the second node of a tapered member; `section` is then that at the first
    prestress: float = 0.0  # the tension that a tie has between nodes that are held still
    sheeting: Sheeting | None = None  # `bracing` then holds its flange from end to end
    sheeted_flange: Side = "top"
    sag_bars: int = 0  # in each span
    lap_i: Lap | None = None  # its stiffness is in the fixity
    lap_j: Lap | None = None
    joint_i: StatedJoint | None = None  # `frame.jointed` puts its stiffness in the fixity
    joint_j: StatedJoint | None = None

    @property
    def has_flexible_braces(self) -> bool:
        return any(math.isfinite(entry.stiffness) for entry in self.bracing)

    @property
    def strong_laps(self) -> tuple[Lap | None, Lap | None]:
        """At each end, the lap if it is stronger than the section."""
        i, j = self.lap_i, self.lap_j
        return i if i and i.strength > 1 else None, j if j and j.strength > 1 else None

    @property
    def continuously_braced(self) -> bool:
        """Whether continuous bracing, of either flange, covers the whole member."""
        reached = 0.0
        for start, end in sorted(entry.continuous for entry in self.bracing if entry.continuous):
            if start <= reached + 1e-9:
                reached = max(reached, end)
        return reached >= 1 - 1e-9


@dataclass(frozen=True)
class Diaphragm:
    """Nodes that move as a rigid body in the plane normal to `axis`."""

    nodes: tuple[str, ...]
    axis: Literal["X", "Y", "Z"] = "Z"


@dataclass(frozen=True)
class AnalysisSettings:
    order: Literal["first", "second"] = "second"
    shear_deformation: bool = True
    sway_imperfection: bool = True
    plane: Literal["XZ", "YZ", "XY"] | None = None
    active: tuple[str, ...] = DOFS  # the others are held at every node

    @property
    def free_dofs(self) -> tuple[str, ...]:
        in_plane = PLANE_DOFS[self.plane] if self.plane else DOFS
        return tuple(dof for dof in self.active if dof in in_plane)


@dataclass(frozen=True)
class Structure:
    nodes: Mapping[str, Vector]
    sections: Mapping[str, Section]
    members: Mapping[str, Member]
    supports: Mapping[str, Six] = field(default_factory=dict)  # stiffness in the order of DOFS: 0 free, infinity held
    diaphragms: Mapping[str, Diaphragm] = field(default_factory=dict)
    settings: AnalysisSettings = AnalysisSettings()
    warping_supports: frozenset[str] = frozenset()  # the nodes at which members cannot warp
    support_axes: Mapping[str, tuple[Vector, Vector, Vector]] = field(default_factory=dict)  # see frame.supports
    compression_only: frozenset[str] = frozenset()  # the supports that only push, along their own z

    @cached_property
    def lengths(self) -> dict[str, float]:
        """Each member's length from node to node."""
        return {name: math.dist(*(self.nodes[node] for node in m.nodes)) for name, m in self.members.items()}

    def section_of(self, member: str) -> Section:
        """Of a tapered member, that of its smaller end. `frame.tapers` gives the others."""
        own = self.members[member]
        if own.section_j is None:
            return self.sections[own.section]
        ends = self.sections[own.section], self.sections[own.section_j]
        return min(ends, key=lambda section: (section.gross.A, section.gross.Iy))

    def bending_angle(self, member: str) -> float:
        """Radians from y towards z, in the unmirrored section, of the axes that the member bends about."""
        gross = self.section_of(member).gross
        return gross.principal_angle if gross.skew and not self.members[member].continuously_braced else 0.0
