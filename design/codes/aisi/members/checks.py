"""Members in compression and bending: chapters E and F, joined by H1.2.

Every symbol holds all load sets and cells at once, and y is the stronger axis. D is a ratio, and u one of its terms.
"""

import math
from typing import NamedTuple

from design.codes.aisi.members.amplification import moment_amplifier, uniform_amplifier
from design.codes.aisi.members.beams import flexure
from design.codes.aisi.members.columns import ColumnStrengths, column_strengths
from design.codes.aisi.members.critical_moments import strong_axis, weak_axis
from design.codes.aisi.members.parameters import reported_parameters
from design.codes.aisi.section_checks import REQUIRED_OVER_AVAILABLE
from design.codes.common.formulas import share
from design.codes.common.governing import both_cases
from design.codes.common.laps import critical_lowering
from design.codes.common.symbols import MemberSymbols
from design.codes.interface import ROUND_OFF, MemberChecks, Terms
from design.members.cells import Cells
from design.record.expressions import Value, maximum
from design.record.steps import formula, given, heading, held_back, shown_where
from design.sections.plates.faces import branches, outline_of
from design.sections.profile import Profile
from design.sections.strips.curves import CODE

_HEIGHT_DROPPED = (
    "Mcr comes from the equations of AISI S100 F2.1 alone, which leave out a load height that lowers it. "
    'To count it, use mcr_method = "auto" without C1.'
)


def check_members(cells: Cells) -> MemberChecks:
    member = MemberSymbols(cells)

    # Chapter E
    heading("Buckling in compression", 2)
    N_Ed = given("N_Ed", member.N_Ed, "force", "the largest compression within the unbraced lengths")
    column = column_strengths(member)
    n_y = axial_term.about("y")(N_Ed, column.y.P_a)
    n_z = axial_term.about("z")(N_Ed, column.z.P_a)
    D_b = maximum(n_y, n_z)

    # Chapter F
    heading("Lateral-torsional buckling", 2)
    critical = strong_axis(member)
    beam = flexure(member.profiles, "y", member.sign, critical.Mcr, critical_lowering(member, critical.Mcr))
    M_here = given("M_y_Ed", maximum(member.M_y_Ed_here, 0), "moment", "the largest here that compresses this flange")
    D_LT = flexure_ratio(M_here, beam.M_a)

    # H1.2
    with held_back() as interaction:
        heading("Compression with bending", 2)
        M_y_Ed = given("M_y_Ed", maximum(member.M_y_Ed, 0), "moment", "the largest within the unbraced length")
        B_1y = moment_amplifier(member, column, "y", M_y_Ed)
        u_y = bending_term.about("y")(B_1y, M_y_Ed, beam.M_a)
        B_1z = moment_amplifier(member, column, "z", maximum(member.M_z_Ed(+1), member.M_z_Ed(-1)))
        u_z, twists = _bending_about_z(member, column, B_1z)
        D_y = equation_H1_2.about("y")(n_y, u_y, u_z)
        D_z = equation_H1_2.about("z")(n_z, u_y, u_z)
    # With no compression H1.2 still adds the two moments, which matters where either can buckle.
    combined = (D_b > ROUND_OFF) | twists | ((beam.F_n < member.f_y) & (u_z > ROUND_OFF))
    interaction.show(where=combined)

    return MemberChecks(
        checks={
            "buckling": Terms(D_b, (D_b, 0.0, 0.0)).except_where(D_b <= ROUND_OFF),
            "ltb": Terms(D_LT, (0.0, D_LT, 0.0)).except_where(D_LT <= ROUND_OFF),
            "interaction_y": Terms(D_y, (n_y, u_y, u_z)).only_where(combined),
            "interaction_z": Terms(D_z, (n_z, u_y, u_z)).only_where(combined),
        },
        parameters=reported_parameters(member, column, critical, beam, B_1y, B_1z),
        warnings={_HEIGHT_DROPPED: critical.height_dropped & (D_LT > ROUND_OFF)},
    )


axial_term = share(REQUIRED_OVER_AVAILABLE, "n_i", "N_Ed", "P_ai")
flexure_ratio = share(REQUIRED_OVER_AVAILABLE, "D_LT", "M_y_Ed", "M_ay")


@formula(f"{CODE} (H1.2-1)", "u_i")
def bending_term(B_1i: Value, M_i_Ed: Value, M_ai: Value) -> Value:
    return B_1i * M_i_Ed / M_ai


@formula(f"{CODE} (H1.2-1)", "D_i")
def equation_H1_2(n_i: Value, u_y: Value, u_z: Value) -> Value:
    return n_i + u_y + u_z


@formula(f"{CODE} H1.2", "M_z_Ed", "moment")
def with_eccentricity(M_z_Ed: Value, B_0: Value, N_Ed: Value, L_z: Value) -> Value:
    return M_z_Ed + B_0 * N_Ed * L_z / 1000


class WeakAxisTerm(NamedTuple):
    u_z: Value
    twists: Value  # there is a moment, and buckling lowers its strength


def _bending_about_z(member: MemberSymbols, column: ColumnStrengths, B_1z: Value) -> WeakAxisTerm:
    """In whichever sense is worse."""
    L_z = member.L_z
    eccentric = member.profiles.where(_is_eccentric) & (L_z > 0)
    B_0 = uniform_amplifier(member, column) if eccentric.any() else 1.0

    def in_sense(sign: int) -> WeakAxisTerm:
        M_z_Ed = given("M_z_Ed", maximum(member.M_z_Ed(sign), 0), "moment", "the largest within the unbraced lengths")
        M_z_Ed = with_eccentricity(M_z_Ed, B_0, member.N_Ed, L_z, where=eccentric, otherwise=M_z_Ed)
        with shown_where(M_z_Ed != 0):
            beam = flexure(member.profiles, "z", sign, weak_axis(member, column, sign))
            u_z = bending_term.about("z")(B_1z, M_z_Ed, beam.M_a)
        return WeakAxisTerm(u_z, (beam.F_n < member.f_y) & (u_z > ROUND_OFF))

    positive, negative = both_cases(in_sense, +1, -1, ratio=lambda term: term.u_z)
    return WeakAxisTerm(maximum(positive.u_z, negative.u_z), positive.twists | negative.twists)


def _is_eccentric(profile: Profile) -> bool:
    """H1.2 bends every angle about its minor axis, but for a plain, equal-legged and fully effective one."""
    section, walls = profile.section, branches(profile.section)
    if len(walls) > 1 or profile.closed or len(walls[0]) not in (2, 4):
        return section.shape == "angle"
    first, second, *lips = (face.developed for face in walls[0])
    whole = profile.resistance.A_eff >= section.gross.A * (1 - 1e-9)
    return bool(lips or len(outline_of(section).plates) > 2 or not (whole and math.isclose(first, second)))
