"""The effective section by reduced thickness: each flat keeps its width, and the corners between them are whole."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from design.codes.common.sections import stiffeners
from design.codes.common.sections.buckling_factors import k_free_edge, k_held_edge, k_internal, k_lip, psi
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import formula, given, note, silent
from design.sections.plates.corners import BOOK
from design.sections.plates.elements import PlateElements
from design.sections.plates.faces import Face, Flat, branches, corner_at, outline_of
from design.sections.plates.moduli import height
from frame.sections.midline import bends
from frame.sections.properties import Rectangle, moments
from frame.sections.section import Section

_MOST_ITERATIONS, _CONVERGED = 60, 1e-7
Stress = Callable[[complex], float]
"""At a point, as a share of the proof strength. Compression is positive."""


@formula(f"{BOOK} (4.3)", "lambda_bar_p")
def lambda_bar_p(b_p: Value, t: Value, f_o: Value, E: Value, k_sigma: Value) -> Value:
    return 1.052 * b_p / t * sqrt(f_o / (E * k_sigma))


@formula(f"{BOOK} (4.6)", "lambda_bar_p_red")
def lambda_bar_p_red(lambda_bar_p: Value, sigma_1: Value, f_o: Value) -> Value:
    return lambda_bar_p * sqrt(sigma_1 / f_o)


@formula(f"{BOOK} (4.2)", "rho")
def rho(lambda_bar_p: Value, omega_1: Value, omega_2: Value, lambda_bar_lim: Value) -> Value:
    return where(lambda_bar_p <= lambda_bar_lim, 1, minimum(omega_1 / lambda_bar_p * (1 - omega_2 / lambda_bar_p), 1))


@formula(f"{BOOK} (4.4)", "t_eff", "section")
def t_eff(rho: Value, t: Value) -> Value:
    return rho * t


@formula(f"{BOOK} (4.10)", "chi_d")
def chi_d(lambda_bar_d: Value) -> Value:
    """The book prints 1.555. Only 1.155 meets the branches on either side."""
    buckling = where(lambda_bar_d < 1.04, 1.155 - 0.62 * lambda_bar_d, 0.53 / lambda_bar_d)
    return where(lambda_bar_d <= 0.25, 1, buckling)


class PlateCurve(NamedTuple):
    """A row of the book's Table 4.4, with the curve for stiffeners."""

    name: str
    omega_1: float
    omega_2: float
    limit: float
    stiffener: Callable[[float], float] = chi_d


CURVE_A, CURVE_B = PlateCurve("A", 1.0, 0.22, 0.673), PlateCurve("B", 0.88, 0.22, 0.44)


class Reduced(NamedTuple):
    halves: dict[tuple[Flat, int], float]  # of each half of each flat, where compressed; 0 is the half at its start
    chi_d: float  # the least
    stress: Stress


@dataclass(frozen=True, eq=False)
class Plates:
    """A section's flats and corners, and the curve that they buckle to."""

    section: Section
    elements: PlateElements
    curve: PlateCurve
    corners: Sequence[Rectangle]

    @cached_property
    def _setbacks(self) -> dict[complex, float]:
        outline = outline_of(self.section)
        return {complex(*outline.points[point]): bend.setback for point, bend in bends(outline).items()}

    def _straight(self, flat: Flat) -> tuple[complex, complex]:
        """The ends of what lies between a flat's corners."""
        head, tail = (self._setbacks.get(corner_at(self.section, point), 0.0) for point in (flat.start, flat.end))
        return flat.at(head), flat.at(flat.width - tail)

    def _half(self, flat: Flat, edge: int, t: float, stress: Stress) -> list[Rectangle]:
        """What is in tension keeps its thickness (4.5.2)."""
        ends = self._straight(flat)
        low, high = sorted((ends[edge], (ends[0] + ends[1]) / 2), key=stress)
        if stress(low) >= 0 or stress(high) <= 0:
            return [(low, high, t if stress(high) > 0 else flat.t)]
        neutral = low + (high - low) * stress(low) / (stress(low) - stress(high))
        return [(low, neutral, flat.t), (neutral, high, t)]

    def parts(self, reduced: Reduced) -> list[Rectangle]:
        halves = (self._half(flat, edge, t, reduced.stress) for (flat, edge), t in reduced.halves.items())
        return [*(part for half in halves for part in half), *self.corners]

    @cached_property
    def whole(self) -> list[Rectangle]:
        flats = (flat for faces in branches(self.section) for face in faces for flat in face.flats)
        return [*((*self._straight(flat), flat.t) for flat in flats), *self.corners]

    def extent(self, direction: complex) -> tuple[float, float]:
        heights = [height(point, direction) for a, b, _ in self.whole for point in (a, b)]
        return min(heights), max(heights)

    def bending_stress(self, direction: complex, neutral: float, reach: float | None = None) -> Stress:
        """The proof strength is reached at `reach` from the neutral axis, by default at the compressed fibre."""
        distance = reach or self.extent(direction)[1] - neutral
        return lambda point: min(round((height(point, direction) - neutral) / distance, 9), 1.0)

    def in_compression(self) -> Reduced:
        return self.under(lambda _: 1.0)

    def in_bending(self, direction: complex) -> Reduced:
        """The neutral axis is moved until it is that of the effective section."""
        neutral = height(moments(self.whole).centroid, direction)
        with silent():
            for _ in range(_MOST_ITERATIONS):
                parts = self.parts(self.under(self.bending_stress(direction, neutral)))
                before, neutral = neutral, height(moments(parts).centroid, direction)
                if math.isclose(neutral, before, abs_tol=_CONVERGED * self.extent(direction)[1]):
                    break
        given("z_c", self.extent(direction)[1] - neutral, "section", "neutral axis to the compressed fibre, iterated")
        return self.under(self.bending_stress(direction, neutral))

    def under(self, stress: Stress) -> Reduced:
        flats, edges = self.elements.flats, self.elements.edges
        thickness = {flat: self._local(flat, stress) for flat in flats}
        halves = {(flat, edge): thickness[flat] for flat in flats for edge in (0, 1)}
        compressed = [
            stiffener
            for home in (*edges, *self.elements.internal)
            for stiffener in stiffeners.stiffeners_of(home)  # type: ignore[arg-type]
            if max(stress(point) for flat in stiffener.own for point in (flat.start, flat.end)) > 0
        ]
        struts = {
            s: stiffeners.strut(s, [(f.at(e * f.width), f.at(f.width / 2), thickness[f]) for f, e in s.shares])
            for s in compressed
        }
        least = 1.0
        for stiffener in compressed:
            note(stiffener.name)
            slenderness = stiffeners.slenderness_of(stiffeners.spring(stiffener, struts), self.section.material)
            chi = float(self.curve.stiffener(slenderness))
            acting = max(stress(point) for flat in stiffener.own for point in (flat.start, flat.end))
            text = "on the thickness of the stiffener and of half of each flat beside it: χd over its share of fo"
            share = given("k_s", min(chi / acting, 1.0), text=text)
            halves |= {half: share * halves[half] for half in stiffener.shares}
            least = min(least, chi)
        return Reduced(halves, least, stress)

    def _local(self, flat: Flat, stress: Stress) -> float:
        """The thickness of the compressed part."""
        start, end = stress(flat.start), stress(flat.end)
        if max(start, end) <= 0:
            return flat.t
        f_o, curve = self.section.material.fy, self.curve
        edge = next((edge for edge in self.elements.edges if flat is edge.folds[-1]), None)
        free = edge is not None or flat in self.elements.outstands
        note(f"{flat.name.capitalize()}: {'outstand' if free else 'internal element'}")
        b_p = given("b_p", flat.width - flat.rounding, "section", "notional flat width, to the middles of its bends")
        ratio = _stress_ratio(max(start, end) * f_o, min(start, end) * f_o)
        if not free:
            k = k_internal(ratio)
        elif edge and len(edge.folds) == 1 and start > 0:
            k = k_lip(b_p, edge.flange.width - edge.flange.rounding)
        else:
            k = k_free_edge(ratio) if end >= start else k_held_edge(ratio)
        slenderness, symbol = lambda_bar_p(b_p, flat.t, f_o, self.section.material.E, k), "lambda_bar_p"
        if max(start, end) < 1:
            slenderness, symbol = lambda_bar_p_red(slenderness, max(start, end) * f_o, f_o), "lambda_bar_p_red"
        factor = rho.named("rho", lambda_bar_p=symbol)(slenderness, curve.omega_1, curve.omega_2, curve.limit)
        return float(t_eff(factor, flat.t))


def _stress_ratio(sigma_1: float, sigma_2: float) -> float:
    return given("psi", 1.0, text="uniform compression") if sigma_1 == sigma_2 else float(psi(sigma_1, sigma_2))


def with_plain_brims(section: Section, elements: PlateElements) -> PlateElements:
    """The book takes a fold that turns outward, as a hat's brim does, as a flange that holds its neighbour rigidly."""
    flats = [flat for faces in branches(section) for face in faces for flat in face.flats]
    result = PlateElements(list(elements.internal), list(elements.outstands))
    for edge in elements.edges:
        root = edge.flange.start
        web = next(f for f in flats if root in (f.start, f.end) and edge.flange.end not in (f.start, f.end))
        inward = (web.start + web.end - 2 * root) / edge.flange.vector
        if len(edge.folds) == 1 and inward.imag * (edge.folds[0].vector / edge.flange.vector).imag < 0:
            result.internal.append(Face((edge.flange,)))
            result.outstands.append(edge.folds[0])
        else:
            result.edges.append(edge)
    return result
