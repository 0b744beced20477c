"""What a cross-section can carry, whichever code and method worked it out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from design.inputs.settings import Curve, SectionMethod
from frame.sections.section import Point
from frame.units import Kind

Sense = Literal["My+", "My-", "Mz+", "Mz-"]
"""My+ compresses the +z side and Mz+ the +y side, of the unmirrored section in its bending axes."""
SENSES: tuple[Sense, ...] = ("My+", "My-", "Mz+", "Mz-")


class NotCheckable(Exception):
    """The method does not cover this section or member. The message is the reason shown to the user."""


@dataclass(frozen=True)
class SectionOptions:
    """All that a section's resistance depends on besides the section. Hashable, so the work is done once."""

    angle: float = 0.0  # radians from y towards z of the bending axes
    method: SectionMethod = "effective width"
    distortional_iteration: bool = True
    gamma_M0: float = 1.0
    gamma_M2: float = 1.25
    net_area_ratio: float = 1.0
    shear_length: float | None = None  # the member's length, for a pipe only
    gamma_M1: float = 1.0  # this and eta are for the shear buckling of EN 1993-1-5
    eta: float = 1.2


@dataclass(frozen=True)
class Strip:
    """A part of a plate that still carries load, in the outline's coordinates."""

    start: Point
    end: Point
    t: float  # reduced where a stiffener buckles distortionally


@dataclass(frozen=True)
class Bending:
    """Bending in one sense. Moduli are taken at the plates' mid-line."""

    I_eff: float
    W_com: float
    W_ten: float
    M_Rk: float  # for member buckling
    Mc_Rd_com: float  # design resistance when the compressed fibre governs
    Mc_Rd_ten: float
    flange_share: float = 0.0  # Mf,Rd / Mpl,Rd of EN 1993-1-3 (6.27)
    Q: float | None = None  # Q_w of the direct strength method
    strips: tuple[Strip, ...] = ()
    slenderness: float | None = None  # of EN 1993-1-3 (6.5), where that applies

    @property
    def Mc_Rd(self) -> float:
        return min(self.Mc_Rd_com, self.Mc_Rd_ten)


@dataclass(frozen=True)
class SectionResistance:
    """Compression and bending refer to the bending axes of the options, shear to the geometric axes."""

    method: str
    fya: float
    A_eff: float
    e_y: float  # how far the effective centroid in compression lies along +y from the gross one
    e_z: float
    N_Rk: float  # for member buckling
    Nc_Rd: float
    Nt_Rd: float
    bending: Mapping[Sense, Bending]
    Vy_Rd: float
    Vz_Rd: float
    curve_y: Curve = "c"
    curve_z: Curve = "c"
    chi_d: float = 1.0  # the least in compression
    Q: float | None = None  # Q_A of the direct strength method
    strips: tuple[Strip, ...] = ()  # in compression
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict)  # what only one code needs, by symbol
    limit_states: Mapping[str, tuple[float, Kind]] = field(default_factory=dict)  # what a resistance is the least of
    classes: Mapping[str, int] = field(default_factory=dict)  # of EN 1993-1-1, under "N" and each sense alone
    by_method: tuple["SectionResistance", ...] = ()  # where this is the lower of two methods; the checks run by each
    without_holes: "SectionResistance | None" = None  # the checks run by that too
    unlowered: "SectionResistance | None" = None  # and by this, where an overwrite has lowered N_Rk or an M_Rk
