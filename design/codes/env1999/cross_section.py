"""The resistance of an aluminium cross-section: 4.4 to 4.6 of the book."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from design.codes.common.sections.counted import counted_elements
from design.codes.common.sections.webs import lambda_bar_w, web_sizes
from design.codes.env1999.thickness import CURVE_A, CURVE_B, PlateCurve, Plates, with_plain_brims
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import cached, formula, given, heading, note, silent
from design.sections.plates.corners import BOOK, thinned_arcs
from design.sections.plates.elements import NotCovered, PlateElements
from design.sections.plates.faces import outline_of
from design.sections.plates.moduli import as_strips, directions, height, inertia
from design.sections.resistance import Bending, NotCheckable, SectionOptions, SectionResistance
from frame.sections.properties import moments
from frame.sections.section import Section

GAMMA_M1 = 1.1
METHOD = "reduced thickness"
SUPERSEDED = "ENV 1999 is the superseded prestandard for aluminium, given here for comparison only. Design to EN 1999."
_CORNERS = "ENV 1999: rounded corners are thinned by forming, and do not buckle."
_CURVE_B = (
    "{} is not heat-treated, so its plates follow curve B. The worked example of Ghersi, Landolfo and Mazzolani uses "
    "the higher curve A for such an alloy, against their own Table 4.4."
)
_UNSTATED = "{} does not state heat_treated, so the lower curves of an alloy that is not heat-treated are used."
_BRIMS = (
    "The outward brims are taken to hold the legs rigidly, as Ghersi, Landolfo and Mazzolani do. Taken as edge "
    "stiffeners, which can buckle, they leave {:.0%} of the resistance to compression and {:.0%} or more in bending."
)


@formula(f"{BOOK} (4.11)", "N_t_Rd", "force")
def resistance(A: Value, f_o: Value, gamma_M1: Value) -> Value:
    return A * f_o / gamma_M1


_N_c_Rd = resistance.under(f"{BOOK} (4.12)").named("N_c_Rd", A="A_eff")
_M_c_Rd = replace(resistance, clause=f"{BOOK} (4.13)", kind="moment")


@formula(f"{BOOK} (4.13)", "W_eff", "modulus")
def W_eff(I_eff: Value, z: Value) -> Value:
    return I_eff / z


@formula(f"{BOOK} (4.15), (4.18)", "f_bv", "stress")
def f_bv(lambda_bar_w: Value, f_o: Value) -> Value:
    return minimum(where(lambda_bar_w < 1.4, 0.48 / lambda_bar_w, 0.67 / lambda_bar_w**2), 1 / sqrt(3)) * f_o


@formula(f"{BOOK} (4.16)", "V_Rd", "force")
def V_Rd(h_w: Value, t: Value, f_bv: Value, gamma_M1: Value) -> Value:
    return h_w * t * f_bv / gamma_M1


def elements_of(section: Section) -> tuple[PlateElements, list[str]]:
    """The plane elements, and why any lip is left out. Raises NotCheckable."""
    try:
        if section.shape == "pipe":
            raise NotCovered("the wall is curved")
        if section.holes:
            raise NotCovered("the section has holes")
        return counted_elements(section)
    except NotCovered as reason:
        raise NotCheckable(f"reduced thicknesses do not apply, since {reason}") from None


def plates_of(section: Section) -> tuple[Plates, Plates, list[str]]:
    """As the book takes them, and with every fold at a free edge as a stiffener. Raises NotCheckable."""
    material, thicknesses = section.material, [plate.t for plate in outline_of(section).plates]
    if material.type != "aluminium":
        raise NotCheckable(f"ENV 1999 covers aluminium, and material {material.name} is not aluminium")
    if material.welded:
        raise NotCheckable(f"material {material.name} is welded, and softened zones beside welds are not covered")
    low, high = material.thicknesses
    if min(thicknesses) < low * (1 - 1e-9) or max(thicknesses) > high * (1 + 1e-9):
        raise NotCheckable(
            f"the strengths of {material.name} hold from {low:g} to {high:g} mm of thickness; "
            "define a material with those of your product"
        )
    elements, ignored = elements_of(section)
    curve: PlateCurve = CURVE_A if material.heat_treated else CURVE_B
    heading("Material and corners", 2)
    note(SUPERSEDED)
    given("f_o", material.fy, "stress", "0.2 % proof strength")
    for symbol, value in zip(("omega_1", "omega_2", "lambda_bar_lim"), curve[1:4], strict=True):
        given(symbol, value, text=f"plate curve {curve.name}, {BOOK} Table 4.4")
    stiffened = Plates(section, elements, curve, [arc for arc, _ in thinned_arcs(section)])
    return replace(stiffened, elements=with_plain_brims(section, elements)), stiffened, ignored


def effective_bending(plates: Plates, direction: complex, gamma: float = GAMMA_M1) -> Bending:
    """Elastic at both fibres."""
    parts, f_o = plates.parts(plates.in_bending(direction)), plates.section.material.fy
    own, (bottom, top) = moments(parts), plates.extent(direction)
    neutral = height(own.centroid, direction)
    I = given("I_eff", inertia(own, direction), "inertia", "with the compressed parts of the flats at t_eff")
    W_com = float(W_eff.named("W_eff_com", z="z_c")(I, top - neutral))
    z_t = given("z_t", neutral - bottom, "section", "neutral axis to the fibre in tension")
    W_ten = float(W_eff.named("W_eff_ten", z="z_t")(I, z_t))
    M_com = float(_M_c_Rd.named("M_c_Rd_com", A="W_eff_com")(W_com, f_o, gamma))
    M_ten = float(_M_c_Rd.named("M_c_Rd_ten", A="W_eff_ten")(W_ten, f_o, gamma))
    return Bending(I, W_com, W_ten, min(W_com, W_ten) * f_o, M_com, M_ten, strips=as_strips(parts))


def _shear(section: Section, axis: str, direction: complex) -> float:
    h_w, s_w, t = web_sizes(section, axis, direction)
    material = section.material
    slenderness = lambda_bar_w.under(f"{BOOK} (4.17)").named("lambda_bar_w", f_yb="f_o")
    strength = f_bv(slenderness(s_w, t, material.fy, material.E), material.fy)
    return float(V_Rd.named(f"V_{axis}_Rd")(h_w, t, strength, GAMMA_M1))


@cached
def section_resistance(section: Section, options: SectionOptions) -> SectionResistance:
    """Of the options only the angle counts. `details` has the share of each resistance that buckling brims leave."""
    plates, stiffened, ignored = plates_of(section)
    f_o, towards = section.material.fy, directions(options.angle)
    heading("Effective section in compression", 2)
    reduced = plates.in_compression()
    own, whole = moments(parts := plates.parts(reduced)), moments(plates.whole)
    area = given("A_eff", own.A, "area", "the flats at their effective thickness, and the corners")
    shift = (own.centroid - whole.centroid) * cmath.rect(1, -options.angle)
    e_y = given("e_y", round(shift.real, 6) + 0.0, "section", "shift of the centroid along y")
    e_z = given("e_z", round(shift.imag, 6) + 0.0, "section", "shift of the centroid along z")
    Nc, bending = float(_N_c_Rd(area, f_o, GAMMA_M1)), {}
    for sense, direction in towards.items():
        heading(f"Effective section in bending, {sense}", 2)
        bending[sense] = effective_bending(plates, direction)
    heading("Tension and shear resistance", 2)
    Nt = float(resistance(given("A", whole.A, "area", "gross, with thinned corners"), f_o, GAMMA_M1))

    warnings, shares = [SUPERSEDED, *ignored, *_warnings(plates)], {}
    if len(plates.elements.edges) < len(stiffened.elements.edges):
        with silent():
            shares = {s: effective_bending(stiffened, d).Mc_Rd / bending[s].Mc_Rd for s, d in towards.items()}
            in_compression = moments(stiffened.parts(stiffened.in_compression())).A / area
        if min(in_compression, *shares.values()) < 0.995:
            warnings.append(_BRIMS.format(min(in_compression, 1), math.floor(100 * min(1, *shares.values())) / 100))
        shares = {**shares, "N": in_compression}  # type: ignore[dict-item]
    return SectionResistance(
        METHOD, f_o, area, e_y, e_z, area * f_o, Nc, Nt, bending, _shear(section, "y", 1), _shear(section, "z", 1j),
        chi_d=reduced.chi_d,
        strips=as_strips(parts),
        warnings=tuple(warnings),
        assumptions=(_CORNERS,) if plates.corners else (),
        details={name: min(share, 1.0) for name, share in shares.items()},
    )  # fmt: skip


def _warnings(plates: Plates) -> Iterator[str]:
    material = plates.section.material
    if material.warning:
        yield material.warning
    if not material.heat_treated:
        yield (_UNSTATED if material.heat_treated is None else _CURVE_B).format(material.name)
    # Which flat is a flange and which a web depends on the load, so each is held to both limits of 4.4.
    most = min(300, material.E / material.fy)
    if slender := [flat.name for flat in plates.elements.flats if flat.width / flat.t > most]:
        yield f"b/t exceeds {most:.0f} ({', '.join(slender)}), which is outside the range of ENV 1999."
