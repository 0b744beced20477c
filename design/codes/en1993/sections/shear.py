"""Shear resistance along the geometric axes."""

import math

from design.codes.en1993.sections.scope import corners_matter
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula, given, note
from design.sections.plates.faces import SUPPORTING, Face, outline_of, turn, webs
from design.sections.plates.moduli import height
from design.sections.resistance import SectionOptions
from frame.sections.section import Section


@formula("EN 1993-1-3 (6.10a)", "lambda_bar_w")
def lambda_bar_w(s_w: Value, t: Value, f_yb: Value, E: Value) -> Value:
    return 0.346 * s_w / t * sqrt(f_yb / E)


@formula("EN 1993-1-3 Table 6.1", "f_bv", "stress")
def f_bv(lambda_bar_w: Value, f_yb: Value) -> Value:
    buckling = where(lambda_bar_w < 1.4, 0.48 * f_yb / lambda_bar_w, 0.67 * f_yb / lambda_bar_w**2)
    return where(lambda_bar_w <= 0.83, 0.58 * f_yb, buckling)


@formula("EN 1993-1-3 (6.8)", "V_b_Rd", "force")
def V_b_Rd(h_w: Value, t: Value, f_bv: Value, gamma_M0: Value) -> Value:
    return h_w * t * f_bv / gamma_M0


@formula("AISC 360-16 (G5-2)", "F_cr", "stress")
def F_cr(E: Value, L_v: Value, D: Value, t: Value, f_yb: Value) -> Value:
    short = 1.6 * E / (sqrt(L_v / D) * (D / t) ** 1.25)
    return minimum(maximum(short, 0.78 * E / (D / t) ** 1.5), 0.6 * f_yb)


@formula("AISC 360-16 (G5-1)", "V_Rd", "force")
def V_pipe(F_cr: Value, A_g: Value, gamma_M0: Value) -> Value:
    return F_cr * A_g / (2 * gamma_M0)


def shear_resistances(section: Section, options: SectionOptions) -> tuple[float, float]:
    """Vy,Rd and Vz,Rd, with no stiffening at the supports."""
    if section.shape == "pipe":
        D, t = dict(section.dimensions)["D"], outline_of(section).plates[0].t
        length = options.shear_length or 1e4 * D  # long enough for the other term to govern
        stress = F_cr(section.material.E, length, D, t, section.material.fy)
        return (float(V_pipe(stress, section.gross.A, options.gamma_M0)),) * 2
    return _along(section, options, "y", 1), _along(section, options, "z", 1j)


def web_sizes(section: Section, axis: str, direction: complex) -> tuple[float, float, float]:
    """h_w, s_w and t of the plates that carry shear along an axis."""
    faces = webs(section, direction)
    note(f"Shear along {axis}: {', '.join(flat.name for face in faces for flat in face.flats)}")
    t = min(face.flats[0].t for face in faces)
    # Drawn to the sharp corners of acute bends, the webs can hold more steel than the real section has.
    total = min(sum(abs(height(face.vector, direction)) for face in faces), section.gross.A / t)
    h_w = given("h_w", total, "section", "all these together")
    return h_w, given("s_w", _widest(faces, corners_matter(section)), "section", "the widest of them"), t


def _along(section: Section, options: SectionOptions, axis: str, direction: complex) -> float:
    (h_w, s_w, t), material = web_sizes(section, axis, direction), section.material
    strength = f_bv(lambda_bar_w(s_w, t, material.fy, material.E), material.fy)
    return float(V_b_Rd.named(f"V_{axis}_Rd")(h_w, t, strength, options.gamma_M0))


def _widest(faces: list[Face], rounded: bool) -> float:
    """Faces that continue each other, as a flange's halves do, buckle as one. Stiffeners are not counted on."""
    widths: list[float] = []
    for before, face in zip([None, *faces], faces, strict=False):
        joined = before and face.flats[0].start in (before.flats[0].start, before.flats[-1].end)
        if not (before and joined and abs(math.sin(turn(before.vector, face.vector))) < math.sin(SUPPORTING[0])):
            widths.append(0.0)
        widths[-1] += face.developed - rounded * sum(flat.rounding for flat in face.flats)
    return max(widths)
