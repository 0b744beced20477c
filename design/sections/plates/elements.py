"""Sorts the flats of an outline by how their edges are held, from its geometry alone."""

import cmath
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from design.sections.plates.faces import Face, Flat, branches, outline_of, supports
from frame.sections.section import Section


class NotCovered(Exception):
    """The outline is not made of the elements that effective width rules know. The message says why."""


@dataclass(frozen=True)
class Edge:
    """A flange with a lip, and perhaps a return. Each flat runs away from the web."""

    flange: Flat
    folds: tuple[Flat, ...]
    web: float  # developed width of the face that restrains the flange's rotation
    part: int  # the two edges of one part share that face

    @property
    def flats(self) -> tuple[Flat, ...]:
        return (self.flange, *self.folds)


@dataclass(frozen=True)
class PlateElements:
    internal: list[Face] = field(default_factory=list)  # held at both edges; some have intermediate stiffeners
    outstands: list[Flat] = field(default_factory=list)  # from the held edge to the free one
    edges: list[Edge] = field(default_factory=list)

    @property
    def flats(self) -> list[Flat]:
        return [
            *(f for e in self.edges for f in e.flats),
            *self.outstands,
            *(f for i in self.internal for f in i.flats),
        ]


def classify(section: Section) -> PlateElements:
    """Raises NotCovered."""
    found, all_branches = PlateElements(), branches(section)
    meeting = Counter(point for faces in all_branches for point in (faces[0].flats[0].start, faces[-1].flats[-1].end))
    for part, faces in enumerate(all_branches):
        if outline_of(section).closed:
            _check_bends([*faces, faces[0]])
            if len({cmath.phase(b.vector / a.vector) > 0 for a, b in pairwise([*faces, faces[0]])}) > 1:
                raise NotCovered("the closed outline has an inward corner")
            found.internal.extend(faces)
        elif outline_of(section).pitch:
            _check_bends(faces)
            found.internal.extend(faces)
        elif len(faces) > 1:
            _sort_open(faces, part, found)
        elif min(meeting[faces[0].flats[0].start], meeting[faces[0].flats[0].end]) > 1:
            found.internal.extend(faces)
        elif meeting[faces[0].flats[0].start] > 1 or meeting[faces[0].flats[0].end] > 1:
            flat = faces[0].flats[0]
            found.outstands.append(flat if meeting[flat.start] > 1 else flat.reversed())
        else:
            raise NotCovered("the outline is all but flat")
    return found


def _check_bends(faces: Sequence[Face]) -> None:
    for a, b in pairwise(faces):
        if not supports(a.vector, b.vector):
            names = f"{a.flats[-1].name} and {b.flats[0].name}"
            raise NotCovered(f"the bend between {names} is outside 45 to 135 degrees")


def _sort_open(faces: Sequence[Face], part: int, found: PlateElements) -> None:
    """Two faces are an angle, three a channel, four a lipped angle, five a lipped channel, seven one with returns."""
    if len(faces) not in (2, 3, 4, 5, 7):
        raise NotCovered("the outline is more than a web with flanges, lips and returns")
    if len(faces) == 3:
        short, long = sorted((faces[0].developed, faces[2].developed))
        if short < 0.25 * long and short < 0.6 * faces[1].developed:
            raise NotCovered("one flange is so short that it is a lip on an unsupported leg")
    used = []
    for inward, flip in ((faces, True), (faces[::-1], False)):
        count = {4: int(inward[0].developed <= inward[1].developed), 5: 1, 7: 2}.get(len(faces), 0)
        arm = [face.flats[0].reversed() if flip else face.flats[0] for face in inward[count::-1]]
        if any(face.folds for face in inward[: count + 1]):
            raise NotCovered("a flange has both a lip and an intermediate stiffener")
        if wide := [fold.name for fold in arm[1:] if fold.width > arm[0].width * (1 + 1e-9)]:
            raise NotCovered(f"{wide[0]} is wider than the flange that it would stiffen")
        if count:
            found.edges.append(Edge(arm[0], tuple(arm[1:]), inward[count + 1].developed, part))
        else:
            found.outstands.append(arm[0])
        used.append(count)
    _check_bends(faces[used[0] : len(faces) - used[1]])
    found.internal.extend(faces[used[0] + 1 : len(faces) - used[1] - 1])
