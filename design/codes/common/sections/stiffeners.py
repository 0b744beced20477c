"""Distortional buckling of edge and intermediate stiffeners as struts on springs, EN 1993-1-3 5.5.3."""

from collections.abc import Sequence
from dataclasses import dataclass

from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import formula, given
from design.sections.plates.elements import Edge
from design.sections.plates.faces import Face, Flat
from frame.materials import Material
from frame.sections.properties import Rectangle, moments

STOCKY = 0.65  # the slenderness up to which a stiffener does not buckle


@formula("EN 1993-1-3 (5.10b)", "K", "stress")
def K_edge(E: Value, t: Value, nu: Value, b_1: Value, b_2: Value, h_w: Value, k_f: Value) -> Value:
    return E * t**3 / (4 * (1 - nu**2)) / (b_1**2 * h_w + b_1**3 + 0.5 * b_1 * b_2 * h_w * k_f)


@formula("EN 1993-1-3 (5.11)", "K", "stress")
def K_intermediate(E: Value, t: Value, nu: Value, b_1: Value, b_2: Value, k_n: Value) -> Value:
    return E * t**3 / (4 * (1 - nu**2)) * (b_1 + b_2) / (b_1**2 * b_2**2 * (1 + k_n))


@formula("EN 1993-1-3 (5.15)", "sigma_cr_s", "stress")
def sigma_cr_s(K: Value, E: Value, I_s: Value, A_s: Value) -> Value:
    return 2 * sqrt(K * E * I_s) / A_s


@formula("EN 1993-1-3 (5.12d)", "lambda_bar_d")
def lambda_bar_d(f_yb: Value, sigma_cr_s: Value) -> Value:
    return sqrt(f_yb / sigma_cr_s)


@formula("EN 1993-1-3 (5.12)", "chi_d")
def chi_d(lambda_bar_d: Value) -> Value:
    buckling = where(lambda_bar_d < 1.38, minimum(1.47 - 0.723 * lambda_bar_d, 1), 0.66 / lambda_bar_d)
    return where(lambda_bar_d <= STOCKY, 1, buckling)


@formula("EN 1993-1-3 (5.17)", "t_red", "section")
def t_red(t: Value, chi_d: Value, f_yb: Value, sigma_com: Value) -> Value:
    return t * minimum(chi_d * f_yb / sigma_com, 1)


@formula("EN 1993-1-3 (5.17) at yield", "t_red", "section")
def t_red_edge(t: Value, chi_d: Value) -> Value:
    return t * chi_d


@dataclass(frozen=True)
class Stiffener:
    """Its own flats, and the effective part of each flat beside them."""

    name: str
    home: Edge | Face
    own: tuple[Flat, ...]
    before: Flat  # ends at the stiffener
    after: Flat | None = None  # starts at it

    @property
    def shares(self) -> list[tuple[Flat, int]]:
        """Flats with the edge, 0 for the start, whose effective part belongs to the stiffener."""
        own = [(flat, edge) for flat in self.own for edge in (0, 1)]
        return [(self.before, 1), *own, *([(self.after, 0)] if self.after else [])]


def stiffeners_of(home: Edge | Face) -> list[Stiffener]:
    if isinstance(home, Edge):
        return [Stiffener(f"Edge stiffener of {home.flange.name}", home, home.folds, home.flange)]
    flats = home.flats
    return [
        Stiffener(f"Stiffener at {flats[f[0]].name}", home, flats[f.start : f.stop], flats[f.start - 1], flats[f.stop])
        for f in home.folds
    ]


@dataclass(frozen=True)
class StiffenerSection:
    """A stiffener's effective section. `b` locates it: from the web, or along its panel."""

    A: float
    I: float
    b: float


def strut(stiffener: Stiffener, parts: Sequence[Rectangle]) -> StiffenerSection:
    plane, home = stiffener.before, stiffener.home
    along = plane.vector / plane.width
    own = moments(((a - plane.start) / along, (b - plane.start) / along, t) for a, b, t in parts)
    if isinstance(home, Edge):
        return StiffenerSection(own.A, own.Iy, own.centroid.real)
    lead = home.flats[: home.flats.index(plane) + 1]
    return StiffenerSection(
        own.A, own.Iy, sum(flat.width for flat in lead) + sum(flat.width for flat in stiffener.own) / 2
    )


@dataclass(frozen=True)
class Spring:
    """All that a stiffener's buckling depends on."""

    A_s: float
    I_s: float
    t: float
    b_1: float
    b_2: float
    coupling: float  # k_f of an edge stiffener, k_n of an intermediate one
    h_w: float | None = None  # of an edge stiffener only


def spring(stiffener: Stiffener, struts: dict[Stiffener, StiffenerSection]) -> Spring:
    """`struts` are all the compressed stiffeners: those on one web or panel load each other's spring."""
    own, home, t = struts[stiffener], stiffener.home, stiffener.before.t
    others = [(other.home, value) for other, value in struts.items() if other is not stiffener]
    if isinstance(home, Edge):
        partner = next((value for at, value in others if isinstance(at, Edge) and at.part == home.part), None)
        b_2, k_f = (partner.b, partner.A / own.A) if partner else (0.0, 0.0)
        return Spring(own.A, own.I, t, own.b, b_2, k_f, home.web)
    L = home.developed

    def deflection(load: float) -> float:
        near, far = min(own.b, load), L - max(own.b, load)
        return near * far * (L * L - near * near - far * far)

    k_n = sum(value.A / own.A * deflection(value.b) for at, value in others if at is home) / deflection(own.b)
    return Spring(own.A, own.I, t, min(own.b, L - own.b), max(own.b, L - own.b), k_n)


def buckle(s: Spring, material: Material) -> tuple[float, float]:
    """The reduction factor and the slenderness."""
    slenderness = slenderness_of(s, material)
    return float(chi_d(slenderness)), slenderness


def slenderness_of(s: Spring, material: Material) -> float:
    E, nu = material.E, material.nu
    given("A_s", s.A_s, "area", "effective area of the stiffener")
    given("I_s", s.I_s, "inertia", "about its centroid, parallel to the plate it stiffens")
    if s.h_w is None:
        given("b_1", s.b_1, "section", "along the panel to its nearer edge")
        given("b_2", s.b_2, "section", "to its farther edge")
        given("k_n", s.coupling, text="deflection from the panel's other compressed stiffeners, over its own")
        K = K_intermediate(E, s.t, nu, s.b_1, s.b_2, s.coupling)
    else:
        given("b_1", s.b_1, "section", "from the web to the stiffener's centroid")
        given("k_f", s.coupling, text="area of the other compressed edge stiffener, over this one's")
        K = K_edge(E, s.t, nu, s.b_1, s.b_2, s.h_w, s.coupling)
    return float(lambda_bar_d(material.fy, sigma_cr_s(K, E, s.I_s, s.A_s)))
