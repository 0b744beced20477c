"""Members in compression and bending: 4.7 of the book, which covers flexural buckling only.

Where a member needs a rule that the book does not give, it gets the ratios that there are, and cannot pass.
"""

from math import inf, nan

from design.codes.common.formulas import share
from design.codes.common.symbols import MemberSymbols
from design.codes.env1999.member_resistance import BendingTerm, FlexuralColumn, bending_term, column_resistance
from design.codes.interface import ROUND_OFF, MemberChecks, ParameterValues, Terms
from design.members.cells import Cells
from design.members.critical.moment import STOCKY_BOX
from design.record.expressions import Value, isfinite, maximum, minimum, where
from design.record.steps import formula, given, heading, held_back, note, shown_where
from design.sections.plates.corners import BOOK
from frame.arrays import Flags

NEGLIGIBLE = 0.04
"""Below this share of its elastic critical load, which is a slenderness of 0.2, a mode needs no buckling curve."""

_NO_RULE = "ENV 1999: {} is not covered, and the load exceeds 4 % of the elastic critical load. {}"
_LTB = _NO_RULE.format("lateral-torsional buckling", "Brace the compressed flange, or use a wider closed section.")
_TWIST = _NO_RULE.format("torsional buckling", "Brace both flanges, or use a closed section.")
_ASYMMETRY = _NO_RULE.format("the factor k1 for buckling about an axis of asymmetry", "Brace the member that way.")
_KAPPA = "ENV 1999: the interaction factors are not covered, and they decide this member. Overwrite kyy and kzz."
_BRIMS = "ENV 1999: the member passes only if its brims hold the legs rigidly, and they can buckle."

axial_term = share(f"{BOOK} (4.22)", "n_i", "N_Ed", "N_b_i_Rd")


@formula(f"{BOOK} (4.26)", "D_i")
def equation_4_26(n_i: Value, u_y: Value, u_z: Value) -> Value:
    return n_i + u_y + u_z


def check_members(cells: Cells) -> MemberChecks:
    member = MemberSymbols(cells)

    heading("Flexural buckling", 2)
    N_Ed = given("N_Ed", member.N_Ed, "force", "the largest compression within the unbraced lengths")
    column = column_resistance(member)
    n_y = axial_term.about("y")(N_Ed, column.y.N_b_Rd)
    n_z = axial_term.about("z")(N_Ed, column.z.N_b_Rd)
    n = maximum(n_y, n_z)

    compressed = n > ROUND_OFF
    with shown_where(compressed):
        heading("Compression with bending", 2)
        y = bending_term(member, "y", column.y, n_y)
        z = bending_term(member, "z", column.z, n_z)
        D_y = equation_4_26.about("y")(n_y, y.u, z.u)
        D_z = equation_4_26.about("z")(n_z, y.u, z.u)

    with held_back() as lateral_torsional:
        heading("Lateral-torsional buckling", 2)
        M_cr, M_cr_z = cells.critical_moment().Mcr, member.M_cr_z
        given(
            "M_cr_z", M_cr_z, "moment", "eigenvalue between forks, under the weak-axis moment", where=isfinite(M_cr_z)
        )
        note("No curve for this mode is covered, so the member can pass only up to 4 % of Mcr, or a box up to 16 %.")
    lateral_torsional.show(where=isfinite(minimum(M_cr, M_cr_z)))

    return MemberChecks(
        checks={
            "buckling": Terms(n, (n, 0.0, 0.0)).only_where(compressed),
            "interaction_y": Terms(D_y, (n_y, y.u, z.u)).only_where(compressed),
            "interaction_z": Terms(D_z, (n_z, y.u, z.u)).only_where(compressed),
        },
        parameters=_reported_parameters(member, column, M_cr, y, z),
        warnings={},
        refusals=_modes_not_covered(member, column, M_cr) | _doubtful_passes(member, n, y, z),
    )


def _largest_covered_moment(member: MemberSymbols, M_cr: Value) -> Value:
    return where(member.closed, STOCKY_BOX, NEGLIGIBLE) * M_cr


def _asymmetric_N_cr(column: FlexuralColumn) -> Value:
    """The least critical force about an axis of asymmetry."""
    return minimum(*(where(mode.symmetric, inf, mode.N_cr) for mode in (column.y, column.z)))


def _modes_not_covered(member: MemberSymbols, column: FlexuralColumn, M_cr: Value) -> dict[str, Flags]:
    small_about_y = member.M_y_Ed_here <= _largest_covered_moment(member, M_cr)
    small_about_z = maximum(member.M_z_Ed_here(+1), member.M_z_Ed_here(-1)) <= NEGLIGIBLE * member.M_cr_z
    return {
        _LTB: ~(small_about_y & small_about_z),
        _TWIST: ~(member.N_Ed <= NEGLIGIBLE * minimum(column.N_cr_T, column.N_cr_TF)),
        _ASYMMETRY: member.N_Ed > NEGLIGIBLE * _asymmetric_N_cr(column),
    }


def _doubtful_passes(member: MemberSymbols, n: Value, y: BendingTerm, z: BendingTerm) -> dict[str, Flags]:
    passes = n + y.u + z.u <= member.limit
    left_by_brims = member.profiles.of(lambda p: p.resistance.details.get("N", 1.0))
    return {
        _KAPPA: passes & (n + y.doubtful + z.doubtful > member.limit),
        _BRIMS: passes & (n / left_by_brims + y.u / y.brims + z.u / z.brims > member.limit),
    }


def _reported_parameters(
    member: MemberSymbols, column: FlexuralColumn, M_cr: Value, y: BendingTerm, z: BendingTerm
) -> dict[str, ParameterValues]:
    """A resistance is given only where no mode that is left out could lower it."""
    N_b_Rd, M_c_Rd = minimum(column.y.N_b_Rd, column.z.N_b_Rd), member.M_c_Rd("y", member.sign)
    N_covered = N_b_Rd <= NEGLIGIBLE * minimum(column.N_cr_T, column.N_cr_TF, _asymmetric_N_cr(column))
    M_covered = M_c_Rd <= _largest_covered_moment(member, M_cr)
    return {
        "Ncr_y": ParameterValues(column.y.N_cr, "force"),
        "Ncr_z": ParameterValues(column.z.N_cr, "force"),
        "Ncr_T": ParameterValues(column.N_cr_T, "force"),
        "Ncr_TF": ParameterValues(column.N_cr_TF, "force"),
        "lambda_y": ParameterValues(column.y.lambda_bar),
        "lambda_z": ParameterValues(column.z.lambda_bar),
        "chi_y": ParameterValues(column.y.chi),
        "chi_z": ParameterValues(column.z.chi),
        "Nb_Rd": ParameterValues(where(N_covered, N_b_Rd, nan), "force"),
        "Nb_Rd_flexural": ParameterValues(N_b_Rd, "force"),
        "Mcr": ParameterValues(M_cr, "moment"),
        "Mb_Rd": ParameterValues(where(M_covered, M_c_Rd, nan), "moment"),
        "kyy": ParameterValues(y.k),
        "kzz": ParameterValues(z.k),
    }
