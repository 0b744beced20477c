"""Other ways to allow for local buckling, for comparison: Ghersi, Landolfo and Mazzolani (2002), 6.6.

They share one plate curve: Winter's for steel, and the alloy's own for aluminium. None is the text of a code.
"""

from dataclasses import replace
from typing import NamedTuple

from design.codes.common.sections.stiffeners import chi_d
from design.codes.env1999.cross_section import GAMMA_M1, effective_bending, elements_of, plates_of
from design.codes.env1999.thickness import CURVE_A, Plates, Reduced
from design.record.expressions import Value
from design.record.steps import formula
from design.sections.plates.corners import BOOK, thinned_arcs
from design.sections.plates.moduli import directions, height, inertia
from design.sections.resistance import NotCheckable, Sense
from frame.sections.properties import moments
from frame.sections.section import Section


class Strengths(NamedTuple):
    """Design values."""

    A_eff: float
    Nc: float
    moments: dict[Sense, float]


@formula(f"{BOOK} 6.6.1", "R_d")
def R_d(k_L: Value, W_g: Value, f_y: Value, gamma_M: Value) -> Value:
    return k_L * W_g * f_y / gamma_M


def _plates(section: Section, gamma_M0: float, thinned: bool) -> tuple[Plates, float]:
    """With the partial factor that goes with them."""
    if section.outline is None:
        raise NotCheckable("a general section has no plates")
    if section.material.type == "aluminium":
        return plates_of(section)[0], GAMMA_M1
    if section.material.type != "steel":
        raise NotCheckable(f"material {section.material.name} is neither steel nor aluminium")
    arcs = [(a, b, t if thinned else t + loss) for (a, b, t), loss in thinned_arcs(section)]
    return Plates(section, elements_of(section)[0], CURVE_A._replace(stiffener=chi_d), arcs), gamma_M0


def reduced_thickness(section: Section, gamma_M0: float, thinned: bool = False) -> Strengths:
    """With Winter's curve, which is curve A, whatever the material. Raises NotCheckable."""
    plates, gamma = _plates(section, gamma_M0, thinned)
    plates = replace(plates, curve=CURVE_A._replace(stiffener=plates.curve.stiffener))
    area = moments(plates.parts(plates.in_compression())).A
    bending = {sense: effective_bending(plates, towards, gamma).Mc_Rd for sense, towards in directions(0.0).items()}
    return Strengths(area, R_d(1.0, area, section.material.fy, gamma), bending)


def reduced_stress(section: Section, gamma_M0: float, thinned: bool = False, *, average: bool) -> Strengths:
    """The gross section at a stress lowered by the least factor of its plates, or by their average."""
    plates, gamma = _plates(section, gamma_M0, thinned)
    gross, f_y, bending = moments(plates.whole), section.material.fy, {}

    def factor(reduced: Reduced, direction: complex, neutral: float) -> float:
        """The average weighs each plate by what its compressed part carries, which for a box is the book's (6.6)."""
        if not average:
            return min(t / flat.t for (flat, _), t in reduced.halves.items())
        left, whole = (
            sum(abs(b - a) * t * _compressed(*(height(p, direction) - neutral for p in (a, b))) for a, b, t in parts)
            for parts in (plates.parts(reduced), plates.whole)
        )
        return left / whole

    for sense, direction in directions(0.0).items():
        neutral, (bottom, top) = height(gross.centroid, direction), plates.extent(direction)
        reach = max(top - neutral, neutral - bottom)
        k_L = factor(plates.under(plates.bending_stress(direction, neutral, reach)), direction, neutral)
        bending[sense] = R_d(k_L, inertia(gross, direction) / reach, f_y, gamma)
    k_L = factor(plates.in_compression(), 0j, -1.0)
    return Strengths(k_L * gross.A, R_d(k_L, gross.A, f_y, gamma), bending)


def _compressed(start: float, end: float) -> float:
    """The mean of z² along a plate, counting only where z is positive."""
    if abs(end - start) < 1e-6:
        return max(start, 0.0) ** 2
    return (max(end, 0.0) ** 3 - max(start, 0.0) ** 3) / (3 * (end - start))
