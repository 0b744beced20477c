"""Straight beams of real sections whose forces come from statics, for the local checks. N and mm."""

from dataclasses import replace

import numpy as np

from design.engine import resistance_of
from design.inputs.job import Job
from design.inputs.settings import Overwrites, Preferences
from design.record.steps import Step, recording
from design.restraints.layout import lay_out
from frame.forces import LoadSet, StationForces
from frame.loads import Combination
from frame.materials import GRADES
from frame.model import FORCES
from frame.sections.shapes import build_section
from tests.design.restraints.frames import PINNED, ROLLER, frame

FORKS = {"A": PINNED, "B": ROLLER}


def section(shape="C", grade="S350GD", **size):
    usual = {"h": 200, "b": 65, "t": 2, "r": 3, "coating": 0} | ({} if shape in ("box", "I", "T") else {"c": 25})
    return build_section("S", shape, GRADES[grade], usual | size)


def loaded(diagrams, *, nodes=None, members=None, supports=FORKS, of=None, jumps=(), stations=9, state="ULS", **keys):
    """`diagrams` gives forces, and the movements v and w, as functions of X for a member that points along +X."""
    nodes = nodes or {"A": 0, "B": 4000}
    points = {name: (X / 1000, 0, 0) for name, X in nodes.items()}
    structure = frame(points, dict.fromkeys(members or ["A B"], keys), supports, sections={"S": of or section()})
    xs, columns = [], []
    for member in structure.members.values():
        a, b = (nodes[node] for node in member.nodes)
        sense, length = np.sign(b - a), abs(b - a)
        inner = [(X - a) * sense for X in jumps if min(a, b) < X < max(a, b)]
        x = np.sort([*{*np.linspace(0, length, stations), *inner}, *inner])
        nudge = np.where(np.r_[np.diff(x) == 0, True], -1e-9, 1e-9)
        X = a + sense * (x + nudge)
        turned = {"Vz": sense, "Mz": sense, "v": sense}
        columns.append([diagrams.get(k, lambda X: 0)(X) * turned.get(k, 1) + 0 * X for k in (*FORCES, "u", "v", "w")])
        xs.append(x)
    values = np.hstack(columns)[:, None]
    first = np.cumsum([0, *map(len, xs)])
    load_set = LoadSet("load", Combination("load", {}, state))
    moved = values[6:] if diagrams.keys() & {"v", "w"} else None
    return Job(structure, StationForces((load_set,), tuple(structure.members), first, np.hstack(xs), values[:6], moved))


def resistances(job):
    structure = job.structure
    return {
        name: resistance_of(structure.section_of(name), Preferences(), structure.bending_angle(name))
        for name in structure.members
    }


def outcomes(check, job, **overwrites):
    job = replace(job, overwrites=dict.fromkeys(job.structure.members, Overwrites(**overwrites)))
    return check(job, lay_out(job), resistances(job))


def worst(check, job, **overwrites):
    return max(outcomes(check, job, **overwrites).values(), key=lambda each: each.ratio.value if each.ratio else 0)


def last_step(check, job, member="A B"):
    """The value that ends the member's calculation sheet."""
    layout, own = lay_out(job), {member: resistances(job)[member]}
    with recording() as entries:
        check(job, layout, own)
    return [entry for entry in entries if isinstance(entry, Step)][-1].expression.value


def uniform(q, length=4000):
    """A downward load on a simple span."""
    return {"My": lambda X: q * X * (length - X) / 2, "Vz": lambda X: q * (length / 2 - X)}


def point(P, at, length=4000):
    return {
        "My": lambda X: P * np.minimum(X * (length - at), at * (length - X)) / length,
        "Vz": lambda X: P * ((at > X) - at / length),
    }
