"""The plates that carry shear, and their slenderness."""

import math

from design.codes.common.sections.counted import corners_matter
from design.record.expressions import Value, sqrt
from design.record.steps import formula, given, note
from design.sections.plates.faces import SUPPORTING, Face, turn, webs
from design.sections.plates.moduli import height
from frame.sections.section import Section


@formula("EN 1993-1-3 (6.10a)", "lambda_bar_w")
def lambda_bar_w(s_w: Value, t: Value, f_yb: Value, E: Value) -> Value:
    return 0.346 * s_w / t * sqrt(f_yb / E)


def web_sizes(section: Section, axis: str, direction: complex) -> tuple[float, float, float]:
    """h_w, s_w and t of the plates that carry shear along an axis."""
    faces = webs(section, direction)
    note(f"Shear along {axis}: {', '.join(flat.name for face in faces for flat in face.flats)}")
    t = min(face.flats[0].t for face in faces)
    # Drawn to the sharp corners of acute bends, the webs can hold more steel than the real section has.
    total = min(sum(abs(height(face.vector, direction)) for face in faces), section.gross.A / t)
    h_w = given("h_w", total, "section", "all these together")
    return h_w, given("s_w", _widest(faces, corners_matter(section)), "section", "the widest of them"), t


def _widest(faces: list[Face], rounded: bool) -> float:
    """Faces that continue each other, as a flange's halves do, buckle as one. Stiffeners are not counted on."""
    widths: list[float] = []
    for before, face in zip([None, *faces], faces, strict=False):
        joined = before and face.flats[0].start in (before.flats[0].start, before.flats[-1].end)
        if not (before and joined and abs(math.sin(turn(before.vector, face.vector))) < math.sin(SUPPORTING[0])):
            widths.append(0.0)
        widths[-1] += face.developed - rounded * sum(flat.rounding for flat in face.flats)
    return max(widths)
