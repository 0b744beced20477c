"""A member's resistance to flexural buckling, and the terms that its moments add: 4.7 of the book."""

import math
from typing import NamedTuple

from design.codes.common.formulas import buckling_resistance, reduction_factor, shift_moment, slenderness
from design.codes.common.governing import worse_case
from design.codes.common.symbols import MemberSymbols, as_arrays, can_buckle, is_stated, unless_overwritten
from design.codes.env1999.cross_section import GAMMA_M1
from design.members.critical.force import Strut, critical_forces
from design.record.expressions import Value, maximum, minimum, where
from design.record.steps import formula, given
from design.sections.plates.corners import BOOK
from design.sections.plates.moduli import elastic_moduli
from design.sections.profile import Profile

equation_4_22 = buckling_resistance.under(f"{BOOK} (4.22)")
equation_4_23 = reduction_factor.under(f"{BOOK} (4.23)")  # the book prints a plus under the root
equation_4_25 = slenderness.under(f"{BOOK} (4.25)")
Delta_M_Ed = shift_moment.under(f"{BOOK} 4.6.2")


@formula(f"{BOOK} (4.24)", "Phi_i")
def equation_4_24(alpha: Value, lambda_bar_i: Value, lambda_bar_0: Value) -> Value:
    return 0.5 * (1 + alpha * (lambda_bar_i - lambda_bar_0) + lambda_bar_i**2)


@formula("Elastic amplification", "k_i")
def amplification(N_Ed: Value, N_cr_i: Value) -> Value:
    return 1 / maximum(1 - N_Ed / N_cr_i, 0.01)


@formula(f"{BOOK} (4.26)", "u_i")
def term_4_26(k_i: Value, M_i_tot: Value, M_ci_Rd: Value) -> Value:
    return k_i * M_i_tot / M_ci_Rd


class FlexuralMode(NamedTuple):
    N_cr: Value
    lambda_bar: Value
    chi: Value
    N_b_Rd: Value
    symmetric: Value  # about the axis of buckling


class FlexuralColumn(NamedTuple):
    y: FlexuralMode
    z: FlexuralMode
    N_cr_T: Value  # the book has no curve for these two
    N_cr_TF: Value


def column_resistance(member: MemberSymbols) -> FlexuralColumn:
    return as_arrays(member.cells.struts.map(_strut_resistance))


def _strut_resistance(strut: Strut) -> FlexuralColumn:
    N_cr = critical_forces(strut)
    return FlexuralColumn(_mode(strut.profile, "y", N_cr.y), _mode(strut.profile, "z", N_cr.z), N_cr.T, N_cr.TF)


def _mode(profile: Profile, axis: str, N_cr: float) -> FlexuralMode:
    lambda_bar, chi, N_Rk = 0.0, 1.0, profile.resistance.N_Rk
    if math.isfinite(N_cr):
        alpha, lambda_bar_0 = (0.2, 0.1) if profile.section.material.heat_treated else (0.32, 0.0)
        given("alpha", alpha, text=f"imperfection factor, {BOOK} Table 4.7")
        given("lambda_bar_0", lambda_bar_0, text="end of the plateau")
        lambda_bar = float(equation_4_25.about(axis)(N_Rk, N_cr))
        Phi = equation_4_24.about(axis)(alpha, lambda_bar, lambda_bar_0)
        chi = float(equation_4_23.about(axis)(Phi, lambda_bar))
    N_b_Rd = float(equation_4_22.about(axis)(chi, N_Rk, GAMMA_M1))
    _, *fibres = elastic_moduli(profile.section, profile.angle)[profile.sense(axis, +1)]
    return FlexuralMode(N_cr, lambda_bar, chi, N_b_Rd, symmetric=max(fibres) < 1.02 * min(fibres))


class BendingTerm(NamedTuple):
    """Of (4.26), about one axis."""

    k: Value
    u: Value
    doubtful: Value  # u with the largest factor that the prestandard for steel may ask for
    brims: Value  # the share of the resistance that buckling brims leave


def bending_term(member: MemberSymbols, axis: str, mode: FlexuralMode, n: Value) -> BendingTerm:
    """The weak axis is taken in the sense that uses more of its resistance."""
    e_N = member.e_N(axis)
    shift = Delta_M_Ed.about(axis)(member.N_Ed, e_N, where=e_N != 0, otherwise=0.0)

    def total(sign: Value) -> Value:
        M_Ed = member.M_y_Ed if axis == "y" else member.M_z_Ed(sign)
        return maximum(M_Ed + maximum(sign * shift, 0), 0)

    def ratio(sign: int) -> Value:
        return total(sign) / member.M_c_Rd(axis, sign)

    sign = member.sign if axis == "y" else worse_case(ratio, +1, -1)
    text = "the largest within the unbraced length, with the shift where it does harm"
    M_tot, M_c_Rd = given(f"M_{axis}_tot", total(sign), "moment", text), member.M_c_Rd(axis, sign)

    overwrite = member.k_overwrite(axis * 2)
    amplified = can_buckle(mode.N_cr) & ~is_stated(overwrite)
    k = amplification.about(axis)(member.N_Ed, mode.N_cr, where=amplified, otherwise=1.0)
    k = unless_overwritten(f"k_{axis}", k, overwrite)
    u = term_4_26.about(axis)(k, M_tot, M_c_Rd)
    # Steel's factor for uniform moment could not be confirmed. So it gives no ratio, and can only withhold a pass.
    largest_k = where(is_stated(overwrite), overwrite, minimum(1 + 1.8 * mode.lambda_bar * n, 1.5))
    brims = member.in_sense(sign, lambda p, each: p.resistance.details.get(p.sense(axis, each), 1.0))
    return BendingTerm(k, u, largest_k * M_tot / M_c_Rd, brims)
