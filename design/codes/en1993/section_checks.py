"""Cross-sections under combined forces: EN 1993-1-3 6.1.5 and 6.1.8 to 6.1.10."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np

from design.codes.en1993.sections import reserve
from design.codes.en1993.sections.reserve import Fibre
from design.codes.interface import NOT_APPLICABLE, Points, Terms
from design.record.expressions import Value, maximum, where
from design.record.steps import formula, given, is_recording, silent
from design.sections.profile import Profile
from design.sections.resistance import Bending, Sense
from frame.arrays import Floats

Axis = Literal["y", "z"]
_SENSES: dict[Axis, tuple[Sense, Sense]] = {"y": ("My+", "My-"), "z": ("Mz+", "Mz-")}


@formula("EN 1993-1-3 6.1.3(3)", "Delta_M_Ed", "moment")
def shift_moment(N_Ed: Value, e: Value) -> Value:
    """The compression acts at the gross centroid, which lies at -e from the effective one."""
    return -N_Ed * e


@formula("EN 1993-1-3 6.1.8", "u")
def share(F_Ed: Value, F_Rd: Value) -> Value:
    return abs(F_Ed) / F_Rd


@formula("EN 1993-1-3 6.1.9", "u")
def shifted_share(M_Ed: Value, Delta_M_Ed: Value, M_Rd: Value) -> Value:
    return abs(M_Ed + Delta_M_Ed) / M_Rd


def _adding(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


def _opposing(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_y + u_z - u_N


_TENSION = formula("EN 1993-1-3 (6.23)", "D_ten")(_adding), formula("EN 1993-1-3 (6.24)", "D_com")(_opposing)
_COMPRESSION = formula("EN 1993-1-3 (6.25)", "D_com")(_adding), formula("EN 1993-1-3 (6.26)", "D_ten")(_opposing)


@formula("The worse fibre", "D")
def worse(D_com: Value, D_ten: Value) -> Value:
    return maximum(D_com, D_ten)


@formula("EN 1993-1-3 (6.27)", "u_V")
def shear_term(V_Ed: Value, V_Rd: Value, flange_share: Value) -> Value:
    return where(abs(V_Ed) > 0.5 * V_Rd, (1 - flange_share) * (2 * abs(V_Ed) / V_Rd - 1) ** 2, 0)


@formula("EN 1993-1-3 (6.27), for both axes", "D")
def with_shear(u_N: Value, u_y: Value, u_Vz: Value, u_z: Value, u_Vy: Value) -> Value:
    return u_N + u_y + u_Vz + u_z + u_Vy


def by_sign(points: Points, axis: Axis, moment: Floats, value: Callable[[Bending], float]) -> Floats:
    """A property of bending in the sense of each moment."""
    positive, negative = (
        points.profiles.of(lambda p, sense=sense: value(p.resistance.bending[sense]))  # type: ignore[misc]
        for sense in _SENSES[axis]
    )
    return positive if np.array_equal(positive, negative) else np.where(moment >= 0, positive, negative)


def _resistance(points: Points, axis: Axis, moment: Floats, fibre: Fibre | None, with_reserve: bool) -> Floats:
    def value(sense: Sense, profile: Profile) -> float:
        bending = profile.resistance.bending[sense]
        return reserve.uniaxial(bending, fibre) if with_reserve else reserve.elastic(profile, bending, fibre)

    positive, negative = (points.profiles.of(partial(value, sense)) for sense in _SENSES[axis])
    return positive if np.array_equal(positive, negative) else np.where(moment >= 0, positive, negative)


def _reserve_left(points: Points) -> Floats | None:
    """The share of the reserve of (6.5) that biaxial bending leaves, or None if it takes nothing anywhere."""
    if not any(map(reserve.has_reserve, points.profiles.items)):
        return None
    compression, of = np.maximum(-points.N, 0), points.profiles.of
    moments: tuple[tuple[Axis, Floats, Floats], ...] = (
        ("y", points.My, of(lambda p: p.resistance.e_z)),
        ("z", points.Mz, of(lambda p: p.resistance.e_y)),
    )
    u_y, u_z = (
        np.maximum(*(np.abs(M) / _resistance(points, axis, M, None, False) for M in (own, own - compression * e)))
        for axis, own, e in moments
    )
    with silent():
        if (reserve.reserve_left(u_y, u_z) > 1 - 1e-9).all():
            return None
    given("u_y_el", u_y, text="the moment about y over its resistance at first yield, with any shift that raises it")
    given("u_z_el", u_z, text="the same about z")
    return np.asarray(reserve.reserve_left(u_y, u_z))


def _moment_resistance(
    points: Points, axis: Axis, moment: Floats, fibre: Fibre | None, left: Floats | None, symbol: str
) -> Floats:
    whole = _resistance(points, axis, moment, fibre, True)
    if left is None:
        return whole
    elastic = _resistance(points, axis, moment, fibre, False)
    with silent(bool((elastic == whole).all())):
        given("M_el_Rd", elastic, "moment", f"about {axis}, at first yield")
        given("M_1_Rd", whole, "moment", f"with the reserve, for bending about {axis} alone")
        return np.asarray(reserve.M_c_Rd_biaxial.named(symbol)(elastic, left, whole))


def _bending_share(points: Points, axis: Axis, fibre: Fibre, shift: Floats | None, left: Floats | None) -> Floats:
    moment = points.My if axis == "y" else points.Mz
    symbol, M_Ed, M_Rd = f"u_{axis}_{fibre}", f"M_{axis}_Ed", f"M_c{axis}_Rd_{fibre}"

    def resistance(acting: Floats) -> Floats:
        return _moment_resistance(points, axis, acting, fibre, left, M_Rd)

    alone = share.named(symbol, F_Ed=M_Ed, F_Rd=M_Rd)
    if shift is None:
        return np.asarray(alone(moment, resistance(moment)))
    shifted = shifted_share.named(symbol, M_Ed=M_Ed, Delta_M_Ed=f"Delta_M_{axis}_Ed", M_Rd=M_Rd)
    # The shift counts only where it does harm.
    with silent():
        without, including = alone(moment, resistance(moment)), shifted(moment, shift, resistance(moment + shift))
    if is_recording():  # the sheet shows only the one that counts
        if including > without:
            shifted(moment, shift, resistance(moment + shift))
        else:
            alone(moment, resistance(moment))
    return np.asarray(np.maximum(without, including))


def _combined(points: Points, tension: bool) -> Terms:
    shifts: list[Floats | None] = [None, None]
    if tension:
        N_Rd, fibres, equations = points.profiles.of(lambda p: p.resistance.Nt_Rd), ("ten", "com"), _TENSION
    else:
        N_Rd, fibres, equations = points.profiles.of(lambda p: p.resistance.Nc_Rd), ("com", "ten"), _COMPRESSION
        e = points.profiles.of(lambda p: p.resistance.e_z), points.profiles.of(lambda p: p.resistance.e_y)
        N_c = given("N_c_Ed", -points.N, "force", "the compression")
        for k, (axis, along) in enumerate((("y", "z"), ("z", "y"))):
            if np.abs(e[k]).max() > 1e-9:
                shifts[k] = shift_moment.named(f"Delta_M_{axis}_Ed", N_Ed="N_c_Ed", e=f"e_{along}")(N_c, e[k])
    u_N = share.named("u_N", F_Ed="N_Ed", F_Rd="N_t_Rd" if tension else "N_c_Rd")(points.N, N_Rd)
    shares, sums, left = [], {}, _reserve_left(points)
    for name, equation in zip(fibres, equations, strict=True):
        fibre: Fibre = "com" if name == "com" else "ten"
        shares.append([_bending_share(points, axis, fibre, e, left) for axis, e in zip(_SENSES, shifts, strict=True)])
        sums[fibre] = equation.named(equation.symbol, u_y=f"u_y_{fibre}", u_z=f"u_z_{fibre}")(u_N, *shares[-1])
    ratio = worse(sums["com"], sums["ten"])
    adds = sums["ten" if tension else "com"] == ratio
    u_y, u_z = (np.where(adds, first, second) for first, second in zip(*shares, strict=True))
    applies = points.N >= 0 if tension else points.N <= 0
    return Terms(np.where(applies, ratio, NOT_APPLICABLE), (np.where(adds, u_N, -u_N), u_y, u_z))


def tension_bending(points: Points) -> Terms:
    return _combined(points, tension=True)


def compression_bending(points: Points) -> Terms:
    return _combined(points, tension=False)


_shear = formula("EN 1993-1-3 6.1.5", "D")(share.function)


def shear_y(points: Points) -> Terms:
    V_Rd = points.profiles.of(lambda p: p.resistance.Vy_Rd)
    return Terms(_shear.named("D", F_Ed="V_y_Ed", F_Rd="V_y_Rd")(points.Vy, V_Rd))


def shear_z(points: Points) -> Terms:
    V_Rd = points.profiles.of(lambda p: p.resistance.Vz_Rd)
    return Terms(_shear.named("D", F_Ed="V_z_Ed", F_Rd="V_z_Rd")(points.Vz, V_Rd))


def shear_bending(points: Points) -> Terms:
    of = points.profiles.of
    Vy_Rd, Vz_Rd = of(lambda p: p.resistance.Vy_Rd), of(lambda p: p.resistance.Vz_Rd)
    applies = (np.abs(points.Vy) > 0.5 * Vy_Rd) | (np.abs(points.Vz) > 0.5 * Vz_Rd)
    if not applies.any():
        return Terms(np.full(applies.shape, NOT_APPLICABLE))
    N_Rd = np.where(points.N > 0, of(lambda p: p.resistance.Nt_Rd), of(lambda p: p.resistance.Nc_Rd))
    term = formula("EN 1993-1-3 (6.27)", "u")(share.function)
    u_N = term.named("u_N", F_Ed="N_Ed", F_Rd="N_Rd")(points.N, N_Rd)
    left = _reserve_left(points)
    u_y, u_z = (
        term.named(f"u_{axis}", F_Ed=f"M_{axis}_Ed", F_Rd=f"M_{axis}_Rd")(
            M, _moment_resistance(points, axis, M, None, left, f"M_{axis}_Rd")
        )
        for axis, M in zip(_SENSES, (points.My, points.Mz), strict=True)
    )
    flanges = given("r_f", by_sign(points, "y", points.My, lambda b: b.flange_share), text="Mf,Rd / Mpl,Rd")
    u_Vz = shear_term.named("u_Vz", V_Ed="V_z_Ed", V_Rd="V_z_Rd", flange_share="r_f")(points.Vz, Vz_Rd, flanges)
    u_Vy = shear_term.named("u_Vy", V_Ed="V_y_Ed", V_Rd="V_y_Rd", flange_share="r_f_z")(points.Vy, Vy_Rd, 0)
    return Terms(np.where(applies, with_shear(u_N, u_y, u_Vz, u_z, u_Vy), NOT_APPLICABLE), (u_N, u_y, u_z))
