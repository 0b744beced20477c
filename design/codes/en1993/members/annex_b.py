"""Interaction factors for classes 3 and 4 by EN 1993-1-1 Annex B."""

from typing import NamedTuple

from design.codes.common.formulas import slenderness
from design.codes.common.laps import factor_with_laps
from design.codes.common.symbols import MemberSymbols, can_buckle
from design.codes.en1993.members.diagram_cases import diagram_case
from design.codes.en1993.members.interaction import BeamColumn, InteractionFactors, with_shift
from design.members.segment_moments import SegmentMoments
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula, given, is_recording


class AnnexBTerms(NamedTuple):
    """What the factors of all classes are made of."""

    C_my: Value
    C_mz: Value
    C_mLT: Value
    lambda_bar_y: Value
    lambda_bar_z: Value
    susceptible: Value  # to torsional deformations, as a slender box is too


def interaction_factors(beam_column: BeamColumn) -> InteractionFactors:
    return elastic_factors(beam_column, shared_terms(beam_column, beam_column.member.preferences.torsional_slenderness))


def shared_terms(beam_column: BeamColumn, torsional: Value) -> AnnexBTerms:
    """Where `torsional` holds, the slenderness about z is the largest of the flexural and the torsional ones."""
    member, N_cr, chi_LT = beam_column.member, beam_column.column.N_cr, beam_column.beam.chi_LT

    # Table B.3
    C_my, C_mLT = _moment_factors_about_y(member)
    C_my = Cm_sway.about("y")(C_my, where=member.sway["y"], otherwise=C_my)
    C_my = with_shift("y", factor_with_laps(member, "C_my", C_my, chi_LT), "y", beam_column.y)
    C_mLT = Cm_sway.about("LT")(C_mLT, where=member.diagram["LT"].cantilever, otherwise=C_mLT)
    C_mLT = with_shift("LT", factor_with_laps(member, "C_mLT", C_mLT, chi_LT), "y", beam_column.y)
    C_mz = member.diagram["z"].at_cells(moment_factor(member.diagram["z"].segments, "z"))
    C_mz = Cm_sway.about("z")(C_mz, where=member.sway["z"], otherwise=C_mz)
    C_mz = with_shift("z", C_mz, "z", beam_column.z)

    # The slendernesses with K1, the length factor without sway
    N_cr_y, N_cr_z = N_cr.y_braced, where(torsional, minimum(N_cr.z_braced, N_cr.T, N_cr.TF), N_cr.z_braced)
    text = "the least of the flexural and the torsional critical forces"
    given("N_cr_z_1", N_cr_z, "force", text, where=N_cr_z < N_cr.z_braced)
    lambda_bar_y = braced_slenderness.about("y")(member.N_Rk, N_cr_y, where=can_buckle(N_cr_y), otherwise=0.0)
    lambda_bar_z = braced_slenderness.about("z")(member.N_Rk, N_cr_z, where=can_buckle(N_cr_z), otherwise=0.0)
    susceptible = ~member.closed | can_buckle(beam_column.beam.critical.Mcr)
    return AnnexBTerms(C_my, C_mz, C_mLT, lambda_bar_y, lambda_bar_z, susceptible)


def elastic_factors(beam_column: BeamColumn, terms: AnnexBTerms) -> InteractionFactors:
    """Table B.1, and Table B.2 for a member that is susceptible to torsional deformations."""
    C_my, C_mz, C_mLT, lambda_bar_y, lambda_bar_z, susceptible = terms
    k_yy = k_direct.about("y")(C_my, lambda_bar_y, beam_column.n_y)
    k_zz = k_direct.about("z")(C_mz, lambda_bar_z, beam_column.n_z)
    k_zy = k_zy_not_susceptible(k_yy, where=~susceptible)
    k_zy = k_zy_susceptible(lambda_bar_z, beam_column.n_z, C_mLT, where=susceptible, otherwise=k_zy)
    return InteractionFactors(k_yy, k_yz(k_zz), k_zy, k_zz, C_my, C_mz, C_mLT)


# Tables B.1 and B.2

braced_slenderness = slenderness.named("lambda_bar_i_1", N_cr_i="N_cr_i_1")


@formula("EN 1993-1-1 Table B.1", "k_ii")
def k_direct(C_mi: Value, lambda_bar_i_1: Value, n_i: Value) -> Value:
    return C_mi * (1 + 0.6 * minimum(lambda_bar_i_1, 1) * n_i)


@formula("EN 1993-1-1 Table B.1", "k_yz")
def k_yz(k_zz: Value) -> Value:
    return k_zz


@formula("EN 1993-1-1 Table B.1", "k_zy")
def k_zy_not_susceptible(k_yy: Value) -> Value:
    return 0.8 * k_yy


@formula("EN 1993-1-1 Table B.2", "k_zy")
def k_zy_susceptible(lambda_bar_z_1: Value, n_z: Value, C_mLT: Value) -> Value:
    # Past n = 1 the member has failed, and the factor must not fall on towards zero.
    return 1 - 0.05 * minimum(lambda_bar_z_1, 1) * minimum(n_z, 1) / (C_mLT - 0.25)


# Table B.3

TABLE = "EN 1993-1-1 Table B.3"
_SPAN = "with Ms at mid-span under a uniform load, or else at its extreme"


def moment_factor(segments: SegmentMoments, i: str) -> Value:
    """C_mi for each segment's diagram, row by row of the table."""
    case = diagram_case(segments)
    point, spread = case.point_load, ~case.point_load
    psi = given("psi", case.psi, text=f"ratio of the end moments, for Cm{i}", where=~case.uniform)
    C_m = given(f"C_m{i}", 1.0, text="no moment, or a diagram that is not known: taken as uniform", where=case.uniform)

    C_m = Cm_linear.about(i)(psi, where=case.linear, otherwise=C_m)

    alpha_s = given("alpha_s", case.alpha, text=f"Ms / Mh, {_SPAN}", where=case.end_governs)
    C_m = Cm_end_uniform.about(i)(alpha_s, psi, where=case.end_governs & spread, otherwise=C_m)
    C_m = Cm_end_point.about(i)(alpha_s, psi, where=case.end_governs & point, otherwise=C_m)

    alpha_h = given("alpha_h", case.alpha, text=f"Mh / Ms, {_SPAN}", where=case.span_governs)
    C_m = Cm_span_uniform.about(i)(alpha_h, psi, where=case.span_governs & spread, otherwise=C_m)
    C_m = Cm_span_point.about(i)(alpha_h, psi, where=case.span_governs & point, otherwise=C_m)

    if case.irregular.any():
        m_2 = given("m_2", segments.mean_square, text="mean square of the diagram over its peak, sine weighted")
        C_m = Cm_irregular.about(i)(C_m, m_2, where=case.irregular, otherwise=C_m)
    return C_m


def _moment_factors_about_y(member: MemberSymbols) -> tuple[Value, Value]:
    """C_my and C_mLT. Their segments are often the same ones, so only a sheet works out each for itself."""
    y, LT = member.diagram["y"], member.diagram["LT"]
    if is_recording():
        return moment_factor(y.segments.take(y.of_cell), "y"), moment_factor(LT.segments.take(LT.of_cell), "LT")
    C_m = moment_factor(y.segments, "")
    return y.at_cells(C_m), LT.at_cells(C_m)


@formula(TABLE, "C_mi")
def Cm_linear(psi: Value) -> Value:
    return maximum(0.6 + 0.4 * psi, 0.4)


@formula(f"{TABLE}, uniform load", "C_mi")
def Cm_end_uniform(alpha_s: Value, psi: Value) -> Value:
    reversed_span = where(psi >= 0, 0.1 - 0.8 * alpha_s, 0.1 * (1 - psi) - 0.8 * alpha_s)
    return maximum(where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, reversed_span), 0.4)


@formula(f"{TABLE}, point load", "C_mi")
def Cm_end_point(alpha_s: Value, psi: Value) -> Value:
    reversed_span = where(psi >= 0, -0.8 * alpha_s, -0.2 * psi - 0.8 * alpha_s)
    return maximum(where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, reversed_span), 0.4)


@formula(f"{TABLE}, uniform load", "C_mi")
def Cm_span_uniform(alpha_h: Value, psi: Value) -> Value:
    return where((alpha_h >= 0) | (psi >= 0), 0.95 + 0.05 * alpha_h, 0.95 + 0.05 * alpha_h * (1 + 2 * psi))


@formula(f"{TABLE}, point load", "C_mi")
def Cm_span_point(alpha_h: Value, psi: Value) -> Value:
    return where((alpha_h >= 0) | (psi >= 0), 0.9 + 0.1 * alpha_h, 0.9 + 0.1 * alpha_h * (1 + 2 * psi))


@formula("For a diagram that Table B.3 lacks: at least its root mean square", "C_mi")
def Cm_irregular(C_mi: Value, m_2: Value) -> Value:
    return maximum(C_mi, sqrt(m_2))


@formula(f"{TABLE}, sway mode", "C_mi")
def Cm_sway(C_mi: Value) -> Value:
    return maximum(C_mi, 0.9)
