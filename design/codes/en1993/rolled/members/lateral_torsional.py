"""Buckling resistance in bending: EN 1993-1-1 6.3.2.2 and 6.3.2.3, with the national values."""

from typing import NamedTuple

import numpy as np

from design.codes.common.laps import factor_with_laps
from design.codes.common.symbols import MemberSymbols, is_stated
from design.codes.en1993.members.compression import ALPHA
from design.codes.en1993.members.lateral_torsional import (
    BeamResistance,
    Phi_LT,
    critical_moment_of,
    curve_LT,
    equation_6_55,
    equation_6_56,
    slenderness_about_y,
)
from design.codes.en1993.rolled.sections.parts import is_doubly_symmetric
from design.inputs.settings import Curve
from design.record.expressions import Value, isfinite, maximum, minimum, sqrt, where
from design.record.steps import Source, formula, given, shown_where
from design.sections.profile import Profile

_DEEP = 3.1  # h / b, where the national tables change
_PROPPED_UNIFORM, _PROPPED_POINT = 0.91, 0.82  # k_c of Table 6.6, for a span with one end fixed


class LateralRule(NamedTuple):
    """How one section's chi_LT is found."""

    curve: Curve
    by_6_57: bool = False  # otherwise by the general case, (6.56)
    lambda_bar_0: float = 0.2
    beta: float = 1.0
    with_f: bool = False


def lateral_rule(profile: Profile) -> LateralRule:
    p, section = profile.preferences, profile.section
    if p.ltb_method == "general" or (curve := _curve_of_6_3_2_3(profile)) is None:
        return LateralRule(curve_LT(profile))
    shape = (p.lambda_LT_0_welded, p.beta_LT_welded) if section.fabrication == "welded" else (p.lambda_LT_0, p.beta_LT)
    with_f = p.k_c != "none" and is_doubly_symmetric(section)
    return LateralRule(profile.overwrites.curve_LT or curve, True, *shape, with_f)


def _curve_of_6_3_2_3(profile: Profile) -> Curve | None:
    """From Table 6.5 or the national table in its place; None if that lacks the section."""
    section, table, size = profile.section, profile.preferences.ltb_curves, dict(profile.section.dimensions)
    welded = section.fabrication == "welded"
    listed = ("I",) if table == "CEN" else ("I", "box")
    if section.shape not in listed or not is_doubly_symmetric(section) or (profile.swapped and section.shape == "I"):
        return "d" if table == "UK" and not welded and section.shape in ("C", "T", "angle") else None
    h_b = size["b"] / size["h"] if profile.swapped else size["h"] / size["b"]
    if table != "CEN" and h_b > _DEEP:
        return "d" if table == "UK" and not welded else None
    if h_b <= 2 + 1e-9:
        return "c" if welded else "b"
    return "d" if welded else "c"


@formula("EN 1993-1-1 6.3.2.3(1)", "Phi_LT")
def Phi_6_57(alpha_LT: Value, lambda_bar_LT: Value, lambda_bar_LT_0: Value, beta: Value) -> Value:
    return 0.5 * (1 + alpha_LT * (lambda_bar_LT - lambda_bar_LT_0) + beta * lambda_bar_LT**2)


@formula("EN 1993-1-1 (6.57)", "chi_LT")
def equation_6_57(Phi_LT: Value, beta: Value, lambda_bar_LT: Value) -> Value:
    return minimum(1 / (Phi_LT + sqrt(Phi_LT**2 - beta * lambda_bar_LT**2)), 1 / maximum(lambda_bar_LT, 1) ** 2)


@formula("EN 1993-1-1 6.3.2.3(2)", "f")
def modification(k_c: Value, lambda_bar_LT: Value) -> Value:
    return minimum(1 - 0.5 * (1 - k_c) * (1 - 2 * (lambda_bar_LT - 0.8) ** 2), 1)


@formula("EN 1993-1-1 (6.58)", "chi_LT")
def equation_6_58(chi_LT: Value, f: Value, lambda_bar_LT: Value) -> Value:
    return minimum(chi_LT / f, 1 / maximum(lambda_bar_LT, 1) ** 2)


@formula("EN 1993-1-1 Table 6.6", "k_c")
def k_c_linear(psi: Value) -> Value:
    return 1 / (1.33 - 0.33 * psi)


@formula("1 / √C1, with C1 from the quarter points by Serna et al. 2006", "k_c")
def k_c_of_diagram(m_A: Value, m_B: Value, m_C: Value) -> Value:
    return ((1 + 9 * m_A**2 + 16 * m_B**2 + 9 * m_C**2) / 35) ** 0.25


@formula("No less than the least value that applies", "k_c")
def k_c_at_least(k_c: Value, k_c_min: Value) -> Value:
    return minimum(maximum(k_c, k_c_min), 1)


@formula("The lesser", "chi_LT")
def lesser_reduction(chi_LT: Value, chi_LT_gen: Value, f: Value) -> Value:
    return minimum(chi_LT, chi_LT_gen / f)


class ModifiedBeam(NamedTuple):
    resistance: BeamResistance
    k_c: Value  # NaN where f does not apply
    f: Value


def beam_resistance(member: MemberSymbols) -> ModifiedBeam:
    M_Rk = given("M_y_Rk", member.M_Rk("y", member.sign), "moment", "by the member's class, in this sense")
    critical, rules = critical_moment_of(member, M_Rk), member.profiles.map(lateral_rule)
    buckles, by_6_57 = isfinite(critical.Mcr), rules.where(lambda rule: rule.by_6_57)
    with shown_where(buckles):
        lambda_bar = slenderness_about_y(member, M_Rk, critical.Mcr)
        source: Source = "overwrite" if member.profiles[0].overwrites.curve_LT else "auto"
        alpha, national = rules.of(lambda rule: ALPHA[rule.curve]), member.preferences.source
        given("alpha_LT", alpha, text=f"buckling curve {rules[0].curve}", source=source)
        with shown_where(~by_6_57):
            general = equation_6_56.about("LT")(Phi_LT.about("LT")(alpha, lambda_bar), lambda_bar)
        with shown_where(by_6_57):
            lambda_bar_0, beta = rules.of(lambda rule: rule.lambda_bar_0), rules.of(lambda rule: rule.beta)
            welded = "_welded" * (member.profiles[0].section.fabrication == "welded")
            given("lambda_bar_LT_0", lambda_bar_0, text="end of the plateau", source=national(f"lambda_LT_0{welded}"))
            given("beta", beta, text="for the shape of the curve", source=national(f"beta_LT{welded}"))
            chi = where(
                by_6_57, equation_6_57(Phi_6_57(alpha, lambda_bar, lambda_bar_0, beta), beta, lambda_bar), general
            )
        with shown_where(modified := rules.where(lambda rule: rule.with_f) & buckles):
            k_c = where(modified, _correction_factor(member, critical.solved_whole), np.nan)
            k_c = factor_with_laps(member, "k_c", k_c, chi)
            f = modification(k_c, lambda_bar, where=modified, otherwise=1.0)
            chi = equation_6_58(chi, f, lambda_bar, where=modified, otherwise=chi)
    M_b_Rd = equation_6_55.about("y", "LT")(chi, M_Rk, member.gamma_M1)
    return ModifiedBeam(BeamResistance(critical, buckles, M_Rk, lambda_bar, chi, M_b_Rd), k_c, f)


def for_annex_a(member: MemberSymbols, beam: ModifiedBeam) -> BeamResistance:
    """The worked examples of ECCS 119 pair Annex A with (6.56) and f, which may give less than (6.57) does."""
    own, p = beam.resistance, member.preferences
    applies = member.profiles.where(lambda each: lateral_rule(each).by_6_57) & own.buckles
    if p.k_factors != "A" or p.ltb_method != "auto" or not applies.any():
        return own
    with shown_where(applies):
        text = f"buckling curve {curve_LT(member.profiles[0])} of the general case, which Annex A goes with"
        alpha = given("alpha_LT", member.profiles.of(lambda each: ALPHA[curve_LT(each)]), text=text)
        Phi = Phi_LT.about("LT")(alpha, own.lambda_bar_LT)
        general = equation_6_56.named("chi_LT_gen").about("LT")(Phi, own.lambda_bar_LT)
        f = given("f", beam.f, text="not applied", where=np.isnan(beam.k_c))
        chi = lesser_reduction(own.chi_LT, general, f, where=applies, otherwise=own.chi_LT)
        return own._replace(chi_LT=chi, M_b_Rd=equation_6_55.about("y", "LT")(chi, own.M_Rk, member.gamma_M1))


def _correction_factor(member: MemberSymbols, solved_whole: Value) -> Value:
    """k_c is of the diagram alone: the load's height and the restraints have had their effect on Mcr."""
    diagram = member.diagram["LT"]
    stated_length = np.array([side.lt.source == "overwrite" for side in member.cells.sides])
    unknown = diagram.unknown | diagram.unloaded | diagram.cantilever | solved_whole | stated_length
    straight = diagram.at_cells(diagram.segments.straight)
    k_c = given("k_c", 1.0, text="the diagram between two forks is not known", where=unknown)
    psi = given("psi", diagram.psi, text="ratio of the end moments", where=straight & ~unknown)
    k_c = k_c_linear(psi, where=straight & ~unknown, otherwise=k_c)

    if np.any(curved := ~straight & ~unknown):
        with shown_where(curved):
            sizes = [
                given(f"m_{point}", diagram.size_at(x), text=f"moment at {x:g} of the length, over the largest")
                for point, x in zip("ABC", (0.25, 0.5, 0.75), strict=True)
            ]
            found = k_c_of_diagram(*sizes)
            if member.preferences.k_c == "table":
                least = where(diagram.at_cells(diagram.segments.one_point_load), _PROPPED_POINT, _PROPPED_UNIFORM)
                given("k_c_min", least, text="Table 6.6, for this kind of load with a fixed end")
            else:
                least = given("k_c_min", 0.6, text="the least in Table 6.6")
            k_c = k_c_at_least(found, least, where=curved, otherwise=k_c)
    C1 = member.overwrite("C1")
    least = given("k_c_min", C1**-0.5, text="1 / √C1, as overwritten", where=is_stated(C1))
    return k_c_at_least(k_c, least, where=is_stated(C1), otherwise=k_c)
