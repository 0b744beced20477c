"""Single members with forces from statics, so that the member checks are tested without an analysis."""

import math

import numpy as np

from design.engine import design
from design.inputs.job import Job
from design.inputs.settings import Overwrites, Preferences
from frame.forces import LoadSet, StationForces
from frame.loads import Combination
from frame.materials import Material
from frame.model import Member, Structure
from frame.sections.shapes import build_section

STEEL = Material("steel", 350, 420)
HELD = math.inf
FORK = (HELD, HELD, HELD, HELD, 0, 0)


def section(shape="C", **dimensions):
    return build_section("S", shape, STEEL, dimensions or {"h": 200, "b": 65, "c": 25, "t": 2, "r": 3})


def statics(x, after, L, ends=(0, 0), w=0, points=(), couples=()):
    """Moment and shear of a simple span. Loads that sag are positive; `after` says which side of a point x is on."""
    M = ends[0] + (ends[1] - ends[0]) * x / L + w * x * (L - x) / 2
    V = (ends[1] - ends[0]) / L + w * (L / 2 - x)
    for at, P in points:
        past = np.where(np.isclose(x, at * L), after, x > at * L)
        M, V = M + P * ((1 - at) * x - past * (x - at * L)), V + P * (1 - at - past)
    for at, C in couples:
        past = np.where(np.isclose(x, at * L), after, x > at * L)
        M, V = M + C * (past - x / L), V - C / L
    return M, V


def job(*, L=4000, N=0, y=None, z=None, of=None, member=None, supports=None, prefer=None, envelope=False, **overwrites):
    """`y` and `z` are the arguments of `statics` for My and Mz."""
    y, z = y or {}, z or {}
    marks = [at * L for loads in (y, z) for at, _ in (*loads.get("points", ()), *loads.get("couples", ()))]
    x = np.sort(np.r_[np.unique(np.r_[np.linspace(0, L, 9), marks].round(6)), marks])
    after = np.r_[False, np.isclose(np.diff(x), 0)]
    (My, Vz), (Mz, Vy) = statics(x, after, L, **y), statics(x, after, L, **z)
    structure = Structure(
        nodes={"A": (0, 0, 0), "B": (L, 0, 0)},
        sections={"S": of or section()},
        members={"M": Member("M", ("A", "B"), "S", **(member or {}))},
        supports=supports or {"A": FORK, "B": FORK},
    )
    load_set = LoadSet("U", Combination("U", {}), envelope=envelope)
    values = np.array([N + 0 * x, Vy, Vz, 0 * x, My, Mz])[:, None]
    forces = StationForces((load_set,), ("M",), np.array([0, len(x)]), x, values)
    return Job(structure, forces, Preferences(**(prefer or {})), {"M": Overwrites(**overwrites)})


class Checked:
    """A member's result, with its parameters as attributes and its ratios by key."""

    def __init__(self, **arguments):
        self.result = design(job(**arguments)).members["M"]

    def __getattr__(self, name):
        return self.result.parameters[name].value

    def __getitem__(self, check):
        return self.result.ratios[check].value
