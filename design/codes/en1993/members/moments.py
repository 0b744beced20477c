"""The moments of the interaction equations: M_Ed, and ΔM_Ed from the shift of the effective centroid."""

from typing import NamedTuple

from design.codes.common.formulas import shift_moment
from design.codes.common.governing import worse_case
from design.codes.common.symbols import MemberSymbols
from design.codes.en1993.members.lateral_torsional import BeamResistance, moment_resistance, weak_axis_reduction
from design.record.expressions import Value, maximum
from design.record.steps import formula, given


@formula("EN 1993-1-1 Table 6.7", "M_i_tot", "moment")
def total_moment(M_i_Ed: Value, Delta_M_i_Ed: Value) -> Value:
    return maximum(M_i_Ed + Delta_M_i_Ed, 0)


@formula("The shift moment's twisting is in Ncr,TF, so only the applied moment is reduced", "chi_LT_z")
def chi_with_shift(chi_LT_z: Value, M_z_Ed: Value, Delta_M_z_Ed: Value) -> Value:
    return (M_z_Ed + Delta_M_z_Ed) / (M_z_Ed / chi_LT_z + Delta_M_z_Ed)


class DesignMoment(NamedTuple):
    """About one axis, as sizes in the sense that governs."""

    M_Ed: Value  # negative if the diagram has none of this sense
    Delta_M_Ed: Value  # 0 where it would help
    M_tot: Value
    M_b_Rd: Value


def moment_about_y(member: MemberSymbols, beam: BeamResistance) -> DesignMoment:
    return _design_moment("y", member.M_y_Ed, member.sign * _shift(member, "y"), beam.M_b_Rd)


def moment_about_z(member: MemberSymbols) -> DesignMoment:
    """In whichever sense uses more of its resistance."""
    shift = _shift(member, "z")

    def in_sense(sign: Value) -> DesignMoment:
        M_Ed, Delta_M_Ed, M_Rk = member.M_z_Ed(sign), sign * shift, member.M_Rk("z", sign)
        chi = weak_axis_reduction(member, M_Rk)
        shifted = (chi < 1) & (Delta_M_Ed > 0)
        applied = given("M_z_Ed", maximum(M_Ed, 0), "moment", "the largest within the unbraced length", where=shifted)
        chi = chi_with_shift(chi, applied, Delta_M_Ed, where=shifted, otherwise=chi)
        M_b_Rd = moment_resistance("z", chi, M_Rk, member.Q_w("z", sign), member.gamma_M1)
        return _design_moment("z", M_Ed, Delta_M_Ed, M_b_Rd)

    def ratio(sign: int) -> Value:
        moment = in_sense(sign)
        return moment.M_tot / moment.M_b_Rd

    return in_sense(worse_case(ratio, +1, -1))


def _shift(member: MemberSymbols, axis: str) -> Value:
    """The shift moment, with its sign."""
    N_Ed, e_N = member.N_Ed, member.e_N(axis)
    return shift_moment.about(axis)(N_Ed, e_N, where=(abs(e_N) > 1e-9) & (N_Ed != 0), otherwise=0.0)


def _design_moment(axis: str, M_Ed: Value, shift: Value, M_b_Rd: Value) -> DesignMoment:
    given(f"M_{axis}_Ed", M_Ed, "moment", "the largest within the unbraced length, in the sense that governs")
    Delta_M_Ed = maximum(shift, 0)
    return DesignMoment(M_Ed, Delta_M_Ed, total_moment.about(axis)(M_Ed, Delta_M_Ed), M_b_Rd)
