"""Effective widths for a section with holes, for which EN 1993-1-3 has no rule.

The section without holes loses the share that the holes take from its direct strength, or from its effective parts if
that is more. So the result is continuous with that of the solid section, and never above it.
"""

import math
from dataclasses import replace

from design.codes.en1993.sections.coupling import chi_eN
from design.codes.en1993.sections.direct_strength import direct_strength_resistance
from design.codes.en1993.sections.reserve import M_c_Rd, M_c_Rd_reserve
from design.record.expressions import Value, minimum
from design.record.steps import formula, given, heading, silent
from design.sections.plates.moduli import as_strips, directions, elastic_moduli, plastic_modulus, rounded
from design.sections.plates.net import area_kept, moduli_kept, net_strips, solid
from design.sections.resistance import Bending, SectionOptions, SectionResistance, Sense
from design.sections.strips.buckling import section_buckling
from design.sections.strips.holes import net_section
from frame.sections.section import Section

SCALED = (
    "The effective section is found without the holes, and then reduced by what they take from the direct strength or "
    "from its effective parts, whichever is more. EN 1993-1-3 has no rule for holes."
)


@formula("What the holes leave of the direct strength", "k_h")
def k_h(Q_h: Value, Q_0: Value) -> Value:
    return minimum(Q_h / Q_0, 1)


@formula("Effective section with holes", "A_eff", "area")
def A_eff(k_h: Value, k_n: Value, A_eff_0: Value, A_net: Value) -> Value:
    return minimum(minimum(k_h, k_n) * A_eff_0, A_net)


@formula("Effective section with holes", "W_eff", "modulus")
def W_eff(k_h: Value, k_n: Value, W_eff_0: Value, W_net: Value) -> Value:
    return minimum(minimum(k_h, k_n) * W_eff_0, W_net)


@formula("Effective section with holes", "I_eff", "inertia")
def I_eff(k_h: Value, I_eff_0: Value) -> Value:
    return k_h * I_eff_0


@formula("EN 1993-1-3 (6.2), with the shift of the centroid at a hole", "N_c_Rd", "force")
def N_c_Rd(chi_eN_h: Value, chi_eN_0: Value, A_eff: Value, f_yb: Value, gamma_M0: Value) -> Value:
    return minimum(chi_eN_h / chi_eN_0, 1) * A_eff * f_yb / gamma_M0


@formula("Slenderness grows as the critical moment falls", "lambda_bar_ratio")
def lambda_bar_ratio(lambda_bar_ratio_0: Value, k_cr: Value) -> Value:
    return lambda_bar_ratio_0 / k_cr**0.5


def _left(holed: float | None, whole: float | None) -> float:
    assert holed is not None and whole is not None
    given("Q_h", holed, text="direct strength over the yield load, with the holes, from above")
    return float(k_h(holed, given("Q_0", whole, text="by the same steps without the holes")))


def with_holes(
    section: Section, options: SectionOptions, widths: SectionResistance, direct: SectionResistance
) -> SectionResistance:
    """`widths` is without the holes. `direct` is with them, and also gives tension and shear."""
    fy, gamma = section.material.fy, options.gamma_M0
    with silent():
        whole = direct_strength_resistance(solid(section), options)
        shifts = [float(chi_eN(1.0, each.Q)) for each in (direct, whole)]
    heading("Effective section with holes, in compression", 2)
    area = A_eff(
        _left(direct.Q, whole.Q),
        given("k_n", area_kept(section, widths.strips), text="the share of the effective area that the holes leave"),
        given("A_eff_0", widths.A_eff, "area", "effective area without the holes"),
        given("A_net", net_section(section).gross.A, "area", "net area"),
    )
    given("chi_eN_h", shifts[0], text="the direct strength's factor for the shift of the centroid, with the holes")
    given("chi_eN_0", shifts[1], text="and without them")
    Nc = N_c_Rd(*shifts, area, fy, gamma)

    bending = {}
    for sense, own in widths.bending.items():
        heading(f"Effective section with holes, {sense}", 2)
        bending[sense] = _bending(section, options, sense, own, _left(direct.bending[sense].Q, whole.bending[sense].Q))
        if own.slenderness is not None:
            reserve = min(_reserve(section, options, sense, bending[sense]), own.Mc_Rd)
            M_com, M_ten = (max(M, reserve) for M in (bending[sense].Mc_Rd_com, bending[sense].Mc_Rd_ten))
            bending[sense] = replace(bending[sense], Mc_Rd_com=M_com, Mc_Rd_ten=M_ten)
    return replace(
        widths,
        A_eff=float(area),
        N_Rk=float(area * fy),
        Nc_Rd=float(Nc),
        Nt_Rd=direct.Nt_Rd,
        Vy_Rd=direct.Vy_Rd,
        Vz_Rd=direct.Vz_Rd,
        bending=bending,
        strips=net_strips(section, widths.strips),
        warnings=(*widths.warnings, *direct.warnings),
        assumptions=(*widths.assumptions, SCALED),
    )


def _bending(section: Section, options: SectionOptions, sense: Sense, own: Bending, left: float) -> Bending:
    fy, moduli, moments = section.material.fy, [], []
    kept = moduli_kept(section, own.strips, directions(options.angle)[sense])
    net = elastic_moduli(net_section(section), options.angle)[sense][1:]
    fibres = (("com", "the compressed fibre", own.W_com), ("ten", "the fibre in tension", own.W_ten))
    for (fibre, words, W_0), k_n, W_net in zip(fibres, kept, net, strict=True):
        given("W_eff_0", W_0, "modulus", f"without the holes, to {words}")
        given("k_n", k_n, text="the share of it that is left with the holes cut from the effective parts")
        given("W_net", W_net, "modulus", "of the net section, to the same fibre")
        moduli.append(float(W_eff.named(f"W_eff_{fibre}")(left, k_n, W_0, W_net)))
        moments.append(float(M_c_Rd.named(f"M_c_Rd_{fibre}", W_eff=f"W_eff_{fibre}")(moduli[-1], fy, options.gamma_M0)))
    return replace(
        own,
        I_eff=float(I_eff(left, given("I_eff_0", own.I_eff, "inertia", "without the holes"))),
        W_com=moduli[0],
        W_ten=moduli[1],
        M_Rk=min(moduli) * fy,
        Mc_Rd_com=moments[0],
        Mc_Rd_ten=moments[1],
        flange_share=own.flange_share * min(kept),  # as if all that is lost were flange
        strips=net_strips(section, own.strips),
    )


def _reserve(section: Section, options: SectionOptions, sense: Sense, own: Bending) -> float:
    """(6.5) for the net section, whose plates the holes have made more slender."""
    assert own.slenderness is not None
    holed, whole = (section_buckling(each, options.angle)[sense] for each in (section, solid(section)))
    modes = ((holed.local, whole.local), (holed.distortional, whole.distortional))
    k_cr = min(a.load / b.load for a, b in modes if a and b)
    given("lambda_bar_ratio_0", own.slenderness, text="largest slenderness over its limit, without the holes")
    given("k_cr", k_cr, text="the least share of a local or distortional critical moment that the holes leave")
    if (slenderness := lambda_bar_ratio(own.slenderness, k_cr)) >= 1:
        return -math.inf
    parts = [(complex(*s.start), complex(*s.end), s.t) for s in net_strips(section, as_strips(rounded(section)))]
    W_pl = given("W_pl", plastic_modulus(parts, directions(options.angle)[sense]), "modulus", "of the net section")
    W_el = given("W_el", min(own.W_com, own.W_ten), "modulus", "the lesser of the two fibres', with the holes")
    return float(M_c_Rd_reserve(W_el, W_pl, slenderness, section.material.fy, options.gamma_M0))
