"""Buckling resistance in compression: EN 1993-1-1 6.3.1 with the curves of EN 1993-1-3 6.2.2 and 6.2.3."""

import math
from typing import NamedTuple

from design.codes.common.formulas import buckling_resistance, reduction_factor, slenderness
from design.codes.common.symbols import MemberSymbols, as_arrays
from design.codes.en1993.sections.coupling import chi_eN
from design.inputs.settings import Curve
from design.members.critical.force import CriticalForces, Strut, critical_forces
from design.record.expressions import Value, minimum
from design.record.steps import Source, formula, given
from design.sections.profile import Profile

ALPHA: dict[Curve, float] = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""EN 1993-1-1 Table 6.1."""


@formula("EN 1993-1-1 6.3.1.2", "Phi_i")
def Phi(alpha_i: Value, lambda_bar_i: Value) -> Value:
    return 0.5 * (1 + alpha_i * (lambda_bar_i - 0.2) + lambda_bar_i**2)


coupling_factor = chi_eN.named("chi_eN_i", chi="chi_i")


@formula("Ungermann et al. 2023 (9), (10)", "N_b_i_Rd", "force")
def coupled_resistance(chi_i: Value, chi_eN_i: Value, N_Rk: Value, gamma_M1: Value) -> Value:
    return chi_i * chi_eN_i * N_Rk / gamma_M1


@formula("The weakest mode", "N_b_zT_Rd", "force")
def weakest_sideways(N_b_z_Rd: Value, N_b_i_Rd: Value) -> Value:
    return minimum(N_b_z_Rd, N_b_i_Rd)


@formula("The weakest mode", "N_b_Rd", "force")
def weakest(N_b_y_Rd: Value, N_b_i_Rd: Value) -> Value:
    return minimum(N_b_y_Rd, N_b_i_Rd)


class ModeResistance(NamedTuple):
    lambda_bar: Value
    chi: Value
    N_b_Rd: Value


class ColumnResistance(NamedTuple):
    N_cr: CriticalForces
    y: ModeResistance
    z: ModeResistance
    twist: ModeResistance  # torsional or torsional-flexural, whichever is lower
    N_b_zT_Rd: Value  # for z and twist together
    N_b_Rd: Value


def column_resistance(member: MemberSymbols) -> ColumnResistance:
    """It does not depend on the loads, so it is worked out once for each kind of strut."""
    return as_arrays(member.cells.struts.map(_strut_resistance))


def _strut_resistance(strut: Strut) -> ColumnResistance:
    profile, N_cr = strut.profile, critical_forces(strut)
    y = _mode(profile, "y", N_cr.y, curve_axis=profile.axis_name("y"))
    z = _mode(profile, "z", N_cr.z, curve_axis=profile.axis_name("z"))
    if not math.isfinite(N_cr_twist := min(N_cr.T, N_cr.TF)):
        no_twist = ModeResistance(0.0, 1.0, z.N_b_Rd)
        return ColumnResistance(N_cr, y, z, no_twist, z.N_b_Rd, weakest.about("z")(y.N_b_Rd, z.N_b_Rd))
    mode = "T" if N_cr.T <= N_cr.TF else "TF"
    twist = _mode(
        profile, mode, N_cr_twist, curve_axis="z"
    )  # torsional modes take the curve of the section's own z axis
    N_b_zT_Rd = weakest_sideways.about(mode)(z.N_b_Rd, twist.N_b_Rd)
    return ColumnResistance(N_cr, y, z, twist, N_b_zT_Rd, weakest.about("zT")(y.N_b_Rd, N_b_zT_Rd))


def _mode(profile: Profile, mode: str, N_cr: float, curve_axis: str) -> ModeResistance:
    lambda_bar, chi = 0.0, 1.0
    if math.isfinite(N_cr):
        curve: Curve = getattr(profile.resistance, f"curve_{curve_axis}")
        source: Source = "overwrite" if getattr(profile.overwrites, f"curve_{curve_axis}") else "auto"
        alpha = given(f"alpha_{mode}", ALPHA[curve], text=f"buckling curve {curve}", source=source)
        lambda_bar = float(slenderness.about(mode)(profile.resistance.N_Rk, N_cr))
        chi = float(reduction_factor.about(mode)(Phi.about(mode)(alpha, lambda_bar), lambda_bar))
    return ModeResistance(lambda_bar, chi, float(axial_resistance(profile, mode, chi)))


def axial_resistance(profile: Profile, mode: str, chi: Value) -> Value:
    """Nb,Rd. Under the direct strength method a coupling factor stands in for the shift of the centroid."""
    N_Rk, Q_A, gamma_M1 = profile.resistance.N_Rk, profile.resistance.Q, profile.preferences.gamma_M1
    if Q_A is None:
        return buckling_resistance.about(mode)(chi, N_Rk, gamma_M1)
    return coupled_resistance.about(mode)(chi, coupling_factor.about(mode)(chi, Q_A), N_Rk, gamma_M1)
