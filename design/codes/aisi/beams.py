"""Members in flexure, chapter F. Axes are the stability axes, and arrays are (load sets, places)."""

import math
from typing import NamedTuple

import numpy as np

from design.codes.aisi.basis import BASES
from design.codes.aisi.columns import Compression, rules_for
from design.codes.aisi.cross_section import least
from design.members.cells import Cells
from design.members.critical.weak_axis import weak_monosymmetry
from design.members.repeated import Repeated
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import Source, formula, given, note, silent
from design.sections.profile import Profile
from design.sections.resistance import Sense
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


@formula(f"{CODE} (F2.1-3) to (F2.1-5)", "F_n", "stress")
def F_n(F_cre: Value, F_y: Value) -> Value:
    inelastic = minimum(10 * F_y / 9 * (1 - 10 * F_y / (36 * F_cre)), F_y)
    return where(F_cre >= 2.78 * F_y, F_y, where(F_cre > 0.56 * F_y, inelastic, F_cre))


@formula(f"{CODE} F2.1", "F_cre", "stress")
def F_cre(M_cre: Value, S_f: Value) -> Value:
    return M_cre / S_f


class Critical(NamedTuple):
    Mcr: Floats  # infinite where the member cannot buckle
    Cb: Floats
    zg: Floats
    height_dropped: Flags


class Flexure(NamedTuple):
    F_n: Floats
    M_nl: Floats
    M_a: Floats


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


def by_equation(profile: Profile) -> bool:
    o = profile.overwrites
    return (profile.preferences.mcr_method == "formula" or o.C1 is not None) and o.C2 is None and o.C3 is None


def _quarter(cells: Cells, name: str, x: float) -> Floats:
    return given(name, cells.strong.size_at(x)[:, cells.lt], text=f"the moment at {x} of the length, over the largest")


def _moment_gradient(cells: Cells, j: Floats) -> Floats:
    segments, k = cells.strong, cells.lt
    own = cells.profiles.of(lambda p: p.overwrites.C1)
    if not np.isnan(own).any():
        return given("C_b", own, text="the overwrite C1", source="overwrite")
    uniform = (segments.unknown | segments.cantilever)[:, k] | (j != 0)
    if uniform.all():
        found = given("C_b", np.ones(uniform.shape), text="a cantilever, an unknown diagram or unequal flanges")
    else:
        found = np.where(uniform, 1.0, C_b(*(_quarter(cells, name, x) for name, x in _QUARTERS.items())))
    return np.where(np.isnan(own), found, own)


def strong_axis(cells: Cells) -> Critical:
    """The Specification's equations know no load height, so an analysis that does may lower their result."""
    profiles, of = cells.profiles, cells.profiles.of
    length = np.array([place.lt.length for place in cells.sides]) * profiles.where(lambda p: p.section.shape != "pipe")
    fixed = of(lambda p: p.overwrites.Mcr)
    free = (length > 0) & np.isnan(fixed)
    with silent():
        analysed = cells.critical_moment()
    with silent(not free.any()):
        E, G = of(lambda p: p.section.material.E), of(lambda p: p.section.material.G)
        (K_LT, k_w), L_LT = cells.length_factors(), np.where(length > 0, length, 1.0)
        j = cells.sign * of(_j)
        given("j", j, "section", "monosymmetry; negative where the smaller flange is compressed")
        Cb, I_z = _moment_gradient(cells, j), of(_lateral_inertia)
        if _point_symmetric(profiles[0]):
            given("I_z", I_z, "inertia", "at most a quarter of the geometric value, which gives the half of F2.1.3")
        J, C_w = given("J", of(lambda p: p.gross.It), "inertia"), given("C_w", of(lambda p: p.gross.Iw), "warping")
        twisting = C_t(G, J, E, C_w, k_w, L_LT)
        Mcr = M_cre.named("M_cre", P_e="P_ez")(Cb, P_ez(E, I_z, K_LT, L_LT), twisting, j)
    plain = profiles.where(by_equation)
    # The equations hold between forks. They know no restraint on the centre line, and no twisting about a flange.
    alone = profiles.where(lambda p: p.preferences.mcr_method == "eigen") | analysed.solved_whole | (length == 0)
    solved = ~plain & np.isnan(fixed) & np.isfinite(analysed.Mcr)
    with silent(not solved.all()):
        source: Source = "auto" if profiles[0].overwrites.za is None else "overwrite"
        given("z_g", analysed.zg, "section", "load height above the shear centre; positive destabilises", source)
        given("M_cr_a", analysed.Mcr, "moment", "elastic analysis, with the real diagram and the load's height")
        if alone.all():
            better = given("M_cre", analysed.Mcr, "moment", "the elastic analysis alone")
        else:
            better = np.where(alone, analysed.Mcr, lesser(Mcr, analysed.Mcr))
    if not np.isnan(fixed).any():
        given("M_cre", fixed, "moment", source="overwrite")
    elif not (free | solved).any():
        note("The section is a tube, or its compressed flange is braced continuously, so Fn = Fy.")
    Mcr = np.where(solved, better, np.where(free, Mcr, np.where(np.isnan(fixed), np.inf, fixed)))
    dropped = free & (analysed.zg > 0) & plain & profiles.where(lambda p: not p.closed)
    return Critical(Mcr, np.where(free, Cb, np.nan), np.where(solved, analysed.zg, np.nan), dropped)


def weak_axis(column: Compression, sign: int) -> float:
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


def flexure(profiles: Repeated[Profile], axis: str, sign: Floats, Mcr: Floats) -> Flexure:
    """Under the moment of each place's sign."""
    found = np.empty((3, *Mcr.shape))
    groups = 2 * profiles.index + (sign < 0)
    order = groups.argsort(kind="stable")
    for k in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        p = profiles[k[0]]
        senses: tuple[Sense, Sense] = ("My+", "My-") if p.axis_name(axis) == "y" else ("Mz+", "Mz-")
        sense, rules, basis = senses[bool(sign[k[0]] < 0)], rules_for(p), BASES[p.preferences.code]
        with silent(bool(np.isinf(Mcr[..., k]).all())):
            S_f = given("S_f", rules.method.gross(sense).compressed, "modulus", "gross, to the compressed face")
            stress = np.asarray(F_n(F_cre(Mcr[..., k], S_f), p.section.material.fy))
        with silent(at_yield := bool((stress == p.section.material.fy).all())):
            local = rules.method.beam(sense, stress)
        if at_yield:
            given("M_nl", local, "moment", f"the section's, for {sense} with Fn = Fy")
        if math.isfinite(distortional := p.resistance.details[f"M_nd {sense}"]):
            given("M_nd", distortional, "moment", f"the section's, for {sense}")
        nominal = least("F1", "M_n", "moment", M_nl=local, M_nd=distortional)
        available = basis.available(f"M_a{axis}", "M_n", "moment", basis.factor(rules.flexure), nominal)
        found[..., k] = stress, local, available
    return Flexure(*found)
