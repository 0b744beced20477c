"""Corners that forming has made thinner: Ghersi, Landolfo and Mazzolani (2002), 1.6."""

import math
from dataclasses import replace

from design.record.expressions import Value, maximum, minimum
from design.record.steps import formula
from design.sections.plates.faces import outline_of
from design.sections.plates.moduli import directions, height, inertia
from design.sections.resistance import Bending, SectionResistance
from frame.sections.midline import bends, midline
from frame.sections.properties import Rectangle, moments, rectangles
from frame.sections.section import Section

BOOK = "Ghersi et al. 2002"


@formula(f"{BOOK} (1.1)", "t_r", "section")
def t_r(r: Value, t: Value) -> Value:
    """The book's k is 0.3 at r/t = 1 and 0.35 at 1.5. It is interpolated between them and held beyond."""
    return (r + minimum(maximum(0.2 + 0.1 * r / t, 0.3), 0.35) * t) / (r + 0.5 * t) * t


def thinned_arcs(section: Section) -> list[tuple[Rectangle, float]]:
    """The chords of the rounded corners at their thinned thickness, each with the thickness that it lost."""
    outline = outline_of(section)
    corners = {complex(*outline.points[point]): bend for point, bend in bends(outline).items() if bend.radius}
    sizes = dict.fromkeys((bend.r, outline.plates[bend.plates[0]].t) for bend in corners.values())
    thinned_to = {size: float(t_r(*size)) for size in sizes}
    line, arcs = midline(outline, math.pi / 32), []
    for (a, b, t), curved in zip(rectangles(line), line.curved, strict=True):
        if curved:
            left = thinned_to[corners[min(corners, key=lambda point: abs(point - a))].r, t]
            arcs.append(((a, b, left), t - left))
    return arcs


def thinned(resistance: SectionResistance, section: Section, angle: float = 0.0) -> SectionResistance:
    """Takes what the corners lose from resistances worked out at full thickness. Corners are always effective."""
    if not (lost := [(a, b, loss) for (a, b, _), loss in thinned_arcs(section)]):
        return resistance
    r, loss = resistance, moments(lost)

    def in_bending(own: Bending, direction: complex) -> Bending:
        parts = [(complex(*strip.start), complex(*strip.end), strip.t) for strip in own.strips]
        lever = height(loss.centroid - (moments(parts).centroid if parts else 0j), direction)
        k = 1 - (inertia(loss, direction) + loss.A * lever**2) / own.I_eff
        scaled = ("I_eff", "W_com", "W_ten", "M_Rk", "Mc_Rd_com", "Mc_Rd_ten")
        return replace(own, **{name: k * getattr(own, name) for name in scaled})

    k = 1 - loss.A / r.A_eff
    return replace(
        r,
        A_eff=k * r.A_eff,
        N_Rk=k * r.N_Rk,
        Nc_Rd=k * r.Nc_Rd,
        Nt_Rd=r.Nt_Rd * (1 - loss.A / section.gross.A),
        bending={sense: in_bending(r.bending[sense], towards) for sense, towards in directions(angle).items()},
    )
