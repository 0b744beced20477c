"""The limits of applicability, Table B4.1-1. Beyond them the factors of a rational analysis apply."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from design.codes.aisi.basis import KSI
from design.codes.aisi.sections import widths
from design.codes.aisi.sections.elements import flat_part, flats_of, free_edges
from design.record.steps import silent
from design.sections.plates.elements import NotCovered, classify
from design.sections.plates.faces import outline_of, turn, webs
from frame.sections.section import Section

_SLACK = 1 + 1e-9


class Limit(NamedTuple):
    what: str
    value: float
    most: float
    flexure_only: bool = False

    def __str__(self) -> str:
        return f"{self.what} = {self.value:.3g} exceeds {self.most:g}"


def _limits(section: Section, direct: bool) -> Iterator[Limit]:
    outline, material = outline_of(section), section.material
    yield Limit("Fy in ksi", material.fy / KSI, 95 if direct else 80)
    if section.shape == "pipe":
        return
    yield Limit("R/t", max(outline.radii) / outline.plates[0].t, 20 if direct else 10)
    for flat in flats_of(section):
        ratio = flat_part(section, flat).width / flat.t
        free = {flat.start, flat.end} & free_edges(section)
        yield Limit("d/t of an unstiffened element", ratio, 60) if free else Limit("w/t", ratio, 500)
    for face in webs(section, 1 if section.gross.wide else 1j):
        for flat in face.flats:
            yield Limit("h/t of a web", flat_part(section, flat).width / flat.t, 300 if direct else 200, True)
    with suppress(NotCovered):
        elements = classify(section)
        for face in elements.internal:
            yield Limit("the number of stiffeners in one element", len(face.folds), 4)
        for edge in elements.edges:
            flange, lip = flat_part(section, edge.flange), flat_part(section, edge.folds[0])
            with silent():
                theta = turn(flange.vector, lip.vector)
                adequate = widths.adequacy(flange.width, flange.t, material.fy, material, lip.width, theta)[0] >= 1
            yield Limit("b/t of a lipped flange", flange.width / flange.t, 160 if direct else 90 if adequate else 60)
            yield Limit("the lip over its flange, d0/b0", lip.outer / flange.outer, 0.7)


def exceeded(section: Section, direct: bool) -> list[Limit]:
    """`direct` chooses the column of the direct strength method."""
    return list({str(limit): limit for limit in _limits(section, direct) if limit.value > limit.most * _SLACK}.values())
