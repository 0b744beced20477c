"""Effective widths of flat elements, Appendix 1. Compression is positive.

Each element's function gives the part that is lost, as two distances from the element's first edge.
"""

import math

from design.record.expressions import Value, maximum, minimum, sin, sqrt, where
from design.record.steps import formula, given
from design.sections.strips.curves import CODE
from frame.materials import Material

WidthRange = tuple[float, float]
WHOLE: WidthRange = (0.0, 0.0)
pi = math.pi


@formula(f"{CODE} (1.1-4)", "F_crl", "stress")
def F_crl(k: Value, E: Value, nu: Value, t: Value, w: Value) -> Value:
    return k * E / (12 * (1 - nu**2)) * (pi * t / w) ** 2


@formula(f"{CODE} (1.1-3)", "lambda")
def slenderness(f: Value, F_crl: Value) -> Value:
    return sqrt(f / F_crl)


@formula(f"{CODE} (1.1-1), (1.1-2)", "b_e", "section")
def b_e(lambda_l: Value, w: Value) -> Value:
    return where(lambda_l <= 0.673, w, minimum((1 - 0.22 / lambda_l) / lambda_l, 1) * w)


@formula(f"{CODE} (1.1.2-2), (1.1.2-8)", "k")
def k_stiffened(psi: Value) -> Value:
    """Here and below psi is f2 / f1 with its sign, which makes one equation of the Specification's two."""
    return 4 + 2 * (1 - psi) ** 3 + 2 * (1 - psi)


@formula(f"{CODE} (1.1.2-3), (1.1.2-9)", "b_1", "section")
def b_1(b_e: Value, psi: Value) -> Value:
    return b_e / (3 - psi)


@formula(f"{CODE} (1.1.2-4) to (1.1.2-10)", "b_2", "section")
def b_2(b_e: Value, b_1: Value, psi: Value, h_o: Value, b_o: Value) -> Value:
    shallow = where(psi < -0.236, b_e / 2, b_e - b_1)
    return where((psi < 0) & (h_o / b_o > 4), b_e / (1 - psi) - b_1, shallow)


@formula(f"{CODE} (1.2.2-2), (1.2.2-7)", "k")
def k_root(psi: Value) -> Value:
    """The supported edge is the more compressed."""
    return where(psi >= 0, 0.578 / (psi + 0.34), 1.7 - 5 * psi + 17.1 * psi**2)


@formula(f"{CODE} (1.2.2-3), (1.2.2-5)", "k")
def k_tip(psi: Value) -> Value:
    return 0.57 - 0.21 * psi + 0.07 * psi**2


@formula(f"{CODE} (1.2.2-4)", "b_e", "section")
def b_e_tip(lambda_l: Value, w: Value, psi: Value) -> Value:
    reduced = minimum((1 - psi) * (1 - 0.22 * (1 - psi) / lambda_l) / lambda_l, 1) * w
    return where(lambda_l <= 0.673 * (1 - psi), w, reduced)


@formula(f"{CODE} (1.2.2-6)", "b_e", "section")
def b_e_root(lambda_l: Value, w: Value, psi: Value) -> Value:
    return where(lambda_l <= 0.673, w, minimum((1 + psi) * (1 - 0.22 / lambda_l) / lambda_l - psi, 1) * w)


@formula(f"{CODE} (1.3-7)", "S")
def S(E: Value, f: Value) -> Value:
    return 1.28 * sqrt(E / f)


@formula(f"{CODE} (1.3-8)", "I_a", "inertia")
def I_a(w: Value, t: Value, S: Value) -> Value:
    return where(w / t <= 0.328 * S, 0, t**4 * minimum(399 * (w / t / S - 0.328) ** 3, 115 * w / t / S + 5))


@formula(f"{CODE} (1.3-10)", "I_s", "inertia")
def I_s(d: Value, t: Value, theta: Value) -> Value:
    return d**3 * t * sin(theta) ** 2 / 12


@formula(f"{CODE} (1.3-9)", "R_I")
def R_I(I_s: Value, I_a: Value) -> Value:
    return minimum(I_s / I_a, 1)


@formula(f"{CODE} (1.3-11)", "n")
def exponent(w: Value, t: Value, S: Value) -> Value:
    return maximum(0.582 - w / t / (4 * S), 1 / 3)


@formula(f"{CODE} Table 1.3-1", "k")
def k_lipped(D: Value, w: Value, R_I: Value, n: Value) -> Value:
    return minimum(where(D / w <= 0.25, 3.57, 4.82 - 5 * D / w) * R_I**n + 0.43, 4)


@formula(f"{CODE} (1.3-4)", "b_1", "section")
def b_1_lipped(b_e: Value, R_I: Value) -> Value:
    return b_e / 2 * R_I


@formula(f"After {CODE} Table 1.3-1, for a stress gradient", "k")
def k_partly_stiffened(k_u: Value, k_s: Value, R_I: Value, n: Value) -> Value:
    return k_u + (k_s - k_u) * R_I**n


@formula(f"{CODE} (1.3-6)", "d_s", "section")
def d_s(b_e: Value, R_I: Value) -> Value:
    return b_e * R_I


def _slenderness(k: Value, w: float, t: float, f: float, material: Material) -> Value:
    return slenderness.named("lambda_l")(f, F_crl(k, material.E, material.nu, t, w))


def _psi(stresses: tuple[float, float]) -> float:
    return given("psi", round(min(stresses) / max(stresses), 9), text="f2 / f1, negative where f2 is tension")


def stiffened(
    w: float, t: float, stresses: tuple[float, float], material: Material, h_o: float, flanges: tuple[float, float]
) -> WidthRange:
    """1.1 and 1.1.2. `flanges` are the outer widths of what holds each edge."""
    if stresses[0] == stresses[1]:
        k = given("k", 4.0, text="uniform compression")
        half = float(b_e(_slenderness(k, w, t, stresses[0], material), w)) / 2
        return half, w - half
    psi, first = _psi(stresses), stresses[0] > stresses[1]
    width = b_e(_slenderness(k_stiffened(psi), w, t, max(stresses), material), w)
    near = float(b_1(width, psi))
    end = w / (1 - min(psi, 0)) - float(b_2(width, near, psi, h_o, flanges[not first]))
    if end - near < 1e-9 * w:
        return WHOLE
    return (near, end) if first else (w - end, w - near)


def unstiffened(w: float, t: float, stresses: tuple[float, float], material: Material) -> float:
    """1.2.1 and 1.2.2: the effective width, from the supported edge, which is the first."""
    psi, at_root = _psi(stresses), stresses[0] > stresses[1]
    if at_root and psi <= -1:
        return given("b_e", w, "section", "the free edge is in more tension than the other is in compression")
    k = given("k", 0.43, text="uniform compression") if psi == 1 else (k_root if at_root else k_tip)(psi)
    lambda_l = _slenderness(k, w, t, max(stresses), material)
    return float(b_e(lambda_l, w) if psi >= 0 else (b_e_root if at_root else b_e_tip)(lambda_l, w, psi))


def adequacy(w: float, t: float, f: float, material: Material, d: float, theta: float) -> tuple[float, float]:
    """R_I of a lip with the flat width d, and S. Where no lip is needed R_I is infinite."""
    limit = float(S(material.E, f))
    needed = I_a(w, t, limit)
    return float(R_I(I_s(d, t, theta), needed)) if needed > 0 else math.inf, limit


def lipped(w: float, t: float, f: float, material: Material, D: float, rigidity: float, limit: float) -> WidthRange:
    """1.3, from the web to the lip. The part beside the lip is b1."""
    k = k_lipped(D, w, rigidity, exponent(w, t, limit))
    width = float(b_e(_slenderness(k, w, t, f, material), w))
    at_lip = float(b_1_lipped(width, rigidity))
    return (width - at_lip, w - at_lip) if width < w else WHOLE


def lipped_web(
    w: float, t: float, stresses: tuple[float, float], material: Material, rigidity: float, n: float, h_o: float,
    flanges: tuple[float, float],
) -> WidthRange:  # fmt: skip
    """An element whose stress changes sign, with too small a lip at its second edge. The Specification has no rule.

    As in 1.3, k lies between that of a free edge and that of a held one, and the part beside the lip shrinks with R_I.
    """
    psi, at_root = _psi(stresses), stresses[0] > stresses[1]
    free = (k_root if at_root else k_tip).named("k_u")(max(psi, -1))
    k = k_partly_stiffened(free, k_stiffened.named("k_s")(psi), rigidity, n)
    width = b_e(_slenderness(k, w, t, max(stresses), material), w)
    near = float(b_1(width, psi))
    gap = w / (1 - psi) - near - float(b_2(width, near, psi, h_o, flanges[not at_root]))
    if gap <= 0:
        return WHOLE
    return (near, near + gap) if at_root else (w - near * rigidity - gap, w - near * rigidity)
