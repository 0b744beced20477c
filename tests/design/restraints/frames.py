"""Small frames for the tests of lengths and local checks. Coordinates are in metres."""

import math
from dataclasses import replace

import numpy as np

from design.inputs.job import Job
from design.inputs.settings import Overwrites, Preferences
from design.restraints.layout import lay_out
from frame.forces import StationForces
from frame.materials import GRADES
from frame.model import AnalysisSettings, Member, Structure
from frame.sections.section import Gross, Section

INF = math.inf
FIXED = (INF,) * 6
PINNED = (INF, INF, INF, 0, 0, 0)
ROLLER = (0, INF, INF, 0, 0, 0)
HINGE = (INF, INF, INF, INF, 0, 0)
PINS = {"fixity_i": HINGE, "fixity_j": HINGE}
E, IY, IZ = 210_000, 4e6, 4e5
SECTIONS = {
    name: Section(name, "general", GRADES["S355"], Gross(A=700, Iy=Iy, Iz=Iz, It=1000))
    for name, (Iy, Iz) in {"S": (IY, IZ), "heavy": (20 * IY, 20 * IZ), "wide": (IZ, IY)}.items()
}
NO_FORCES = StationForces((), (), np.zeros(1, dtype=np.intp), np.zeros(0), np.zeros((6, 0, 0)))


def frame(nodes, members, supports, plane=None, sections=SECTIONS, **more):
    """`members` maps two node names, such as "A B", to the member's other fields."""
    if not isinstance(members, dict):
        members = {name: {} for name in members}
    return Structure(
        {name: tuple(1000.0 * value for value in point) for name, point in nodes.items()},
        sections,
        {name: Member(name, tuple(name.split()), **{"section": "S", **keys}) for name, keys in members.items()},
        supports,
        settings=AnalysisSettings(plane=plane),
        **more,
    )


def layout(structure, overwrites=None, second_order=False, imperfect=False, **preferences):
    forces = replace(NO_FORCES, second_order=second_order, imperfect=imperfect)
    own = {name: Overwrites(**values) for name, values in (overwrites or {}).items()}
    return lay_out(Job(structure, forces, Preferences(**preferences), own))


def cells(structure, member, **options):
    return layout(structure, **options).members[member].cells


def lengths(structure, member, which, **options):
    """The lengths in metres of the member's distinct spans of one kind, in order along it."""
    spans = dict.fromkeys(getattr(cell, which) for cell in cells(structure, member, **options))
    return [round(span.length / 1000, 3) for span in spans]


def beam(length=6, supports=None, plane=None, **keys):
    nodes = {"A": (0, 0, 0), "B": (length, 0, 0)}
    return frame(nodes, {"A B": keys}, supports or {"A": PINNED, "B": ROLLER}, plane)


def portal(base=PINNED, rise=0.0, plane="XZ", **rafters):
    """Columns 4 m high and 8 m apart, with a rafter in two halves."""
    nodes = {"A": (0, 0, 0), "B": (0, 0, 4), "C": (4, 0, 4 + rise), "D": (8, 0, 4), "E": (8, 0, 0)}
    members = {"A B": {}, "B C": rafters.get("left", {}), "C D": rafters.get("right", {}), "E D": {}}
    return frame(nodes, members, {"A": base, "E": base}, plane)


def grid(bays_x, spans_y, storeys):
    """A moment frame with fixed feet: bays of 5 m by 4 m, storeys of 3 m."""
    at = {(i, j, k): f"{i}.{j}.{k}" for i in range(bays_x + 1) for j in range(spans_y + 1) for k in range(storeys + 1)}
    members = [
        f"{at[i - a, j - b, k - c]} {name}"
        for (i, j, k), name in at.items()
        for a, b, c in ((1, 0, 0), (0, 1, 0), (0, 0, 1))
        if k and (i - a, j - b, k - c) in at
    ]
    nodes = {name: (5 * i, 4 * j, 3 * k) for (i, j, k), name in at.items()}
    return frame(nodes, members, {name: FIXED for (_, _, k), name in at.items() if not k})
