"""The resistance of any cross-section by the direct strength method, joined to EN 1993-1-3."""

from contextlib import suppress

from design.codes.common.sections.counted import counted_elements
from design.codes.en1993.sections.coupling import PAPER, chi_eM, chi_eN
from design.codes.en1993.sections.scope import proportion_warnings
from design.codes.en1993.sections.shear import shear_resistances
from design.codes.en1993.sections.strengths import average_yield, buckling_curves, tension_resistance
from design.record.expressions import Value, minimum
from design.record.steps import cached, formula, given, heading, note
from design.sections.plates.elements import NotCovered
from design.sections.plates.faces import outline_of
from design.sections.plates.moduli import as_strips, elastic_moduli, rounded
from design.sections.plates.shells import refuse_shells
from design.sections.resistance import SENSES, Bending, SectionOptions, SectionResistance
from design.sections.strips import holes
from design.sections.strips.buckling import StripBuckling, StripMode, section_buckling
from design.sections.strips.curves import BEAM, COLUMN, Curves
from frame.sections.midline import plate_vectors, plates_at
from frame.sections.section import Section

RESEARCH = (
    "The direct strength method as used here is a research proposal (Ungermann, Lemański and Brune 2023), not the "
    "text of EN 1993-1-3."
)
_BASES = {
    "minimum": "a minimum of the signature curve",
    "pure mode": "the signature curve where the pure mode is lowest",
    "plateau": "the signature curve where it levels off",
    "thinned plate": "with the whole of each holed plate thinned",
    "without holes": "that of the section without holes, which is lower",
}


@formula(f"{PAPER} (1)", "N_pl", "force")
def N_pl(A_g: Value, f_yb: Value) -> Value:
    return A_g * f_yb


@formula(f"{PAPER} (6)", "M_el", "moment")
def M_el(W_el: Value, f_yb: Value) -> Value:
    return W_el * f_yb


@formula(f"{PAPER} (3)", "Q_A")
def Q_A(N_Rk_l: Value, N_Rk_d: Value, N_pl: Value) -> Value:
    return minimum(N_Rk_l, N_Rk_d) / N_pl


@formula(f"{PAPER} (3), (6)", "Q_w")
def Q_w(M_Rk_l: Value, M_Rk_d: Value, M_el: Value) -> Value:
    return minimum(M_Rk_l, M_Rk_d) / M_el


@formula(f"{PAPER} (4)", "A_eff", "area")
def A_eff(Q_A: Value, A_g: Value) -> Value:
    return Q_A * A_g


@formula(f"{PAPER} (6)", "W_eff", "modulus")
def W_eff(Q_w: Value, W_el: Value) -> Value:
    return Q_w * W_el


@formula(f"{PAPER} (9) with χ = 1", "N_c_Rd", "force")
def N_c_Rd(chi_eN: Value, A_eff: Value, f_yb: Value, gamma_M0: Value) -> Value:
    return chi_eN * A_eff * f_yb / gamma_M0


@formula(f"{PAPER} (10) with χLT = 1", "M_c_Rd", "moment")
def M_c_Rd(chi_eM: Value, W_eff: Value, f_yb: Value, gamma_M0: Value) -> Value:
    return chi_eM * W_eff * f_yb / gamma_M0


@formula("Net section", "V_Rd", "force")
def V_net(k_net: Value, V_Rd: Value) -> Value:
    return k_net * V_Rd


@cached
def direct_strength_resistance(section: Section, options: SectionOptions) -> SectionResistance:
    """N_Rk and M_Rk are without the coupling factors, which the member checks apply; Nc_Rd and Mc_Rd hold them."""
    buckling, fy = section_buckling(section, options.angle), section.material.fy
    refuse_shells(section, 45 * 235 / fy, "EN 1993-1-6 covers")
    net, strips = holes.net_section(section), as_strips(rounded(section))
    heading("Direct strength method", 2)
    note(RESEARCH)
    fya = average_yield(section)
    holes.record_thicknesses(section)

    heading("Direct strength in compression", 2)
    squash = float(N_pl(section.gross.A, fy))
    limit = None
    if section.holes:
        limit = float(N_pl.named("N_net", A_g="A_net")(given("A_net", net.gross.A, "area", "net area"), fy))
    Q = float(Q_A(*_strengths(COLUMN, buckling["N"], squash, limit), squash))
    area = float(A_eff(Q, section.gross.A))
    Nc = float(N_c_Rd(chi_eN(1.0, Q), area, fy, options.gamma_M0))

    bending = {}
    moduli, net_moduli = elastic_moduli(section, options.angle), elastic_moduli(net, options.angle)
    for sense in SENSES:
        heading(f"Direct strength in bending, {sense}", 2)
        I, *fibres = moduli[sense]
        W_el = given("W_el", min(fibres), "modulus", "gross, to the mid-line of the fibre that yields first")
        first_yield = float(M_el(W_el, fy))
        if section.holes:
            W_net = given("W_net", min(W_el, *net_moduli[sense][1:]), "modulus", "of the net section")
            limit = float(M_el.named("M_net", W_el="W_net")(W_net, fy))
        Qw = float(Q_w(*_strengths(BEAM, buckling[sense], first_yield, limit), first_yield))
        W = float(W_eff(Qw, W_el))
        Mc = float(M_c_Rd(chi_eM(1.0, Qw), W, fy, options.gamma_M0))
        # The curves give one strength for the whole section, so neither fibre has more.
        bending[sense] = Bending(Qw * I, W, W, W * fy, Mc, Mc, Q=Qw, strips=strips)

    heading("Tension and shear resistance", 2)
    Nt = tension_resistance(section, options, fya)
    Vy, Vz = _shear(section, options)
    return SectionResistance(
        "direct strength", fya, area, 0.0, 0.0, area * fy, Nc, Nt, bending, Vy, Vz,
        *buckling_curves(section),
        Q=Q,
        strips=strips,
        warnings=(RESEARCH, *_proportion_warnings(section), *holes.hole_warnings(section)),
    )  # fmt: skip


def _strengths(curves: Curves, buckling: StripBuckling, full: float, net: float | None) -> tuple[float, float]:
    """The local and the distortional strength."""

    def critical(mode: StripMode, suffix: str, name: str) -> float:
        given(f"L_cr_{suffix}", mode.half_wavelength, "section", f"half-wavelength of {name} buckling")
        text = f"finite strips: {_BASES[mode.basis]}"
        return given(f"{curves.letter}_cr_{suffix}", mode.load, curves.local_curve.kind, text)

    local = curves.local(full, critical(buckling.local, "l", "local"), net)
    if buckling.distortional is None:
        return local, given(f"{curves.letter}_Rk_d", full, curves.local_curve.kind, "no distortional mode")
    return local, curves.distortional(full, critical(buckling.distortional, "d", "distortional"), net)


def _shear(section: Section, options: SectionOptions) -> list[float]:
    resistances = list(shear_resistances(section, options))
    if section.holes:
        for index, (axis, share) in enumerate(zip("yz", holes.shear_shares(section), strict=True)):
            given("k_net", share, text=f"the share of the shear area along {axis} that the holes leave")
            resistances[index] = float(V_net.named(f"V_{axis}_net_Rd", V_Rd=f"V_{axis}_Rd")(share, resistances[index]))
    return resistances


def _proportion_warnings(section: Section) -> list[str]:
    """Table 5.1, or for a shape that it does not show, its limits for internal plates and outstands."""
    with suppress(NotCovered):
        return proportion_warnings(counted_elements(section)[0])
    outline = outline_of(section)
    meeting, warnings = plates_at(outline), []
    for plate, vector in zip(outline.plates, plate_vectors(outline), strict=True):
        most = 50 if 1 in (len(meeting[plate.start]), len(meeting[plate.end])) else 500
        if (ratio := abs(vector) / plate.t) > most:
            warnings.append(
                f"b/t = {ratio:.3g} exceeds {most} ({plate.name}), so the resistance needs tests to confirm it."
            )
    return warnings
