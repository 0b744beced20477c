"""A member's ratio and parameters from its governing point in the frame's buckling, with the steps for its sheet."""

import math
from dataclasses import replace

from design.codes.interface import BucklingCurves, Code
from design.record.expressions import Value, sqrt
from design.record.steps import formula, given, heading, note
from design.results.buckling import FramePoint, Influence
from design.results.members import Parameter
from design.sections.profile import Profile
from design.stability.general_method import NEVER, BucklingFactors, CriticalSection, general_method

pi = math.pi


@formula("The mode's factor, as far as it bears on the member", "alpha_cr")
def own_factor(alpha_mode: Value, p: Value, c_sway: Value) -> Value:
    return alpha_mode / (p * (1 - c_sway))


@formula("At buckling", "R_cr")
def at_buckling(alpha_cr: Value, F_Ed: Value) -> Value:
    return alpha_cr * F_Ed


@formula("At buckling, of the whole moment", "M_cr_op", "moment")
def at_buckling_in_lap(alpha_cr_op: Value, s_lap: Value, F_Ed: Value) -> Value:
    return alpha_cr_op * s_lap * F_Ed


@formula("The length of an Euler strut that buckles at this force", "L_cr", "length")
def euler_length(E: Value, I: Value, N_cr: Value) -> Value:
    return pi * sqrt(E * I / N_cr)


@formula("The length between forks that buckles at this uniform moment", "L_cr_LT", "length")
def fork_length(E: Value, I_z: Value, G: Value, I_t: Value, I_w: Value, M_cr: Value) -> Value:
    torsion = G * I_t
    return pi * sqrt(E * I_z * (torsion + sqrt(torsion**2 + 4 * M_cr**2 * I_w / I_z)) / 2) / M_cr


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


def _equivalents(s: CriticalSection, f: BucklingFactors, profile: Profile, lap_strength: float) -> dict[str, Parameter]:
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
        if lap_strength > 1 and weak == profile.swapped:
            s_lap = given("s_lap", lap_strength, text="the lap's strength, by which the moment was divided")
            M_cr = at_buckling_in_lap.named("M_cr_op", **names)(f.lateral, s_lap, moment)
        else:
            M_cr = replace(at_buckling, kind="moment").named("M_cr_op", **names)(f.lateral, moment)
        step = fork_length.named("L_cr_LT", M_cr="M_cr_op", I_z="I_y" if weak else "I_z")
        length = step(material.E, g.Iy if weak else g.Iz, material.G, g.It, g.Iw, M_cr)
        found |= {"Mcr_op": Parameter(float(M_cr), kind="moment"), "Lcr_LT": Parameter(float(length), kind="length")}
    return found


def frame_ratio(
    point: FramePoint, profile: Profile, code: Code, lap_strength: float = 1.0
) -> tuple[float, tuple[float, float, float], dict[str, Parameter]]:
    """The ratio, its terms and its parameters. While recording it writes the steps."""
    profile = profile.at(point.x)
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
    parameters = _equivalents(section, factors, profile, lap_strength)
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
