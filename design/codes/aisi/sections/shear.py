"""Shear in webs without transverse stiffeners, G2.1 and G3."""

import math
from dataclasses import replace

from design.codes.aisi.sections.elements import flat_part, free_edges, setbacks
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import formula, given, note
from design.sections.plates.faces import Face, outline_of, webs
from design.sections.plates.moduli import height
from design.sections.strips import holes
from design.sections.strips.curves import CODE
from frame.sections.midline import plate_vectors
from frame.sections.section import Section

pi = math.pi


@formula(f"{CODE} (G2.1-5)", "V_y", "force")
def V_y(h: Value, t: Value, F_y: Value) -> Value:
    return 0.6 * h * t * F_y


@formula(f"{CODE} G2.3", "V_cr", "force")
def V_cr(h: Value, t: Value, k_v: Value, E: Value, nu: Value) -> Value:
    return h * t * k_v * E / (12 * (1 - nu**2)) * (pi * t / h) ** 2


@formula(f"{CODE} G2.1", "V_n", "force")
def V_n(V_y: Value, V_cr: Value) -> Value:
    lambda_v = sqrt(V_y / V_cr)
    return where(lambda_v <= 0.815, V_y, where(lambda_v <= 1.227, 0.815 * sqrt(V_cr * V_y), V_cr))


@formula(f"{CODE} G3", "q_s")
def q_s(c: Value, t: Value) -> Value:
    return minimum(c / (54 * t), 1)


@formula("AISC 360-16 G5, for a long tube", "V_n", "force")
def V_tube(D: Value, t: Value, F_y: Value, E: Value, A_g: Value) -> Value:
    return minimum(0.78 * E / (D / t) ** 1.5, 0.6 * F_y) * A_g / 2


def _web(section: Section, face: Face, direction: complex) -> float:
    """One web's part of the strength. Its intermediate stiffeners are not counted on."""
    material, first, last = section.material, face.flats[0], face.flats[-1]
    note(", ".join(flat.name for flat in face.flats).capitalize())
    panel = flat_part(section, replace(first, end=last.end))
    h = given("h", panel.width + face.developed - abs(face.vector), "section", "flat depth")
    if {first.start, last.end} & free_edges(section):
        k_v = given("k_v", 1.2, text="one edge is free: AISC 360-16 G6, in place of a web's 5.34")
    else:
        k_v = given("k_v", 5.34, text="no transverse stiffeners")
    strength = V_n(V_y(h, first.t, material.fy), V_cr(h, first.t, k_v, material.E, material.nu))
    return float(strength) * abs(height(panel.vector, direction)) / h


def _hole_factor(section: Section, direction: complex) -> float:
    outline = outline_of(section)
    share = holes.shear_shares(section)[direction != 1]
    factors = [given("k_net", share, text="the share of the shear area that the holes leave")]
    for row in section.holes:
        plate, vector = outline.plates[row.plate], plate_vectors(outline)[row.plate]
        if abs(height(vector, direction)) > 0.5 * abs(vector):
            ends = (setbacks(section).get(complex(*outline.points[point]), 0.0) for point in (plate.start, plate.end))
            beside = min(at * abs(vector) - bend for at, bend in zip((row.at, 1 - row.at), ends, strict=True))
            factors.append(float(q_s(given("c", beside - row.width / 2, "section", "flat beside the hole"), plate.t)))
    return min(factors)


def shear_strength(section: Section, axis: str) -> float:
    """Nominal, along the geometric y or z."""
    direction = 1 if axis == "y" else 1j
    total = sum(_web(section, face, direction) for face in webs(section, direction))
    text = f"their components along {axis}, added"
    if section.holes:
        total, text = total * _hole_factor(section, direction), f"{text}, times the least factor for holes"
    return given(f"V_n{axis}", total, "force", text)
