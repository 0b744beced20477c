"""An outline as flats between real bends, and the faces they form: a face is one flat, or a panel with folds in it."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from frame.sections.midline import bends, plates_at
from frame.sections.section import Outline, Section

IN_LINE = math.radians(3.0)  # a smaller kink supports nothing, so the plates either side are one flat
SUPPORTING = (math.radians(45.0) - 1e-6, math.radians(135.0) + 1e-6)


@dataclass(frozen=True, eq=False)
class Flat:
    """A plane element, drawn to sharp corners. Points are y + iz."""

    name: str
    start: complex
    end: complex
    t: float
    overhang: float = 0.0  # what its outer dimension adds to the mid-line width
    rounding: float = 0.0  # what measuring to the middles of its bends takes from it

    @property
    def vector(self) -> complex:
        return self.end - self.start

    @property
    def width(self) -> float:
        return abs(self.end - self.start)

    @property
    def outer(self) -> float:
        return self.width + self.overhang

    def at(self, distance: float) -> complex:
        return self.start + self.vector * (distance / self.width)

    def reversed(self) -> "Flat":
        return replace(self, start=self.end, end=self.start)


@dataclass(frozen=True)
class Face:
    flats: tuple[Flat, ...]
    folds: tuple[range, ...] = ()  # the flats of each intermediate stiffener

    @property
    def vector(self) -> complex:
        return self.flats[-1].end - self.flats[0].start

    @property
    def developed(self) -> float:
        return sum(flat.width for flat in self.flats)


def outline_of(section: Section) -> Outline:
    if section.outline is None:
        raise ValueError(f"section {section.name} has no plates")
    return section.outline


def corner_at(section: Section, point: complex) -> complex:
    """The outline's own point for the end of a flat, which in sheeting may lie in the next pitch."""
    outline = outline_of(section)
    return complex(*outline.points[1]) if outline.pitch and point.real > outline.pitch / 2 else point


def turn(first: complex, second: complex) -> float:
    return abs(cmath.phase(second / first))


def supports(first: complex, second: complex) -> bool:
    """Whether plates in these directions hold each other's edge."""
    return SUPPORTING[0] <= turn(first, second) <= SUPPORTING[1]


@lru_cache(maxsize=256)
def branches(section: Section) -> tuple[tuple[Face, ...], ...]:
    """The faces in order along each branch of the outline."""
    outline = outline_of(section)
    corners, meeting = bends(outline), plates_at(outline)
    coating = dict(section.dimensions).get("coating", 0.0)
    branches: list[list[Flat]] = []
    for index, plate in enumerate(outline.plates):
        ends = [corners[p] for p in (plate.start, plate.end) if p in corners]
        halves = [(abs(bend.turn) / 2, bend.radius) for bend in ends]
        flat = Flat(
            plate.name,
            complex(*outline.points[plate.start]),
            complex(*outline.points[plate.end]),
            plate.t,
            sum((plate.t + coating) / 2 * math.tan(half) for half, _ in halves),
            sum(radius * (math.tan(half) - math.sin(half)) for half, radius in halves),
        )
        if not index or meeting[plate.start] != [index - 1, index]:
            branches.append([])
        branches[-1].append(flat)
    if outline.pitch:  # the two halves of the lower flange are one flat, which reaches into the next pitch
        first, *between, last = branches[0]
        whole = replace(last, name="lower flange", end=first.end + outline.pitch)
        branches = [[*between, replace(whole, overhang=2 * last.overhang, rounding=2 * last.rounding)]]
    return tuple(_faces(_straightened(flats, outline.closed)) for flats in branches)


def _straightened(flats: list[Flat], closed: bool) -> list[Flat]:
    if closed:  # start at a real corner, wherever the drawing started
        first = max(range(len(flats)), key=lambda i: round(turn(flats[i - 1].vector, flats[i].vector), 6))
        flats = flats[first:] + flats[:first]
    merged = [flats[0]]
    for flat in flats[1:]:
        last = merged[-1]
        if turn(last.vector, flat.vector) < IN_LINE:
            overhang, rounding = last.overhang + flat.overhang, last.rounding + flat.rounding
            merged[-1] = replace(last, end=flat.end, overhang=overhang, rounding=rounding)
        else:
            merged.append(flat)
    return merged


def _faces(flats: Sequence[Flat]) -> tuple[Face, ...]:
    faces, first = [], 0
    while first < len(flats):
        # The flats at a branch's ends have a free edge, so they belong to no panel.
        panels = (_panel(flats, first, last) for last in range(min(len(flats) - 2, first + 8), first + 2, -1) if first)
        faces.append(next(filter(None, panels), Face((flats[first],))))
        first += len(faces[-1].flats)
    return tuple(faces)


def _panel(flats: Sequence[Flat], first: int, last: int) -> Face | None:
    """Flats in one line with shallow folds between them, held at both edges by plates deeper than the folds."""
    own = flats[first : last + 1]
    chord = own[-1].end - own[0].start
    if not chord:
        return None
    level = [i for i, flat in enumerate(own) if turn(chord, flat.vector) < IN_LINE]
    if level[:1] != [0] or level[-1] != len(own) - 1:
        return None
    folds = tuple(range(i + 1, j) for i, j in pairwise(level))
    across = 1j * chord / abs(chord)
    depth = max(abs(((flat.end - own[0].start) / across).real) for flat in own)
    held = min(abs((flats[i].vector / across).real) for i in (first - 1, last + 1))
    shallow = depth < min(held, abs(chord) / 2) * (1 - 1e-9)
    return Face(tuple(own), folds) if shallow and all(1 <= len(fold) <= 2 for fold in folds) else None


def without_lips(section: Section) -> list[Face]:
    """The webs and flanges: all faces but the one or two folded at each free edge."""
    kept: list[Face] = []
    for faces in branches(section):
        trim = [0, 0]
        if len(faces) > 3 and not (outline_of(section).closed or outline_of(section).pitch):
            trim = [1 + (len(faces) > 6 and f[1].developed < f[2].developed) for f in (faces, faces[::-1])]
        kept += faces[trim[0] : len(faces) - trim[1]]
    return kept


def webs(section: Section, direction: complex) -> list[Face]:
    """The faces that carry shear along y (1) or z (1j): those within 45 degrees of it, or else the nearest."""
    faces = without_lips(section)
    cosines = [abs((face.vector / direction).real) / abs(face.vector) for face in faces]
    return [face for face, cosine in zip(faces, cosines, strict=True) if cosine >= 0.707 * max(cosines)]
