"""The elastic critical moment: the equations of F2.1, or an analysis where that gives less."""

import math
from functools import partial
from typing import NamedTuple

from design.codes.aisi.members.columns import ColumnStrengths, StrutStrength
from design.codes.common.symbols import MemberSymbols, is_stated
from design.members.critical.weak_axis import weak_monosymmetry
from design.record.expressions import Value, isfinite, minimum, sqrt, where
from design.record.steps import Source, formula, given, note, shown_where, silent
from design.sections.profile import Profile
from design.sections.strips.curves import CODE
from frame.arrays import Flags, Floats

pi = math.pi
_QUARTERS = {"m_A": 0.25, "m_B": 0.5, "m_C": 0.75}


@formula(f"{CODE} (F2.1.1-2)", "C_b")
def C_b(m_A: Value, m_B: Value, m_C: Value) -> Value:
    """From the moments at the quarter points, over the largest."""
    return 12.5 / (2.5 + 3 * abs(m_A) + 4 * abs(m_B) + 3 * abs(m_C))


@formula(f"{CODE} F2.1.1", "P_ez", "force")
def P_ez(E: Value, I_z: Value, K_LT: Value, L_LT: Value) -> Value:
    """A times sigma_ey."""
    return (pi / (K_LT * L_LT)) ** 2 * E * I_z


@formula(f"{CODE} F2.1.1", "C_t")
def C_t(G: Value, J: Value, E: Value, C_w: Value, k_w: Value, L_LT: Value) -> Value:
    """A times r0² times sigma_t."""
    return G * J + (pi / (k_w * L_LT)) ** 2 * E * C_w


@formula(f"{CODE} F2.1.1, F2.1.2, F2.1.4", "M_cre", "moment")
def M_cre(C_b: Value, P_e: Value, C_t: Value, j: Value) -> Value:
    return where(abs(j) > 0, C_b * P_e * (j + sqrt(j**2 + C_t / P_e)), C_b * sqrt(P_e * C_t))


@formula(f"{CODE} F2.1.2", "M_cre", "moment")
def M_cre_held(C_t: Value, j: Value) -> Value:
    """The limit of the same for a member that can only twist."""
    return C_t / (2 * abs(j))


@formula("The lesser", "M_cre", "moment")
def lesser(M_cre: Value, M_cr_a: Value) -> Value:
    return minimum(M_cre, M_cr_a)


class ElasticBuckling(NamedTuple):
    Mcr: Floats  # infinite where the member cannot buckle
    Cb: Floats
    zg: Floats
    height_dropped: Flags


def strong_axis(member: MemberSymbols) -> ElasticBuckling:
    """The Specification's equations know no load height, so an analysis that does may lower their result."""
    L_LT = member.L_LT * member.profiles.where(lambda p: p.section.shape != "pipe")
    overwrite = member.overwrite("Mcr")
    unbraced = (L_LT > 0) & ~is_stated(overwrite)
    with shown_where(unbraced):
        by_equations, Cb = _by_equations(member, where(L_LT > 0, L_LT, 1.0))

    with silent():  # the sheet gives only the result of the analysis
        analysis = member.cells.critical_moment()
    equations_alone = member.profiles.where(_wants_equations)
    analysed = ~equations_alone & ~is_stated(overwrite) & isfinite(analysis.Mcr)
    # The equations hold between forks. They know no restraint on the centre line, and no twisting about a flange.
    analysis_alone = (member.preferences.mcr_method == "eigen") | analysis.solved_whole | (L_LT == 0)
    with shown_where(analysed):
        source: Source = "auto" if member.profiles[0].overwrites.za is None else "overwrite"
        given("z_g", analysis.zg, "section", "load height above the shear centre; positive destabilises", source)
        given("M_cr_a", analysis.Mcr, "moment", "elastic analysis, with the real diagram and the load's height")
        given("M_cre", analysis.Mcr, "moment", "the elastic analysis alone", where=analysis_alone)
        with_analysis = lesser(by_equations, analysis.Mcr, where=~analysis_alone, otherwise=analysis.Mcr)

    given("M_cre", overwrite, "moment", source="overwrite", where=is_stated(overwrite))
    if not (is_stated(overwrite) | unbraced | analysed).any():
        note("The section is a tube, or its compressed flange is braced continuously, so Fn = Fy.")
    Mcr = where(is_stated(overwrite), overwrite, math.inf)
    Mcr = where(unbraced, by_equations, Mcr)
    Mcr = where(analysed, with_analysis, Mcr)
    height_dropped = unbraced & (analysis.zg > 0) & equations_alone & ~member.closed
    return ElasticBuckling(Mcr, where(unbraced, Cb, math.nan), where(analysed, analysis.zg, math.nan), height_dropped)


def _by_equations(member: MemberSymbols, L_LT: Value) -> tuple[Value, Value]:
    """Mcre and Cb."""
    K_LT, k_w = member.cells.length_factors()
    j = member.sign * member.profiles.of(_j)
    given("j", j, "section", "monosymmetry; negative where the smaller flange is compressed")
    Cb, I_z = _moment_gradient(member, j), member.profiles.of(_lateral_inertia)
    if _point_symmetric(member.profiles[0]):
        given("I_z", I_z, "inertia", "at most a quarter of the geometric value, which gives the half of F2.1.3")
    J, C_w = given("J", member.I_t, "inertia"), given("C_w", member.I_w, "warping")
    twisting = C_t(member.G, J, member.E, C_w, k_w, L_LT)
    return M_cre.named("M_cre", P_e="P_ez")(Cb, P_ez(member.E, I_z, K_LT, L_LT), twisting, j), Cb


def _moment_gradient(member: MemberSymbols, j: Value) -> Value:
    diagram, overwrite = member.diagram["LT"], member.overwrite("C1")
    if is_stated(overwrite).all():
        return given("C_b", overwrite, text="the overwrite C1", source="overwrite")
    uniform = diagram.unknown | diagram.cantilever | (j != 0)
    Cb = given("C_b", 1.0, text="a cantilever, an unknown diagram or unequal flanges", where=uniform)
    if not uniform.all():
        m_A, m_B, m_C = (
            given(symbol, diagram.size_at(x), text=f"the moment at {x} of the length, over the largest")
            for symbol, x in _QUARTERS.items()
        )
        Cb = C_b(m_A, m_B, m_C, where=~uniform, otherwise=Cb)
    return where(is_stated(overwrite), overwrite, Cb)


def weak_axis(member: MemberSymbols, column: ColumnStrengths, sign: int) -> Value:
    by_equations = column.struts.of(partial(_weak_by_equations, sign=sign))
    analysed = where(member.profiles.where(_wants_equations), math.inf, member.M_cr_z)
    text = "lower still: the eigenvalue between forks, with the load's height"
    given("M_cre", analysed, "moment", text, where=analysed < by_equations)
    return minimum(by_equations, analysed)


def _weak_by_equations(column: StrutStrength, sign: int) -> float:
    """F2.1.2: a channel that bends about its weak axis can twist, above all with its lips in compression."""
    p, g, critical = column.strut.profile, column.strut.profile.gross, column.critical
    j = sign * weak_monosymmetry(p)
    if not j or math.isinf(critical.T) or (j > 0 and math.isinf(critical.y)):
        return math.inf
    given("j", j, "section", "monosymmetry; negative where the free edges are compressed")
    twisting = given("C_t", critical.T * ((g.Iy + g.Iz) / g.A + g.y0**2 + g.z0**2), text="Ncr,T i0², in Nmm²")
    if math.isinf(critical.y):
        return float(M_cre_held(twisting, j))
    return float(M_cre.named("M_cre", P_e="N_cr_y")(1.0, critical.y, twisting, j))


def _j(profile: Profile) -> float:
    """Under a positive moment; it raises the critical moment where it is positive."""
    g = profile.gross
    j = g.z0 - 0.5 * g.Rzz / g.Iy
    return j if abs(j) > 1e-6 * math.sqrt(g.Iy / g.A) and not profile.closed else 0.0


def _point_symmetric(profile: Profile) -> bool:
    g = profile.section.gross
    return g.skew and math.hypot(g.y0, g.z0) < 0.5 * math.sqrt(min(g.Iy, g.Iz) / g.A)


def _lateral_inertia(profile: Profile) -> float:
    """F2.1.3 halves the critical moment of a Z, which is to quarter its geometric I."""
    g = profile.properties
    return min(profile.gross.Iz, min(g.Iy, g.Iz) / 4) if _point_symmetric(profile) else profile.gross.Iz


def _wants_equations(profile: Profile) -> bool:
    o = profile.overwrites
    return (profile.preferences.mcr_method == "formula" or o.C1 is not None) and o.C2 is None and o.C3 is None
