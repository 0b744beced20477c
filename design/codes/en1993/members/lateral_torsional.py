"""Buckling resistance in bending: EN 1993-1-1 6.3.2.2 with the curve of EN 1993-1-3 6.2.4."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from design.codes.common.formulas import reduction_factor, slenderness
from design.codes.common.laps import critical_lowering
from design.codes.common.symbols import MemberSymbols, can_buckle, is_stated
from design.codes.en1993.members.compression import ALPHA, Phi
from design.codes.en1993.sections.coupling import chi_eM
from design.inputs.settings import Curve
from design.members.critical.moment import STOCKY_BOX, CriticalMoment
from design.record.expressions import Value, isfinite, sqrt, where
from design.record.steps import Source, formula, given, note, shown_where
from design.sections.profile import Profile

MODE = {"y": "LT", "z": "LT_z"}
"""The subscript j for lateral-torsional buckling under the moment about each axis i."""

lambda_bar_LT = {
    "y": slenderness.named("lambda_bar_LT", N_Rk="M_y_Rk", N_cr_i="M_cr"),
    "z": slenderness.named("lambda_bar_LT_z", N_Rk="M_z_Rk", N_cr_i="M_cr_z"),
}
Phi_LT = Phi.named("Phi_i", alpha_i="alpha_LT")
equation_6_56 = reduction_factor.under("EN 1993-1-1 (6.56)")
coupling_factor = chi_eM.named("chi_eM_i", chi_LT="chi_j")


@formula("EN 1993-1-1 6.3.4: a lap does not raise the buckling load", "lambda_bar_LT")
def lapped_slenderness(k_lap: Value, M_y_Rk: Value, M_cr: Value) -> Value:
    return sqrt(k_lap * M_y_Rk / M_cr)


@formula("EN 1993-1-1 (6.55)", "M_b_i_Rd", "moment")
def equation_6_55(chi_j: Value, M_i_Rk: Value, gamma_M1: Value) -> Value:
    return chi_j * M_i_Rk / gamma_M1


@formula("Ungermann et al. 2023 (9), (10)", "M_b_i_Rd", "moment")
def coupled_resistance(chi_j: Value, chi_eM_i: Value, M_i_Rk: Value, gamma_M1: Value) -> Value:
    return chi_j * chi_eM_i * M_i_Rk / gamma_M1


class BeamResistance(NamedTuple):
    """To the moment about y."""

    critical: CriticalMoment
    buckles: Value  # false where Mcr is infinite
    M_Rk: Value
    lambda_bar_LT: Value
    chi_LT: Value
    M_b_Rd: Value


def beam_resistance(member: MemberSymbols) -> BeamResistance:
    M_Rk = member.M_Rk("y", member.sign)
    critical = critical_moment_of(member, M_Rk)
    with shown_where(buckles := isfinite(critical.Mcr)):
        lambda_bar = slenderness_about_y(member, M_Rk, critical.Mcr)
        chi_LT = _reduction(member, "y", lambda_bar)
    M_b_Rd = moment_resistance("y", chi_LT, M_Rk, member.Q_w("y", member.sign), member.gamma_M1)
    return BeamResistance(critical, buckles, M_Rk, lambda_bar, chi_LT, M_b_Rd)


def weak_axis_resistance(member: MemberSymbols, sign: int) -> Value:
    """Mb,z,Rd in one sense."""
    M_Rk = member.M_Rk("z", sign)
    return moment_resistance("z", weak_axis_reduction(member, M_Rk), M_Rk, member.Q_w("z", sign), member.gamma_M1)


def weak_axis_reduction(member: MemberSymbols, M_z_Rk: Value) -> Value:
    """chi_LT for bending about z."""
    if not isfinite(member.M_cr_z).any():
        return 1.0
    M_cr_z = given("M_cr_z", member.M_cr_z, "moment", "eigenvalue between forks, under the weak-axis moment")
    with shown_where(isfinite(M_cr_z)):
        return _reduction(member, "z", lambda_bar_LT["z"](M_z_Rk, M_cr_z))


def moment_resistance(axis: str, chi_LT: Value, M_Rk: Value, Q_w: Value, gamma_M1: Value) -> Value:
    """Mb,Rd. Only the direct strength method gives a Q_w, and with it a coupling factor."""
    direct = isfinite(Q_w)
    M_b_Rd = equation_6_55.about(axis, MODE[axis])(chi_LT, M_Rk, gamma_M1, where=~direct)
    chi_e = coupling_factor.about(axis, MODE[axis])(chi_LT, Q_w, where=direct)
    return coupled_resistance.about(axis, MODE[axis])(chi_LT, chi_e, M_Rk, gamma_M1, where=direct, otherwise=M_b_Rd)


def curve_LT(profile: Profile) -> Curve:
    """Of the general case: b for cold-formed sections, by EN 1993-1-3 6.2.4, and EN 1993-1-1 Table 6.4 for others."""
    section, size = profile.section, dict(profile.section.dimensions)
    if profile.overwrites.curve_LT or section.fabrication == "cold-formed":
        return profile.overwrites.curve_LT or "b"
    if section.shape != "I" or profile.swapped:
        return "d"
    deep = size["h"] > 2 * min(size["b"], size["b2"]) * (1 + 1e-9)
    if section.fabrication == "welded" or size["b"] != size["b2"]:
        return "d" if deep else "c"
    return "b" if deep else "a"


def critical_moment_of(member: MemberSymbols, M_Rk: Value) -> CriticalMoment:
    critical = member.cells.critical_moment()
    k_lap = member.cells.critical_lowering.factor if member.cells.diagrams.lapped else 1.0
    stocky = member.closed & ~is_stated(member.overwrite("Mcr")) & (k_lap * M_Rk <= STOCKY_BOX * critical.Mcr)
    if not can_buckle(critical.Mcr).any():
        note("The section is a square or round tube, or its compressed flange is braced continuously, so chi_LT = 1.")
    elif stocky.all():
        note("The section is closed and its slenderness is at most 0.4, so chi_LT = 1: EN 1993-1-1 6.3.2.2(4).")
    return replace(critical, Mcr=where(stocky, inf, critical.Mcr), uniform=where(stocky, inf, critical.uniform))


def slenderness_about_y(member: MemberSymbols, M_Rk: Value, M_cr: Value) -> Value:
    """It comes out as 0 where Mcr is infinite."""
    if (k_lap := critical_lowering(member, M_cr)) is None:
        return lambda_bar_LT["y"](M_Rk, M_cr)
    plain = lambda_bar_LT["y"](M_Rk, M_cr, where=k_lap == 1)
    return lapped_slenderness(k_lap, M_Rk, M_cr, where=k_lap > 1, otherwise=plain)


def _reduction(member: MemberSymbols, axis: str, lambda_bar: Value) -> Value:
    Phi = Phi_LT.about(MODE[axis])(_imperfection_factor(member), lambda_bar)
    return equation_6_56.about(MODE[axis])(Phi, lambda_bar)


def _imperfection_factor(member: MemberSymbols) -> Value:
    alpha_LT = member.profiles.of(lambda profile: ALPHA[curve_LT(profile)])
    on_sheet = member.profiles[0]
    source: Source = "overwrite" if on_sheet.overwrites.curve_LT else "auto"
    return given("alpha_LT", alpha_LT, text=f"buckling curve {curve_LT(on_sheet)}", source=source)
