"""Small frames in N and mm, checked through the public API."""

import math

import coldframe

E, G = 210_000, 210_000 / 2.6
STEEL = {"material": "S350GD", "coating": 0}
SECTIONS = {
    "I": {"shape": "I", "h": 200, "b": 100, "t": 4, **STEEL},
    "unequal I": {"shape": "I", "h": 200, "b": 120, "b2": 60, "t": 4, **STEEL},
    "C": {"shape": "C", "h": 200, "b": 65, "c": 20, "t": 2, "r": 3, **STEEL},
    "2C": {"shape": "2C", "h": 200, "b": 75, "c": 20, "t": 2, "r": 3, **STEEL},
    "Z": {"shape": "Z", "h": 200, "b": 65, "c": 20, "t": 2, "r": 3, **STEEL},
    "hat": {"shape": "hat", "h": 80, "b": 50, "c": 20, "t": 2, "r": 2, **STEEL},
    "angle": {"shape": "angle", "h": 80, "b": 50, "t": 4, "r": 4, **STEEL},
    "box": {"shape": "box", "h": 100, "b": 60, "t": 4, "r": 4, **STEEL},
    "blade": {"shape": "general", "A": 2000, "Iy": 6.7e8, "Iz": 16_667, "It": 66_667, "material": "S355"},
}
FORKS = {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]}
FIRST_ORDER = {"order": "first", "sway_imperfection": False, "shear_deformation": False}


def frame(nodes, members, supports, loads, section="I", analysis=FIRST_ORDER, preferences=(), **tables):
    """A member is named by its two one-letter nodes."""
    return {
        "format": 1,
        "units": {"length": "mm", "force": "N"},
        "analysis": analysis,
        "preferences": {"generate_combinations": False, **dict(preferences)},
        "sections": SECTIONS,
        "nodes": nodes,
        "supports": supports,
        "members": {name: {"nodes": list(name), "section": section} | keys for name, keys in members.items()},
        "cases": {"P": {"type": "other", "loads": loads}},
        "combinations": {"U": {"factors": {"P": 1}}},
    } | tables


def beam(section, L, loads, supports=FORKS, member=(), **options):
    return frame({"A": [0, 0, 0], "B": [L, 0, 0]}, {"AB": dict(member)}, supports, loads, section, **options)


def end_moments(M):
    """A uniform sagging moment."""
    return [{"node": "A", "My": M}, {"node": "B", "My": -M}]


def checked(document):
    return coldframe.check(coldframe.Project(**document))


def factor(document):
    return checked(document).to_dict()["alpha_cr_op"]


def by_frame(document, member=None):
    """The largest `frame_buckling`, or that of one member."""
    members = checked(document).to_dict()["members"]
    return max(each["ratios"].get("frame_buckling", 0) for name, each in members.items() if member in (None, name))


def gross(name):
    return coldframe.Project(sections=SECTIONS).structure.sections[name].gross


def euler(I, L):
    return math.pi**2 * E * I / L**2


def torsion(g, L):
    """G It + pi² E Iw / L²."""
    return G * g.It + euler(g.Iw, L)
