"""Cross-sections under combined forces: 4.6.4 to 4.6.6 of the book."""

from dataclasses import replace

import numpy as np

from design.codes.en1993 import section_checks as steel
from design.codes.interface import NOT_APPLICABLE, Points, Terms
from design.record.expressions import Value, maximum, sqrt
from design.record.steps import formula, given, silent
from design.sections.plates.corners import BOOK
from frame.arrays import Flags, Floats

share = replace(steel.share, clause=f"{BOOK} (4.19)")
shift_moment = replace(steel.shift_moment, clause=f"{BOOK} 4.6.2")
_shear = replace(steel.share, clause=f"{BOOK} 4.6.4")


@formula(f"{BOOK} (4.19)", "D")
def total(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


@formula(f"{BOOK} (4.21), as a ratio", "D")
def with_shear(u_y: Value, u_z: Value, u_Vy: Value, u_Vz: Value) -> Value:
    return sqrt(((u_y + u_z) ** 2 + maximum(u_Vy, u_Vz) ** 2) / 1.05)


def _bending(points: Points, axis: steel.Axis, shift: Floats | None = None) -> Floats:
    def used(moment: Floats, symbol: str) -> Floats:
        M_Rd = steel.by_sign(points, axis, moment, lambda bending: bending.Mc_Rd)
        return np.asarray(share.named(f"u_{axis}", F_Ed=symbol, F_Rd=f"M_c{axis}_Rd")(moment, M_Rd))

    moment = points.My if axis == "y" else points.Mz
    if shift is None:
        return used(moment, f"M_{axis}_Ed")
    with silent():
        acting = np.where(used(moment + shift, "") > used(moment, ""), moment + shift, moment)
    return used(given(f"M_{axis}_tot", acting, "moment", "with the shift, where it does harm"), f"M_{axis}_tot")


def _combined(applies: Flags, u_N: Floats, u_y: Floats, u_z: Floats) -> Terms:
    return Terms(np.where(applies, total(u_N, u_y, u_z), NOT_APPLICABLE), (u_N, u_y, u_z))


def tension_bending(points: Points) -> Terms:
    u_N = share.named("u_N", F_Ed="N_Ed", F_Rd="N_t_Rd")(points.N, points.profiles.of(lambda p: p.resistance.Nt_Rd))
    return _combined(points.N >= 0, u_N, _bending(points, "y"), _bending(points, "z"))


def compression_bending(points: Points) -> Terms:
    of, N_c = points.profiles.of, given("N_c_Ed", -points.N, "force", "the compression")

    def shift(axis: str, along: str) -> Floats | None:
        e = of(lambda p: getattr(p.resistance, f"e_{along}"))
        return shift_moment.named(f"Delta_M_{axis}_Ed", N_Ed="N_c_Ed", e=f"e_{along}")(N_c, e) if e.any() else None

    u_N = share.named("u_N", F_Ed="N_Ed", F_Rd="N_c_Rd")(points.N, of(lambda p: p.resistance.Nc_Rd))
    u_y, u_z = _bending(points, "y", shift("y", "z")), _bending(points, "z", shift("z", "y"))
    return _combined(points.N <= 0, u_N, u_y, u_z)


def _along(points: Points, axis: str, symbol: str) -> Floats:
    V_Rd = points.profiles.of(lambda p: getattr(p.resistance, f"V{axis}_Rd"))
    return np.asarray(_shear.named(symbol, F_Ed=f"V_{axis}_Ed", F_Rd=f"V_{axis}_Rd")(getattr(points, f"V{axis}"), V_Rd))


def shear_y(points: Points) -> Terms:
    return Terms(_along(points, "y", "D"))


def shear_z(points: Points) -> Terms:
    return Terms(_along(points, "z", "D"))


def shear_bending(points: Points) -> Terms:
    u_Vy, u_Vz = _along(points, "y", "u_Vy"), _along(points, "z", "u_Vz")
    ratio = with_shear(_bending(points, "y"), _bending(points, "z"), u_Vy, u_Vz)
    return Terms(np.where(np.maximum(u_Vy, u_Vz) > 1e-9, ratio, NOT_APPLICABLE))
