"""Cross-sections under combined forces: 4.6.4 to 4.6.6 of the book. D is a ratio, and u one of its terms."""

from design.codes.common.formulas import share, shift_moment
from design.codes.common.governing import worse_case
from design.codes.common.symbols import PointSymbols
from design.codes.interface import Points, Terms
from design.record.expressions import Value, maximum, sqrt
from design.record.steps import formula, given
from design.sections.plates.corners import BOOK

# 4.6.4: shear

shear_ratio = share(f"{BOOK} 4.6.4", "D", "V_i_Ed", "V_i_Rd")


def shear_y(points: Points) -> Terms:
    section = PointSymbols(points)
    return Terms(shear_ratio.about("y")(section.V_Ed["y"], section.V_y_Rd))


def shear_z(points: Points) -> Terms:
    section = PointSymbols(points)
    return Terms(shear_ratio.about("z")(section.V_Ed["z"], section.V_z_Rd))


# (4.19): axial force and bending

tension_term = share(f"{BOOK} (4.19)", "u_N", "N_Ed", "N_t_Rd")
compression_term = share(f"{BOOK} (4.19)", "u_N", "N_Ed", "N_c_Rd")
bending_term = share(f"{BOOK} (4.19)", "u_i", "M_i_Ed", "M_ci_Rd")
shifted_bending_term = share(f"{BOOK} (4.19)", "u_i", "M_i_tot", "M_ci_Rd")
Delta_M_Ed = shift_moment.under(f"{BOOK} 4.6.2").named("Delta_M_i_Ed", N_Ed="N_c_Ed")


@formula(f"{BOOK} (4.19)", "D")
def equation_4_19(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


def tension_bending(points: Points) -> Terms:
    section = PointSymbols(points)
    u_N = tension_term(section.N_Ed, section.N_t_Rd)
    u_y, u_z = _bending(section, "y"), _bending(section, "z")
    return Terms(equation_4_19(u_N, u_y, u_z), (u_N, u_y, u_z)).only_where(section.N_Ed >= 0)


def compression_bending(points: Points) -> Terms:
    section = PointSymbols(points)
    N_c_Ed = given("N_c_Ed", -section.N_Ed, "force", "the compression")
    u_N = compression_term(section.N_Ed, section.N_c_Rd)
    u_y, u_z = _bending_with_shift(section, "y", N_c_Ed), _bending_with_shift(section, "z", N_c_Ed)
    return Terms(equation_4_19(u_N, u_y, u_z), (u_N, u_y, u_z)).only_where(section.N_Ed <= 0)


def _bending(section: PointSymbols, axis: str) -> Value:
    return bending_term.about(axis)(section.M_Ed[axis], section.M_c_Rd(axis, section.M_Ed[axis]))


def _bending_with_shift(section: PointSymbols, axis: str, N_c_Ed: Value) -> Value:
    M_Ed, e_N = section.M_Ed[axis], section.e_N(axis)
    if not e_N.any():
        return _bending(section, axis)

    def term(moment: Value) -> Value:
        return shifted_bending_term.about(axis)(moment, section.M_c_Rd(axis, moment))

    M_tot = worse_case(term, M_Ed, M_Ed + Delta_M_Ed.about(axis)(N_c_Ed, e_N))
    return term(given(f"M_{axis}_tot", M_tot, "moment", "with the shift, where it does harm"))


# (4.21): shear and bending

shear_term = shear_ratio.named("u_Vi")


@formula(f"{BOOK} (4.21), as a ratio", "D")
def equation_4_21(u_y: Value, u_z: Value, u_Vy: Value, u_Vz: Value) -> Value:
    return sqrt(((u_y + u_z) ** 2 + maximum(u_Vy, u_Vz) ** 2) / 1.05)


def shear_bending(points: Points) -> Terms:
    section = PointSymbols(points)
    u_Vy = shear_term.about("y")(section.V_Ed["y"], section.V_y_Rd)
    u_Vz = shear_term.about("z")(section.V_Ed["z"], section.V_z_Rd)
    D = equation_4_21(_bending(section, "y"), _bending(section, "z"), u_Vy, u_Vz)
    return Terms(D).only_where(maximum(u_Vy, u_Vz) > 1e-9)
