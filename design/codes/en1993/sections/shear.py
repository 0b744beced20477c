"""Shear resistance along the geometric axes."""

from design.codes.common.sections.webs import lambda_bar_w, web_sizes
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula
from design.sections.plates.faces import outline_of
from design.sections.resistance import SectionOptions
from frame.sections.section import Section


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


def _along(section: Section, options: SectionOptions, axis: str, direction: complex) -> float:
    (h_w, s_w, t), material = web_sizes(section, axis, direction), section.material
    strength = f_bv(lambda_bar_w(s_w, t, material.fy, material.E), material.fy)
    return float(V_b_Rd.named(f"V_{axis}_Rd")(h_w, t, strength, options.gamma_M0))
