"""A section as one member uses it: its bending axes, its load height and its overwritten resistances.

Stability is worked out in axes where y is the stronger one. For most members these are the bending axes; for a wide
section, such as a hat with long legs, y and z are `swapped`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from design.inputs.settings import Overwrites, Preferences
from design.sections.resistance import Bending, SectionResistance, Sense
from frame.sections.section import Gross, Point, Section


@dataclass(frozen=True, eq=False)
class Profile:
    section: Section  # with an overwritten fy in its material
    properties: Gross  # for buckling, in the geometric axes; holes have reduced them
    resistance: SectionResistance
    preferences: Preferences
    overwrites: Overwrites
    angle: float  # of the bending axes
    mirror: bool
    upright: bool  # the + flange faces upward, so it is known to be the one that takes the load
    braced: bool  # continuously, along the whole member
    stiffness: tuple[float, float]  # the analysis's modifiers on Iy and Iz
    # About y and z: even a second-order analysis leaves out its own P-delta.
    unbowed: tuple[bool, bool] = (False, False)
    flexible_braces: bool = False
    side_up: int = 0  # 1 or -1 if the + or the - side faces upward, for bending about the weaker axis
    purlin: bool = False  # the check of its free flange takes the place of the member method's sideways buckling
    along: "Callable[[float], Profile] | None" = None  # of a taper, for which the rest describes the smaller end
    flare: Point = (0.0, 0.0)  # at a point of a taper: the growth of its size along y and z per length, over that size

    def at(self, x: float) -> "Profile":
        """With the section at a distance from the member's first node."""
        return self.along(x) if self.along else self

    def changed(self, change: Callable[["Profile"], "Profile"]) -> "Profile":
        """With the same change made to every section along the member."""
        if not self.along:
            return change(self)
        once = cache(change)
        return replace(change(self), along=lambda x: once(self.at(x)))

    @cached_property
    def closed(self) -> bool:
        return self.section.outline is not None and self.section.outline.closed

    @cached_property
    def buckles_laterally(self) -> bool:
        """All but a tube that is as stiff one way as the other."""
        return not self.closed or self.gross.Iz < 0.999 * self.gross.Iy

    @cached_property
    def wide(self) -> bool:
        return self.section.gross.wide

    @cached_property
    def swapped(self) -> bool:
        return self.wide and not self.angle

    @cached_property
    def gross(self) -> Gross:
        """Properties in the stability axes."""
        g = self.properties.turned(self.angle)
        if self.swapped:
            return replace(g, Iy=g.Iz, Iz=g.Iy, y0=g.z0, z0=g.y0, Avy=g.Avz, Avz=g.Avy, Ryy=g.Rzz, Rzz=g.Ryy)
        return g

    @cached_property
    def bending_axes(self) -> tuple[Point, Point]:
        """The y and z bending axes, in the member's local y and z."""
        c, s, flip = math.cos(self.angle), math.sin(self.angle), -1 if self.mirror else 1
        return (flip * c, s), (-flip * s, c)

    @property
    def stability_axes(self) -> tuple[Point, Point]:
        y, z = self.bending_axes
        return (z, y) if self.swapped else (y, z)

    @cached_property
    def top_sign(self) -> int:
        """The sign of the strong-axis moment that compresses the member's + flange."""
        return 1 if self.stability_axes[1][0 if self.wide else 1] > 0 else -1

    def axis_name(self, axis: str) -> str:
        """What the outputs call a stability axis, or a string of them such as "yz"."""
        return axis.translate(str.maketrans("yz", "zy")) if self.swapped else axis

    def sense(self, axis: str, sign: int) -> Sense:
        """The section's name for a moment about a stability axis."""
        senses: tuple[Sense, Sense] = ("My+", "My-") if self.axis_name(axis) == "y" else ("Mz+", "Mz-")
        return senses[sign < 0]

    def bending(self, axis: str, sign: int) -> Bending:
        return self.resistance.bending[self.sense(axis, sign)]

    @cached_property
    def faces(self) -> tuple[float, float, float]:
        """The - face, the shear centre and the + face, from the centroid along the member's own strong direction."""
        outline, g = self.section.outline, self.properties
        assert outline is not None
        k = 0 if self.wide else 1
        flip = -1 if self.wide and self.mirror else 1
        extents = []
        for plate in outline.plates:
            a, b = outline.points[plate.start], outline.points[plate.end]
            half = plate.t / 2 * abs(b[1 - k] - a[1 - k]) / math.dist(a, b)
            extents += [flip * point[k] + side * half for point in (a, b) for side in (-1, 1)]
        return min(extents), flip * (g.y0, g.z0)[k], max(extents)

    @cached_property
    def flanges(self) -> tuple[float, float]:
        """The lower and the upper face, from the shear centre along the stability z axis."""
        bottom, centre, top = self.faces
        return (bottom - centre, top - centre) if self.top_sign > 0 else (centre - top, centre - bottom)

    @cached_property
    def sides(self) -> tuple[float, float]:
        """The same along the stability y axis, to the mid-lines."""
        assert self.section.outline is not None
        c, s = (0, 1) if self.swapped else (math.cos(self.angle), math.sin(self.angle))
        extents = [c * y + s * z - self.gross.y0 for y, z in self.section.outline.points]
        return min(extents), max(extents)

    @cached_property
    def side_sign(self) -> int:
        """The sign of the weak-axis moment that compresses the member's + side."""
        return 1 if self.stability_axes[0][1 if self.wide else 0] > 0 else -1

    @cached_property
    def side_load_heights(self) -> tuple[float, float]:
        """As `load_heights`, along the stability y axis. A load from the side acts through the shear centre."""
        low, high = self.sides
        if self.side_up:
            return (high, high) if self.side_up * self.side_sign > 0 else (low, low)
        return (high, low) if self.wide else (0.0, 0.0)

    @cached_property
    def load_heights(self) -> tuple[float, float]:
        """Where loads towards -z and towards +z act, from the shear centre along the stability z axis."""
        bottom, centre, top = self.faces
        za = self.overwrites.za
        if za is not None:
            # Beyond the section, a height counts in full where it does harm and stops at the face where it helps.
            inside = min(max(za, bottom), top)
            high, low = max(za, inside), min(za, inside)
        else:
            high, low = top, top if self.upright else bottom
        return (high - centre, low - centre) if self.top_sign > 0 else (centre - low, centre - high)


def raises(stated: float, own: float) -> bool:
    """Whether the engineer's resistance is above the section's own, and not that value rounded up."""
    return stated > 1.01 * own


def overwritten(
    resistance: SectionResistance, overwrites: Overwrites, factors: tuple[float, float]
) -> SectionResistance:
    """Puts the engineer's resistances in. `factors` turn characteristic axial and bending values into design values.

    One that is not above the section's own keeps the coupling factor of the direct strength method, or it would gain.
    """
    axial, flexural = factors
    bending = dict(resistance.bending)
    for sense, own in resistance.bending.items():
        if M_Rk := overwrites.My_Rk if sense.startswith("My") else overwrites.Mz_Rk:
            Q, factor = (None, flexural) if raises(M_Rk, own.M_Rk) else (own.Q, min(flexural, own.Mc_Rd / own.M_Rk))
            bending[sense] = replace(own, M_Rk=M_Rk, Mc_Rd_com=M_Rk * factor, Mc_Rd_ten=M_Rk * factor, Q=Q)
    r = resistance
    if N_Rk := overwrites.N_Rk:
        Q, factor = (None, axial) if raises(N_Rk, r.N_Rk) else (r.Q, min(axial, r.Nc_Rd / r.N_Rk))
        resistance = replace(r, N_Rk=N_Rk, Nc_Rd=N_Rk * factor, Q=Q)
    stated = replace(
        resistance,
        bending=bending,
        Nt_Rd=overwrites.Nt_Rd or resistance.Nt_Rd,
        Vy_Rd=overwrites.Vy_Rd or resistance.Vy_Rd,
        Vz_Rd=overwrites.Vz_Rd or resistance.Vz_Rd,
        curve_y=overwrites.curve_y or resistance.curve_y,
        curve_z=overwrites.curve_z or resistance.curve_z,
    )
    return _with_unlowered(stated, r)


def _with_unlowered(stated: SectionResistance, own: SectionResistance) -> SectionResistance:
    """It also holds the same resistance with the section's `own` values wherever the engineer's are lower."""
    bending = {sense: each for sense, each in own.bending.items() if stated.bending[sense].M_Rk < each.M_Rk}
    axial = own if stated.N_Rk < own.N_Rk else stated
    if not bending and axial is stated:
        return stated
    unlowered = replace(stated, bending={**stated.bending, **bending}, N_Rk=axial.N_Rk, Nc_Rd=axial.Nc_Rd, Q=axial.Q)
    return replace(stated, unlowered=unlowered)
