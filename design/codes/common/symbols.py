"""What the checks are given, under the standards' symbols.

Each symbol is an array with a value for every load set and point, so a clause is written as if for one of them.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from design.codes.interface import Points
from design.members.cells import Cells
from design.members.repeated import Repeated
from design.members.segment_moments import SegmentMoments
from design.record.expressions import Value
from design.record.steps import given
from design.sections.profile import Profile
from design.sections.resistance import Sense
from frame.arrays import Indices

T = TypeVar("T")
_SENSES: dict[str, tuple[Sense, Sense]] = {"y": ("My+", "My-"), "z": ("Mz+", "Mz-")}


class _FromProfile:
    """An attribute that is read from each point's profile when it is first asked for."""

    def __init__(self, read: Callable[[Profile], Any], flag: bool = False) -> None:
        self.read, self.flag = read, flag

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, symbols: "ProfileSymbols", owner: type) -> Value:
        values = symbols.profiles.where(self.read) if self.flag else symbols.profiles.of(self.read)
        vars(symbols)[self.name] = values
        return values


class ProfileSymbols:
    """The material, the section and its resistances."""

    f_y = _FromProfile(lambda p: p.section.material.fy)
    E = _FromProfile(lambda p: p.section.material.E)
    G = _FromProfile(lambda p: p.section.material.G)
    A_g = _FromProfile(lambda p: p.section.gross.A)
    I_t = _FromProfile(lambda p: p.gross.It)
    I_w = _FromProfile(lambda p: p.gross.Iw)
    N_Rk = _FromProfile(lambda p: p.resistance.N_Rk)
    N_c_Rd = _FromProfile(lambda p: p.resistance.Nc_Rd)
    N_t_Rd = _FromProfile(lambda p: p.resistance.Nt_Rd)
    V_y_Rd = _FromProfile(lambda p: p.resistance.Vy_Rd)
    V_z_Rd = _FromProfile(lambda p: p.resistance.Vz_Rd)
    gamma_M1 = _FromProfile(lambda p: p.preferences.gamma_M1)
    limit = _FromProfile(lambda p: p.overwrites.limit or p.preferences.limit)
    closed = _FromProfile(lambda p: p.closed, flag=True)
    turned = _FromProfile(lambda p: bool(p.angle), flag=True)  # it bends about other axes than the geometric ones

    def __init__(self, profiles: Repeated[Profile]) -> None:
        self.profiles = profiles

    def overwrite(self, name: str) -> Value:
        """The engineer's value, or NaN where there is none."""
        return self.profiles.of(lambda p: getattr(p.overwrites, name))


class PointSymbols(ProfileSymbols):
    """Cross-sections and their forces. Moments are about the bending axes, and shears along the geometric ones."""

    def __init__(self, points: Points) -> None:
        super().__init__(points.profiles)
        self.N_Ed: Value = points.N  # tension is positive
        self.V_Ed: dict[str, Value] = {"y": points.Vy, "z": points.Vz}
        self.M_Ed: dict[str, Value] = {"y": points.My, "z": points.Mz}

    def V_Rd(self, axis: str) -> Value:
        return self.V_y_Rd if axis == "y" else self.V_z_Rd

    def e_N(self, axis: str) -> Value:
        """The shift of the effective centroid that bends the section about an axis."""
        return self.profiles.of(lambda p: p.resistance.e_z if axis == "y" else p.resistance.e_y)

    def in_sense_of(self, moment: Value, axis: str, read: Callable[[Profile, Sense], float]) -> Value:
        """A property of bending that depends on which side the moment compresses."""
        plus, minus = _SENSES[axis]
        positive, negative = self.profiles.of(lambda p: read(p, plus)), self.profiles.of(lambda p: read(p, minus))
        return positive if np.array_equal(positive, negative) else np.where(moment >= 0, positive, negative)

    def M_c_Rd(self, axis: str, moment: Value) -> Value:
        return self.in_sense_of(moment, axis, lambda p, sense: p.resistance.bending[sense].Mc_Rd)

    @property
    def flange_share(self) -> Value:
        """Mf,Rd / Mpl,Rd about y."""
        return self.in_sense_of(self.M_Ed["y"], "y", lambda p, sense: p.resistance.bending[sense].flange_share)


class DiagramSymbols:
    """The moment diagram over the segment that each cell lies in. `SegmentMoments` defines the words."""

    def __init__(self, segments: SegmentMoments, of_cell: Indices) -> None:
        self.segments, self.of_cell = segments, of_cell

    def at_cells(self, by_segment: Value) -> Value:
        """One number for all segments stays as it is."""
        return by_segment[..., self.of_cell] if np.ndim(by_segment) else by_segment

    @property
    def psi(self) -> Value:
        return self.at_cells(self.segments.psi)

    @property
    def deflection(self) -> Value:
        return self.at_cells(self.segments.deflection)

    @property
    def linear(self) -> Value:
        return self.at_cells(self.segments.linear)

    @property
    def unknown(self) -> Value:
        return self.at_cells(self.segments.unknown)

    @property
    def unloaded(self) -> Value:
        return self.at_cells(self.segments.unloaded)

    @property
    def cantilever(self) -> Value:
        return self.at_cells(self.segments.cantilever)

    def size_at(self, fraction: float) -> Value:
        return self.at_cells(self.segments.size_at(fraction))


class MemberSymbols(ProfileSymbols):
    """Members, cell by cell and side by side. Here y is always the stronger axis.

    A moment is a size in the sense `sign`, which is +1 or -1. It is negative if the diagram has none of that sense.
    """

    I_y = _FromProfile(lambda p: p.gross.Iy)

    def __init__(self, cells: Cells) -> None:
        super().__init__(cells.profiles)
        self.cells = cells
        self.preferences = cells.profiles[0].preferences  # the same for all members
        self.sign: Value = cells.sign  # of the moment about y that this side of the cell is checked for
        self.N_Ed: Value = cells.compression  # the largest within the unbraced lengths; 0 under tension
        self.sway: dict[str, Value] = {"y": cells.sway[0], "z": cells.sway[1]}  # in a mode that the analysis left out
        self.diagram = {
            "y": DiagramSymbols(cells.strong, cells.y),
            "z": DiagramSymbols(cells.weak, cells.z),
            "LT": DiagramSymbols(cells.strong, cells.lt),
        }

    @property
    def M_y_Ed(self) -> Value:
        """The largest within the unbraced length."""
        return self.cells.My

    @property
    def M_y_Ed_here(self) -> Value:
        """The largest within the cell."""
        return self.cells.own_My

    def M_z_Ed(self, sign: Value) -> Value:
        return _by_sign(sign, self.cells.Mz.__getitem__)

    def M_z_Ed_here(self, sign: int) -> Value:
        return self.cells.own_Mz[sign]

    @property
    def M_cr_z(self) -> Value:
        """For twisting under the weak-axis moment; infinite where that cannot happen."""
        return self.cells.weak_Mcr

    @property
    def L_z(self) -> Value:
        return np.array([side.z.length for side in self.cells.sides])

    @property
    def L_LT(self) -> Value:
        return np.array([side.lt.length for side in self.cells.sides])

    def e_N(self, axis: str) -> Value:
        """The shift of the effective centroid that bends the member about an axis."""
        return self.profiles.of(lambda p: p.resistance.e_z if p.axis_name(axis) == "y" else p.resistance.e_y)

    def in_sense(self, sign: Value, read: Callable[[Profile, int], float | None]) -> Value:
        """A property of bending that depends on the moment's sign."""
        return _by_sign(sign, lambda each: self.profiles.of(lambda p: read(p, each)))

    def M_Rk(self, axis: str, sign: Value) -> Value:
        return self.in_sense(sign, lambda p, each: p.bending(axis, each).M_Rk)

    def M_c_Rd(self, axis: str, sign: Value) -> Value:
        return self.in_sense(sign, lambda p, each: p.bending(axis, each).Mc_Rd)

    def Q_w(self, axis: str, sign: Value) -> Value:
        """Of the direct strength method; NaN for an effective section."""
        return self.in_sense(sign, lambda p, each: p.bending(axis, each).Q)

    def k_overwrite(self, axes: str) -> Value:
        """The engineer's interaction factor, such as that for "yz", or NaN where there is none."""
        return self.profiles.of(lambda p: getattr(p.overwrites, f"k{p.axis_name(axes)}"))


def _by_sign(sign: Value, value: Callable[[int], Value]) -> Value:
    return value(sign) if isinstance(sign, int) else np.where(sign > 0, value(1), value(-1))


def as_arrays(results: Repeated[T]) -> T:
    """From a named tuple of numbers for each kind of strut, to the same tuple with an array for each number."""

    def gathered(items: tuple[Any, ...]) -> Any:
        if isinstance(items[0], tuple):
            return type(items[0])(*map(gathered, zip(*items, strict=True)))
        return np.array(items)[results.index]

    arrays: T = gathered(results.items)
    return arrays


def can_buckle(critical: Value) -> Value:
    """A mode that cannot occur has an infinite critical load. NaN is a fault, and has to reach the ratio."""
    return ~np.isinf(critical)


def is_stated(overwrite: Value) -> Value:
    return ~np.isnan(overwrite)


def unless_overwritten(symbol: str, automatic: Value, overwrite: Value) -> Value:
    if not (stated := is_stated(overwrite)).any():
        return automatic
    return given(symbol, np.where(stated, overwrite, automatic), source="overwrite")
