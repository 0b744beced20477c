"""Tells a faceted curved wall from flat plates."""

import math
from itertools import groupby

from design.sections.plates.faces import outline_of
from design.sections.resistance import NotCheckable
from frame.sections.midline import bends, plate_vectors
from frame.sections.section import Section

_FACET = math.radians(25.0)


def refuse_shells(section: Section, limit: float, cover: str) -> None:
    """Direct strength counts on the reserve of flat plates after buckling. A wall past R/t = limit has none."""
    outline = outline_of(section)
    widths = [abs(vector) for vector in plate_vectors(outline)]
    radii = {bend: min(widths[i] for i in bend.plates) / abs(bend.turn) for bend in bends(outline).values()}
    for side, neighbours in groupby(radii, lambda bend: math.copysign(abs(bend.turn) < _FACET, bend.turn)):
        curve = list(neighbours)
        if side and len(curve) >= 4 and sum(abs(bend.turn) for bend in curve) > math.pi / 4:
            slenderness = sum(radii[bend] for bend in curve) / len(curve) / outline.plates[0].t
            if slenderness > limit:
                raise NotCheckable(
                    f"the outline has a curved wall (R/t = {slenderness:.0f} exceeds {limit:.0f}) that buckles as a "
                    f"shell, which {cover}; use a thicker wall"
                )
