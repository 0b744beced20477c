"""Interaction factors for class 4 sections by EN 1993-1-1 Annex A."""

import math

import numpy as np

from design.codes.en1993.members.buckling import slenderness
from design.codes.en1993.members.interaction import BeamColumns, Factors, Moment, with_shift
from design.members.segment_moments import SegmentMoments
from design.record.expressions import Value, maximum, minimum, sqrt
from design.record.steps import formula, given, silent
from frame.arrays import Flags, Floats, Indices

TABLE = "EN 1993-1-1 Table A.1"


@formula(TABLE, "r")
def load_level(N_Ed: Value, N_cr: Value) -> Value:
    # At Ncr the member has long failed in buckling; stopping just short keeps the factors finite and positive.
    return minimum(N_Ed / N_cr, 0.999)


@formula(TABLE, "mu")
def mu(r: Value, chi: Value) -> Value:
    return (1 - r) / (1 - chi * r)


@formula("EN 1993-1-1 Table A.2", "C_m_0")
def Cm0_linear(psi: Value, r: Value) -> Value:
    return 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * r


@formula("EN 1993-1-1 Table A.2", "C_m_0")
def Cm0_loaded(delta_bar: Value, r: Value) -> Value:
    return 1 + (delta_bar * math.pi * math.pi - 1) * r


@formula("In a sway mode the whole moment is amplified", "C_m_0")
def Cm0_sway(C_m_0: Value) -> Value:
    return maximum(C_m_0, 0.9)


@formula(TABLE, "lambda_bar_0_lim")
def slenderness_limit(C_1: Value, r_z: Value, r_TF: Value) -> Value:
    return 0.2 * sqrt(C_1) * ((1 - r_z) * (1 - r_TF)) ** 0.25


@formula(TABLE, "a_LT")
def a_LT(I_t: Value, I_y: Value) -> Value:
    return maximum(1 - I_t / I_y, 0)


@formula(TABLE, "epsilon_y")
def epsilon_y(M_y_Ed: Value, N_Ed: Value, N_Rk: Value, M_y_Rk: Value) -> Value:
    """Aeff / Weff,y is NRk / My,Rk. One newton stands in for none, where the factors have reached their limit."""
    return M_y_Ed / maximum(N_Ed, 1) * N_Rk / M_y_Rk


@formula(TABLE, "C_my")
def Cmy_twisting(C_my_0: Value, epsilon_y: Value, a_LT: Value) -> Value:
    return C_my_0 + (1 - C_my_0) * sqrt(epsilon_y) * a_LT / (1 + sqrt(epsilon_y) * a_LT)


@formula(TABLE, "C_mLT")
def CmLT_twisting(C_my: Value, a_LT: Value, r_z: Value, r_T: Value) -> Value:
    return maximum(C_my**2 * a_LT / sqrt((1 - r_z) * (1 - r_T)), 1)


@formula(TABLE, "k")
def k_strong(C_my: Value, C_mLT: Value, mu: Value, r_y: Value) -> Value:
    return C_my * C_mLT * mu / (1 - r_y)


@formula(TABLE, "k")
def k_weak(C_mz: Value, mu: Value, r_z: Value) -> Value:
    return C_mz * mu / (1 - r_z)


def _level(name: str, N_Ed: Floats, N_cr: Floats) -> Floats:
    with silent(not np.isfinite(N_cr).all()):
        symbol = f"N_cr_{name}_1" if name in "yz" else f"N_cr_{name}"
        return np.asarray(load_level.named(f"r_{name}", N_cr=symbol)(N_Ed, N_cr))


def _moment_factor(axis: str, segments: SegmentMoments, k: Indices, r: Floats, sway: Flags) -> Floats:
    """Table A.2. Its general row gives its rows for a uniform and a central load, 1 + 0.03 r and 1 - 0.18 r."""
    symbol, level = f"C_m{axis}_0", f"r_{axis}"
    unknown = (segments.unknown | segments.unloaded)[:, k]
    linear = segments.linear[:, k] | unknown
    with silent(not linear.all()):
        psi = given("psi", np.where(unknown, 1, segments.psi[:, k]), text="ratio of the end moments; 1 if not known")
        Cm = Cm0_linear.named(symbol, r=level)(psi, r)
    if not linear.all():
        deflection = given("delta_bar", segments.deflection[:, k], text="largest deflection times EI / (M L²)")
        Cm = np.where(linear, Cm, Cm0_loaded.named(symbol, r=level)(deflection, r))
    return np.asarray(np.where(sway, Cm0_sway.named(symbol, C_m_0=symbol)(Cm), Cm) if sway.any() else Cm)


def _with_shift(axis: str, Cm: Floats, moment: Moment, r: Floats) -> Floats:
    with silent(not moment.shift.all()):
        uniform = Cm0_linear.named("C_m_1", psi="psi_1", r=f"r_{axis}")(1.0, r)
    return with_shift(f"C_m{axis}_0", axis, Cm, moment, uniform)


def interaction_factors(members: BeamColumns) -> Factors:
    cells, of, N_Ed = members.cells, members.struts.of, members.N_Ed
    r_y, r_z = (
        _level("y", N_Ed, of(lambda s: s.critical.y_braced)),
        _level("z", N_Ed, of(lambda s: s.critical.z_braced)),
    )
    mu_y = mu.named("mu_y", r="r_y", chi="chi_y")(r_y, of(lambda s: s.y.chi))
    mu_z = mu.named("mu_z", r="r_z", chi="chi_z")(r_z, of(lambda s: s.z.chi))
    Cmy = _with_shift("y", _moment_factor("y", cells.strong, cells.y, r_y, cells.sway[0]), members.y, r_y)
    Cmz = _with_shift("z", _moment_factor("z", cells.weak, cells.z, r_z, cells.sway[1]), members.z, r_z)

    CmLT = np.ones_like(Cmy)
    if np.isfinite(members.critical.uniform).any():
        r_T, r_TF = _level("T", N_Ed, of(lambda s: s.critical.T)), _level("TF", N_Ed, of(lambda s: s.critical.TF))
        lam = slenderness.named("lambda_bar_0", R_k="M_y_Rk", R_cr="M_cr_0")(members.y.M_Rk, members.critical.uniform)
        twists = lam > slenderness_limit(members.critical.C1, r_z, r_TF)
        if twists.any():
            a = a_LT(cells.profiles.of(lambda p: p.gross.It), cells.profiles.of(lambda p: p.gross.Iy))
            N_Rk = cells.profiles.of(lambda p: p.resistance.N_Rk)
            epsilon = epsilon_y(np.maximum(members.y.applied, 0), N_Ed, N_Rk, members.y.M_Rk)
            Cmy = np.where(twists, Cmy_twisting(Cmy, epsilon, a), Cmy)
            CmLT = np.where(twists, CmLT_twisting(Cmy, a, r_z, r_T), 1.0)
    for symbol, value in (("C_my", Cmy), ("C_mz", Cmz), ("C_mLT", CmLT)):
        given(symbol, value, text="as used")
    return Factors(
        kyy=k_strong.named("k_yy", mu="mu_y")(Cmy, CmLT, mu_y, r_y),
        kyz=k_weak.named("k_yz", mu="mu_y")(Cmz, mu_y, r_z),
        kzy=k_strong.named("k_zy", mu="mu_z")(Cmy, CmLT, mu_z, r_y),
        kzz=k_weak.named("k_zz", mu="mu_z")(Cmz, mu_z, r_z),
        Cmy=Cmy,
        Cmz=Cmz,
        CmLT=CmLT,
    )
