"""What a section has whichever method treats its local buckling: average yield, tension and buckling curves."""

import math

from design.codes.common.sections.counted import counted_elements
from design.inputs.settings import Curve
from design.record.expressions import Value, minimum
from design.record.steps import formula, given
from design.sections.plates.elements import NotCovered
from design.sections.plates.faces import branches, outline_of
from design.sections.resistance import SectionOptions
from frame.sections.midline import bends
from frame.sections.section import Section

ROLL_FORMING = 7.0
_FACET = math.radians(15.0)  # gentler bends are a curve drawn with points, whose radius is far above 5 t


@formula("EN 1993-1-3 (3.1)", "f_ya", "stress")
def f_ya(f_yb: Value, f_u: Value, k: Value, n: Value, t: Value, A_g: Value) -> Value:
    return minimum(f_yb + (f_u - f_yb) * k * n * t**2 / A_g, (f_u + f_yb) / 2)


@formula("EN 1993-1-3 (6.1), Table 8.4", "N_t_Rd", "force")
def N_t_Rd(f_ya: Value, A_g: Value, gamma_M0: Value, f_u: Value, A_net: Value, gamma_M2: Value) -> Value:
    return minimum(f_ya * A_g / gamma_M0, f_u * A_net / gamma_M2)


def average_yield(section: Section) -> float:
    outline, material = outline_of(section), section.material
    t = min(plate.t for plate in outline.plates)
    turns = [abs(bend.turn) for bend in bends(outline).values() if bend.r <= 5 * t and abs(bend.turn) > _FACET]
    n = given("n", sum(turns) / (math.pi / 2), text="right-angle bends with r ≤ 5 t")
    return float(f_ya(material.fy, material.fu, ROLL_FORMING, n, t, section.gross.A))


def tension_resistance(section: Section, options: SectionOptions, fya: float) -> float:
    """The net area is what the section's own holes leave, times the member's net area ratio."""
    A = section.gross.A
    holes = sum(row.width * outline_of(section).plates[row.plate].t for row in section.holes)
    A_net = given("A_net", options.net_area_ratio * (A - holes), "area", "net area")
    return float(N_t_Rd(fya, A, options.gamma_M0, section.material.fu, A_net, options.gamma_M2))


def buckling_curves(section: Section) -> tuple[Curve, Curve]:
    """About y and z, by EN 1993-1-3 Table 6.3."""
    walls = branches(section)
    if len(walls) > 1:  # an I, a T or a pair of channels
        return ("c", "c") if section.gross.z0 or section.gross.Rzz else ("a", "b")
    try:
        elements, _ = counted_elements(section)
    except NotCovered:
        return "c", "c"
    lipped_channel = len(elements.edges) == 2 and [face.folds for face in elements.internal] == [()]
    return ("b", "b") if lipped_channel else ("c", "c")
