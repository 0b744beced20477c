"""Local buckling of one plane element, EN 1993-1-5 4.4. Compression is positive, and sigma_1 the larger stress."""

from dataclasses import dataclass
from typing import Literal

from design.codes.common.sections.buckling_factors import k_free_edge, k_held_edge, k_internal, k_lip, psi
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula, given
from frame.materials import Material

Support = Literal["internal", "outstand", "lip"]
WidthRange = tuple[float, float]


@formula("EN 1993-1-5 4.4(2)", "epsilon")
def epsilon(f_yb: Value, E: Value) -> Value:
    return sqrt(235 / f_yb * E / 210000)


@formula("EN 1993-1-5 4.4(2)", "lambda_bar_p")
def lambda_bar_p(b_p: Value, t: Value, epsilon: Value, k_sigma: Value) -> Value:
    return b_p / t / (28.4 * epsilon * sqrt(k_sigma))


@formula("EN 1993-1-5 (4.4), EN 1993-1-3 (5.16)", "lambda_bar_p_red")
def lambda_bar_p_red(lambda_bar_p: Value, sigma_com: Value, f_yb: Value) -> Value:
    return lambda_bar_p * sqrt(sigma_com / f_yb)


@formula("EN 1993-1-5 (4.2)", "lambda_bar_0")
def lambda_bar_0(psi: Value) -> Value:
    return 0.5 + sqrt(0.085 - 0.055 * maximum(psi, -3))


@formula("EN 1993-1-5 (4.2)", "rho")
def rho_internal(lambda_bar_p: Value, lambda_bar_0: Value, psi: Value) -> Value:
    return where(lambda_bar_p <= lambda_bar_0, 1, (lambda_bar_p - 0.055 * (3 + maximum(psi, -3))) / lambda_bar_p**2)


@formula("EN 1993-1-5 (4.3)", "rho")
def rho_outstand(lambda_bar_p: Value) -> Value:
    return where(lambda_bar_p <= 0.748, 1, minimum((lambda_bar_p - 0.188) / lambda_bar_p**2, 1))


@formula("EN 1993-1-5 Tables 4.1, 4.2", "b_eff", "section")
def b_eff(rho: Value, b_p: Value, psi: Value) -> Value:
    return where(psi >= 0, rho * b_p, rho * b_p / (1 - psi))


@formula("EN 1993-1-5 Table 4.1", "b_e1", "section")
def b_e1(b_eff: Value, psi: Value) -> Value:
    return where(psi >= 0, 2 * b_eff / (5 - psi), 0.4 * b_eff)


@formula("EN 1993-1-5 Table 4.1", "b_e2", "section")
def b_e2(b_eff: Value, b_e1: Value) -> Value:
    return b_eff - b_e1


@dataclass(frozen=True)
class Loaded:
    """All that an element's effective width depends on. An outstand is held at its start."""

    support: Support
    b_p: float
    t: float
    stresses: tuple[float, float]  # at its start and end
    ceiling: float  # the stress at which its stiffener buckles, or else the yield strength
    flange: float = 0.0  # the width that a lip stiffens


@dataclass(frozen=True)
class Width:
    ranges: tuple[WidthRange, WidthRange]  # what still carries load, as distances from the start: one from each edge
    rho: float = 1.0
    slenderness: float = 0.0  # over the limit of full effectiveness, for the reserves of (6.3) and (6.5)


def effective_width(element: Loaded, material: Material, eps: float) -> Width:
    """For an element that is at least partly in compression."""
    b, (start, end) = given("b_p", element.b_p, "section", "notional flat width"), element.stresses
    sigma_1, sigma_2 = max(start, end), min(start, end)
    if sigma_1 == sigma_2:
        ratio = given("psi", 1.0, text="uniform compression")
    else:
        given("sigma_1", sigma_1, "stress", "at the more compressed edge")
        ratio = float(psi(sigma_1, given("sigma_2", sigma_2, "stress", "at the other edge")))
    if element.support == "internal":
        k = k_internal(ratio)
    elif element.support == "lip":
        k = k_lip(b, element.flange)
    else:
        k = k_free_edge(ratio) if end >= start else k_held_edge(ratio)
    slenderness = reduced = lambda_bar_p(b, element.t, eps, k)
    symbol = "lambda_bar_p"
    if (sigma_com := min(sigma_1, element.ceiling)) < material.fy * (1 - 1e-9):
        reduced, symbol = lambda_bar_p_red(slenderness, sigma_com, material.fy), "lambda_bar_p_red"

    tension = b - b / (1 - min(ratio, 0.0))
    if element.support == "internal":
        limit = lambda_bar_0(ratio)
        rho = rho_internal.named("rho", lambda_bar_p=symbol)(reduced, limit, ratio)
        width = b_eff(rho, b, ratio)
        first = float(b_e1(width, ratio))
        second = float(b_e2(width, first)) + tension
        head, tail = (first, second) if start >= end else (second, first)
    else:
        limit = 0.673
        rho = rho_outstand.named("rho", lambda_bar_p=symbol)(reduced)
        width = float(b_eff.named("c_eff" if element.support == "lip" else "b_eff")(rho, b, ratio))
        head, tail = (width + tension, 0.0) if end >= start else (width, tension)
    return Width(((0.0, head), (b - tail, b)), float(rho), float(slenderness / limit))
