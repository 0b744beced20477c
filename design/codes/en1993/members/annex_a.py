"""Interaction factors for classes 3 and 4 by EN 1993-1-1 Annex A. Each N_Ed / N_cr of its tables is called r."""

from math import pi

from design.codes.common.formulas import slenderness
from design.codes.common.laps import factor_with_laps
from design.codes.common.symbols import MemberSymbols, can_buckle
from design.codes.en1993.members.interaction import BeamColumn, InteractionFactors, with_shift
from design.codes.en1993.members.moments import DesignMoment
from design.record.expressions import Value, isfinite, maximum, minimum, sqrt, where
from design.record.steps import formula, given


def interaction_factors(beam_column: BeamColumn, M_el_Rk: Value = None) -> InteractionFactors:
    """`M_el_Rk` is the moment about y at first yield, where the member's own M_Rk may be a plastic one."""
    member, column = beam_column.member, beam_column.column

    # The auxiliary terms of Table A.1, with K1, the length factor without sway
    N_cr_y, N_cr_z = column.N_cr.y_braced, column.N_cr.z_braced
    r_y = braced_load_level.about("y")(member.N_Ed, N_cr_y, where=can_buckle(N_cr_y), otherwise=0.0)
    r_z = braced_load_level.about("z")(member.N_Ed, N_cr_z, where=can_buckle(N_cr_z), otherwise=0.0)
    mu_y = mu.about("y")(r_y, column.y.chi)
    mu_z = mu.about("z")(r_z, column.z.chi)

    # Table A.2, and what Table A.1 makes of it
    C_my_0 = moment_factor(member, "y", beam_column.y, r_y)
    C_my_0 = factor_with_laps(member, "C_my_0", C_my_0, beam_column.beam.chi_LT)
    C_mz_0 = moment_factor(member, "z", beam_column.z, r_z)
    C_my, C_mLT = _with_twisting(beam_column, C_my_0, r_z, M_el_Rk)
    C_my = given("C_my", C_my, text="as used")
    C_mz = given("C_mz", C_mz_0, text="as used")
    C_mLT = given("C_mLT", C_mLT, text="as used")

    k_yy = k_iy.about("y")(C_my, C_mLT, mu_y, r_y)
    k_yz = k_iz.about("y")(C_mz, mu_y, r_z)
    k_zy = k_iy.about("z")(C_my, C_mLT, mu_z, r_y)
    k_zz = k_iz.about("z")(C_mz, mu_z, r_z)
    return InteractionFactors(k_yy, k_yz, k_zy, k_zz, C_my, C_mz, C_mLT)


# Table A.1

TABLE = "EN 1993-1-1 Table A.1"


def _with_twisting(beam_column: BeamColumn, C_my_0: Value, r_z: Value, M_el_Rk: Value) -> tuple[Value, Value]:
    """C_my and C_mLT. They stay C_my,0 and 1 until lambda_bar_0 passes its limit."""
    member, beam, N_cr = beam_column.member, beam_column.beam, beam_column.column.N_cr
    M_cr_0 = beam.critical.uniform
    if not isfinite(M_cr_0).any():
        return C_my_0, 1.0
    r_T = load_level.about("T")(member.N_Ed, N_cr.T, where=can_buckle(N_cr.T), otherwise=0.0)
    r_TF = load_level.about("TF")(member.N_Ed, N_cr.TF, where=can_buckle(N_cr.TF), otherwise=0.0)
    twists = lambda_bar_0(beam.M_Rk, M_cr_0) > lambda_bar_0_limit(beam.critical.C1, r_z, r_TF)
    a = a_LT(member.I_t, member.I_y, where=twists)
    step, M_Rk = (
        (epsilon_y, beam.M_Rk) if M_el_Rk is None else (epsilon_y.named("epsilon_y", M_y_Rk="M_el_Rk"), M_el_Rk)
    )
    epsilon = step(maximum(beam_column.y.M_Ed, 0), member.N_Ed, member.N_Rk, M_Rk, where=twists)
    C_my = Cmy_twisting(C_my_0, epsilon, a, where=twists, otherwise=C_my_0)
    C_mLT = CmLT_twisting(C_my, a, r_z, r_T, where=twists, otherwise=1.0)
    return C_my, C_mLT


@formula(TABLE, "k_iy")
def k_iy(C_my: Value, C_mLT: Value, mu_i: Value, r_y: Value) -> Value:
    return C_my * C_mLT * mu_i / (1 - r_y)


@formula(TABLE, "k_iz")
def k_iz(C_mz: Value, mu_i: Value, r_z: Value) -> Value:
    return C_mz * mu_i / (1 - r_z)


@formula(TABLE, "r_i")
def load_level(N_Ed: Value, N_cr_i: Value) -> Value:
    # At Ncr the member has long failed in buckling; stopping just short keeps the factors finite and positive.
    return minimum(N_Ed / N_cr_i, 0.999)


braced_load_level = load_level.named("r_i", N_cr_i="N_cr_i_1")
lambda_bar_0 = slenderness.named("lambda_bar_0", N_Rk="M_y_Rk", N_cr_i="M_cr_0")


@formula(TABLE, "mu_i")
def mu(r_i: Value, chi_i: Value) -> Value:
    return (1 - r_i) / (1 - chi_i * r_i)


@formula(TABLE, "lambda_bar_0_lim")
def lambda_bar_0_limit(C_1: Value, r_z: Value, r_TF: Value) -> Value:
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


# Table A.2


def moment_factor(member: MemberSymbols, axis: str, moment: DesignMoment, r: Value) -> Value:
    """C_mi,0. The table's general row gives its rows for a uniform and a central load, 1 + 0.03 r and 1 - 0.18 r."""
    diagram = member.diagram[axis]
    uniform = diagram.unknown | diagram.unloaded
    linear = diagram.linear | uniform

    psi = given("psi", where(uniform, 1, diagram.psi), text="ratio of the end moments; 1 if not known", where=linear)
    C_m_0 = Cm0_linear.about(axis)(psi, r, where=linear)
    if not linear.all():
        delta_bar = given("delta_bar", diagram.deflection, text="largest deflection times EI / (M L²)")
        C_m_0 = Cm0_loaded.about(axis)(delta_bar, r, where=~linear, otherwise=C_m_0)
    C_m_0 = Cm0_sway.about(axis)(C_m_0, where=member.sway[axis], otherwise=C_m_0)

    C_m_1 = Cm0_uniform.about(axis)(1.0, r, where=moment.Delta_M_Ed > 0)
    return with_shift(f"{axis}_0", C_m_0, axis, moment, C_m_1)


@formula("EN 1993-1-1 Table A.2", "C_mi_0")
def Cm0_linear(psi: Value, r_i: Value) -> Value:
    return 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * r_i


Cm0_uniform = Cm0_linear.named("C_m_1", psi="psi_1")


@formula("EN 1993-1-1 Table A.2", "C_mi_0")
def Cm0_loaded(delta_bar: Value, r_i: Value) -> Value:
    return 1 + (delta_bar * pi * pi - 1) * r_i


@formula("In a sway mode the whole moment is amplified", "C_mi_0")
def Cm0_sway(C_mi_0: Value) -> Value:
    return maximum(C_mi_0, 0.9)
