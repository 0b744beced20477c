"""A cross-section's ratio from the frame's buckling factors: the general method of EN 1993-1-1 6.3.4.

The same steps run on arrays, to find each member's governing point, and on that one point for its ratio and sheet.
Axes are the stability axes, so y is the stronger one.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.codes.interface import BucklingCurves, Code
from design.members.critical.moment import STOCKY_BOX
from design.record.expressions import Value, maximum, minimum, sqrt
from design.record.steps import Formula, formula, given, heading, is_recording, note, silent
from design.results.buckling import FramePoint, Influence
from design.results.members import Parameter
from design.sections.profile import Profile

pi = math.pi
NEVER = 1e12
"""The factor where a section takes part in no mode."""
_STOCKY = 0.2  # EN 1993-1-1 6.3.1.2(4) and 6.3.2.2(4)
_TRACE, _SLIGHT = 1e-6, 0.02  # of a resistance
GENERAL = "EN 1993-1-1 6.3.4"


@formula(GENERAL, "alpha_ult_k")
def alpha_ult_k(N_Ed: Value, N_Rk: Value, M_y_Ed: Value, M_y_Rk: Value) -> Value:
    return 1 / (N_Ed / N_Rk + M_y_Ed / M_y_Rk)


@formula("With the weak-axis moment, which drives the mode", "alpha_ult_k")
def with_weak_moment(alpha_ult_k: Value, s_z: Value, M_z_Ed: Value, M_z_Rk: Value) -> Value:
    return 1 / (1 / alpha_ult_k + s_z * M_z_Ed / M_z_Rk)


@formula("EN 1993-1-1 (6.64)", "lambda_bar_op")
def lambda_op(alpha_ult_k: Value, alpha_cr_op: Value) -> Value:
    return sqrt(alpha_ult_k / alpha_cr_op)


@formula("As far as the weak-axis moment drives the mode", "lambda_bar_z")
def lambda_z(s_z: Value, lambda_bar_op: Value) -> Value:
    return sqrt(s_z) * lambda_bar_op


@formula("EN 1993-1-1 6.3.1.2", "lambda_bar_y")
def lambda_y(N_Rk: Value, alpha_cr_y: Value, N_Ed: Value) -> Value:
    return sqrt(N_Rk / (alpha_cr_y * N_Ed))


@formula("Second-order bending", "k")
def amplification(s_N: Value, gamma_cr: Value, chi_k: Value, alpha_cr: Value) -> Value:
    """Where axial force and moment buckle a beam together, N / Ncr is 2 s / (1 + s) at buckling."""
    return 1 / (1 - minimum(2 * s_N / (1 + s_N) * gamma_cr * chi_k / alpha_cr, 0.9))


@formula("EN 1993-1-1 (6.66)", "u_N")
def axial_term(N_Ed: Value, N_b_op_Rd: Value, N_b_y_Rd: Value) -> Value:
    return N_Ed / minimum(N_b_op_Rd, N_b_y_Rd)


@formula("EN 1993-1-1 (6.66)", "u")
def bending_term(k: Value, M_Ed: Value, M_b_Rd: Value) -> Value:
    return k * M_Ed / M_b_Rd


@formula("EN 1993-1-1 (6.66)", "D_frame")
def total(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


@formula("No less than the load over the buckling load", "D_frame")
def at_least(D_frame: Value, alpha_cr: Value) -> Value:
    return maximum(D_frame, 1 / alpha_cr)


@formula("The mode's factor, as far as it bears on the member", "alpha_cr")
def own_factor(alpha_mode: Value, p: Value, c_sway: Value) -> Value:
    return alpha_mode / (p * (1 - c_sway))


@formula("At buckling", "R_cr")
def at_buckling(alpha_cr: Value, F_Ed: Value) -> Value:
    return alpha_cr * F_Ed


@formula("The length of an Euler strut that buckles at this force", "L_cr", "length")
def euler_length(E: Value, I: Value, N_cr: Value) -> Value:
    return pi * sqrt(E * I / N_cr)


@formula("The length between forks that buckles at this uniform moment", "L_cr_LT", "length")
def fork_length(E: Value, I_z: Value, G: Value, I_t: Value, I_w: Value, M_cr: Value) -> Value:
    torsion = G * I_t
    return pi * sqrt(E * I_z * (torsion + sqrt(torsion**2 + 4 * M_cr**2 * I_w / I_z)) / 2) / M_cr


class CriticalSection(NamedTuple):
    """The forces as sizes, shift moments included, and the resistances in the senses in which they act."""

    N_Ed: Value
    M_y_Ed: Value
    M_z_Ed: Value
    N_Rk: Value
    M_y_Rk: Value
    M_z_Rk: Value
    stocky: tuple[Value, Value, Value]  # the design resistances of the cross-section
    column: Callable[[str, Value], Value]  # design resistances, by slenderness
    beam: Callable[[str, Value], Value]
    closed: Value
    level: float  # the factor on the loads at which the code asks the frame to stand
    amplified: tuple[Value, Value]  # the two moments still lack the effect of the axial force
    magnified: Value  # and the column curve holds none of it


class BucklingFactors(NamedTuple):
    lateral: Value
    in_plane: Value
    lowest: Value  # with no allowance for sway that the analysis covers
    by_weak_moment: Value
    by_axial_force: Value


def _under(clause: str, step: Formula, other: str = "") -> Formula:
    """Another code cites its own clause, or `other` for a step that it does not have."""
    return step if clause == GENERAL else replace(step, clause=other or clause)


def general_method(
    s: CriticalSection, f: BucklingFactors, clause: str = GENERAL
) -> tuple[Value, tuple[Value, Value, Value], Value]:
    """The ratio, its terms, and the slenderness out of the plane."""
    # A column that carries next to nothing may still hold a swaying frame. Its axial term then tends to 1 / alpha_cr.
    bent_only = (s.M_y_Ed > 0) & (f.in_plane >= NEVER)
    N_Ed = np.maximum(s.N_Ed, np.where(bent_only, 0.0, _TRACE * s.N_Rk))[()]
    with silent(bool(np.all(N_Ed == s.N_Ed))):
        given("N_Ed", N_Ed, "force", "a trace of compression, through which it takes its share of the mode")
    with silent(bool(np.all(f.lateral >= NEVER))):
        ultimate = _under(clause, alpha_ult_k, "The factor to first yield")(N_Ed, s.N_Rk, s.M_y_Ed, s.M_y_Rk)
        with silent(not np.any(f.by_weak_moment)):
            ultimate = with_weak_moment(ultimate, given("s_z", f.by_weak_moment, text="its share"), s.M_z_Ed, s.M_z_Rk)
        lateral = _under(clause, lambda_op, "The slenderness of the mode")(ultimate, f.lateral) * (f.lateral < NEVER)
    with silent(bool(np.all(f.in_plane >= NEVER))):
        in_plane = _under(clause, lambda_y, "The slenderness of the mode")(s.N_Rk, f.in_plane, N_Ed + bent_only) * (
            f.in_plane < NEVER
        )
    if is_recording():
        _write_absent(f)
    tube = s.closed & (N_Ed < _SLIGHT * s.N_Rk)
    stocky = (lateral <= np.where(tube, math.sqrt(STOCKY_BOX), _STOCKY)) & (in_plane <= _STOCKY)
    with silent(bool(np.all(stocky))):
        terms = _terms(s._replace(N_Ed=N_Ed), f, lateral, in_plane, clause)
    if is_recording() and stocky:
        note("The slenderness is at most 0.2, or 0.4 for a tube in bending, so buckling may be ignored.")
    with silent(not np.all(stocky)):
        sectional = (
            _under(clause, bending_term).named(symbol, k="k_0", M_Ed=force, M_b_Rd=name)(1, value, resistance)
            for symbol, force, name, value, resistance in zip(
                ("u_N", "u_y", "u_z"), s._fields, ("N_c_Rd", "M_cy_Rd", "M_cz_Rd"), s, s.stocky, strict=False
            )
        )
        u_N, u_y, u_z = (np.where(stocky, a, b)[()] for a, b in zip(sectional, terms, strict=True))
    ratio = _under(clause, total)(u_N, u_y, u_z)
    with silent(bool(np.all(ratio * f.lowest >= 1))):
        return at_least(ratio, given("alpha_cr", f.lowest, text="with the sway counted")), (u_N, u_y, u_z), lateral


def _write_absent(f: BucklingFactors) -> None:
    for symbol, factor, way in (("op", f.lateral, "sideways or in twist"), ("y", f.in_plane, "about y")):
        if factor >= NEVER:
            given(f"lambda_bar_{symbol}", 0.0, text=f"it takes part in no mode that buckles {way}")


def _terms(
    s: CriticalSection, f: BucklingFactors, lateral: Value, in_plane: Value, clause: str
) -> tuple[Value, Value, Value]:
    bent_only = bool(np.all(s.N_Ed <= _TRACE * s.N_Rk) & np.all(f.in_plane >= NEVER) & np.all(s.M_y_Ed > 0))
    with silent(bent_only):
        N_op, N_y = s.column("op", lateral), s.column("y", in_plane)
        u_N = _under(clause, axial_term)(s.N_Ed, N_op, N_y)
    found = [np.where(u_N > 100 * _TRACE, u_N, 0.0)[()]]
    with silent(not bent_only):
        given("u_N", found[0], text="there is no compression")
    with silent():
        N_0 = s.column("y", 0 * in_plane)
    planes = (("y", s.M_y_Ed, 1.0, N_y, f.in_plane, "y"), ("z", s.M_z_Ed, f.by_axial_force, N_op, f.lateral, "op"))
    for (axis, M_Ed, share, N_b_Rd, factor, mode), amplified in zip(planes, s.amplified, strict=True):
        with silent(not np.any(M_Ed)):
            slenderness = lateral if axis == "y" else lambda_z(f.by_weak_moment, lateral)
            M_b_Rd, amplified = s.beam(axis, slenderness), amplified & (factor < NEVER) & (share > 0.01)
            with silent(not np.all(amplified)):
                given("s_N", share, text="the share of the mode's work that the axial force does")
                given("gamma_cr", s.level, text="the code's factor on the loads for stability, over that on stiffness")
                chi_k = np.where(s.magnified, 1.0, N_b_Rd / N_0)[()]
                given("chi_k", chi_k, text="the mode's reduction factor, or 1 where the column curve does not count")
                step = amplification.named(f"k_{axis}", alpha_cr=f"alpha_cr_{mode}")
                k = np.where(amplified, step(share, s.level, chi_k, factor), 1.0)[()]
            with silent(bool(np.all(amplified))):
                given(f"k_{axis}", k, text="the forces hold the second-order bending, or there is none")
            names = {"k": f"k_{axis}", "M_Ed": f"M_{axis}_Ed", "M_b_Rd": f"M_b_{axis}_Rd"}
            found.append(_under(clause, bending_term).named(f"u_{axis}", **names)(k, M_Ed, M_b_Rd))
    return found[0], found[1], found[2]


def load_level(code: Code) -> float:
    return code.stability.load_level / code.stability.stiffness


def _factor(symbol: str, influence: Influence | None, way: str) -> float:
    if influence is None:
        return NEVER
    shape = influence.shape
    text = f"the lowest mode in which it buckles {way}"
    if influence.factor == shape.factor:
        return given(symbol, shape.factor, text=text)
    step = own_factor.named(symbol)
    return float(
        step(
            given("alpha_mode", shape.factor, text=text),
            given("p", influence.part, text="its part in that mode"),
            given(
                "c_sway", influence.covered, text="the share of the mode that is sway, which the forces hold already"
            ),
        )
    )


def _section(point: FramePoint, profile: Profile, code: Code) -> CriticalSection:
    curves: BucklingCurves = code.curves
    signs = {"y": -1 if point.My < 0 else 1, "z": -1 if point.Mz < 0 else 1}
    shifted = ", with the shift moment where it harms" if curves.shifts and point.N > 0 else ""
    given("x", point.x, "length", "from the member's first node")
    return CriticalSection(
        N_Ed=given("N_Ed", point.N, "force", "the compression"),
        M_y_Ed=given("M_y_Ed", abs(point.My), "moment", f"about the stronger axis{shifted}"),
        M_z_Ed=given("M_z_Ed", abs(point.Mz), "moment", f"about the weaker axis{shifted}"),
        N_Rk=given("N_Rk", curves.squash(profile), "force"),
        M_y_Rk=given("M_y_Rk", curves.moment(profile, "y", signs["y"]), "moment"),
        M_z_Rk=given("M_z_Rk", curves.moment(profile, "z", signs["z"]), "moment"),
        stocky=(
            profile.resistance.Nc_Rd,
            profile.bending("y", signs["y"]).Mc_Rd,
            profile.bending("z", signs["z"]).Mc_Rd,
        ),
        column=lambda mode, slenderness: curves.column(profile, mode, slenderness),
        beam=lambda axis, slenderness: curves.beam(profile, axis, signs[axis], slenderness),
        closed=profile.closed,
        level=load_level(code),
        amplified=point.amplified,
        magnified=curves.magnifies or profile.flexible_braces,
    )


def _equivalents(s: CriticalSection, f: BucklingFactors, profile: Profile) -> dict[str, Parameter]:
    """The critical values and lengths that the factors stand for, to hold against the member method's."""
    found, g, material = {}, profile.gross, profile.section.material
    for axis, mode, factor, I in (("y", "y", f.in_plane, g.Iy), ("z", "op", f.lateral, g.Iz)):
        if factor < NEVER and s.N_Ed > 1e-3 * s.N_Rk:
            names = {"alpha_cr": f"alpha_cr_{mode}", "F_Ed": "N_Ed"}
            N_cr = replace(at_buckling, kind="force").named(f"N_cr_{mode}", **names)(factor, s.N_Ed)
            length = euler_length.named(f"L_cr_{mode}", I=f"I_{axis}", N_cr=f"N_cr_{mode}")(material.E, I, N_cr)
            suffix = "op" if mode == "op" else "ip"
            found[f"Ncr_{suffix}"] = Parameter(float(N_cr), kind="force")
            found[f"Lcr_{suffix}"] = Parameter(float(length), kind="length")
    weak = f.by_weak_moment * s.M_z_Ed / s.M_z_Rk > s.M_y_Ed / s.M_y_Rk
    moment, resistance = (s.M_z_Ed, s.M_z_Rk) if weak else (s.M_y_Ed, s.M_y_Rk)
    if f.lateral < NEVER and moment > 1e-3 * resistance:
        names = {"alpha_cr": "alpha_cr_op", "F_Ed": "M_z_Ed" if weak else "M_y_Ed"}
        M_cr = replace(at_buckling, kind="moment").named("M_cr_op", **names)(f.lateral, moment)
        step = fork_length.named("L_cr_LT", M_cr="M_cr_op", I_z="I_y" if weak else "I_z")
        length = step(material.E, g.Iy if weak else g.Iz, material.G, g.It, g.Iw, M_cr)
        found |= {"Mcr_op": Parameter(float(M_cr), kind="moment"), "Lcr_LT": Parameter(float(length), kind="length")}
    return found


def frame_ratio(
    point: FramePoint, profile: Profile, code: Code
) -> tuple[float, tuple[float, float, float], dict[str, Parameter]]:
    """The ratio, its terms and its parameters. While recording it writes the steps."""
    if profile.swapped:
        note("In these steps y is the stronger axis, which is the member's z, and z is the member's y.")
    heading("The frame's modes", 2)
    lowest = point.lowest
    factors = BucklingFactors(
        _factor("alpha_cr_op", point.lateral, "sideways or in twist"),
        _factor("alpha_cr_y", point.in_plane, "about its stronger axis"),
        lowest.shape.factor / lowest.part,
        point.by_weak_moment,
        point.by_axial_force,
    )
    heading("The governing cross-section", 2)
    section = _section(point, profile, code)
    heading("Equivalent critical values", 2)
    parameters = _equivalents(section, factors, profile)
    heading("Resistance", 2)
    ratio, (u_N, u_y, u_z), slenderness = general_method(section, factors, code.curves.clause)
    if point.lateral:
        parameters = {
            "alpha_cr_op": Parameter(factors.lateral),
            "lambda_op": Parameter(float(slenderness)),
        } | parameters
    if point.in_plane:
        parameters["alpha_cr_ip"] = Parameter(factors.in_plane)
    terms = (float(u_N), float(u_z), float(u_y)) if profile.swapped else (float(u_N), float(u_y), float(u_z))
    return float(ratio), terms, parameters
