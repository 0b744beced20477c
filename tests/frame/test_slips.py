"""Which geometries are slips. Gaps are closed forms."""

from dataclasses import replace

import pytest

from frame.checks.near_misses import near_misses
from frame.checks.slips import structure_slips
from frame.geometry import nodes_along
from frame.model import RIGID, Bracing
from tests.combos.skeleton import skeleton

BEAM = {"A": (0, 0, 0), "B": (6, 0, 0)}


def misses(nodes, members, supports=""):
    structure = replace(skeleton(BEAM | nodes, ["AB", *members]), supports=dict.fromkeys(supports, RIGID))
    return [(m.node, m.other or m.member, round(m.gap, 6)) for m in near_misses(structure, nodes_along(structure))]


@pytest.mark.parametrize(
    ("nodes", "members", "supports", "found"),
    [
        ({"C": (3, 0, -0.004), "D": (3, 0, -3)}, ["CD"], "", [("C", "AB", 4)]),
        ({"C": (3, 0.03, 0.03), "D": (3, 3, 0)}, ["CD"], "", [("C", "AB", 42.426407)]),
        ({"C": (6.01, 0, 0), "D": (9, 0, 0)}, ["CD"], "", [("B", "C", 10)]),
        ({"C": (6, 0, 0), "D": (9, 0, 0)}, ["CD"], "", [("B", "C", 0)]),
        ({"C": (3, 0, 0.002)}, [], "C", [("C", "AB", 2)]),
        ({"C": (3, 0, -0.02), "D": (2, 0, -1), "E": (4, 0, -1)}, ["CD", "CE", "AD", "EB"], "", [("C", "AB", 20)]),
        ({"C": (0.3, 0, -0.04), "D": (0, 0, -0.3)}, ["AD", "DC"], "", [("C", "AB", 40)]),
    ],
    ids=["post", "skew", "ends", "coincident", "support", "two diagonals", "short knee"],
)
def test_a_near_miss(nodes, members, supports, found):
    assert misses(nodes, members, supports) == found


@pytest.mark.parametrize(
    ("nodes", "members", "supports"),
    [
        ({"C": (6, 0, 0.002), "D": (9, 0, 0.002)}, ["BC", "CD"], ""),
        ({"C": (3, 0, 0), "D": (3, 0, 0.025), "E": (3, 3, 0.025)}, ["CD", "DE"], ""),
        ({"C": (0.4, 0, 0.035), "D": (3, 0, 0.26)}, ["AC", "CD"], ""),
        ({"C": (6.02, 0, 0), "D": (9, 0, 0)}, ["CD"], "BC"),
        ({"C": (3, 0, 0.06), "D": (3, 3, 0.06)}, ["CD"], ""),
        ({"C": (3, 0, 0.01)}, [], ""),
    ],
    ids=["step", "stool", "heel", "two bearings", "clear", "loose node"],
)
def test_no_near_miss(nodes, members, supports):
    assert not misses(nodes, members, supports)


def test_a_slip_bars_only_the_parts_that_it_touches():
    nodes = BEAM | {"C": (3, 0, -0.004), "D": (3, 0, -3), "E": (0, 5, 0), "F": (6, 5, 0)}
    [slip] = structure_slips(skeleton(nodes, ["AB", "CD", "EF"]), {})
    assert slip.members == {"AB", "CD"}


@pytest.mark.parametrize(
    ("top", "barred"),
    [((0.005, 0), {"AC"}), ((0, 0.1), {"AB", "AC"}), ((-0.1, 0), None), ((0.003, 0), None), ((0.5, 0), None)],
)
def test_a_leaning_post_bars_its_frame_if_its_stiffness_turns(top, barred):
    found = structure_slips(skeleton(BEAM | {"C": (*top, 4)}, ["AB", "AC"]), {})
    assert [slip.members for slip in found] == ([barred] if barred else [])


@pytest.mark.parametrize(("spacing", "idle"), [(6000, ""), (9000, "BD"), (600e3, "AB, BC, BD")])
def test_a_brace_spacing_is_held_against_the_members_in_line(spacing, idle):
    structure = skeleton(BEAM | {"C": (10, 0, 0), "D": (6, 6, 0)}, ["AB", "BC", "BD"])
    members = {name: replace(m, bracing=(Bracing("top", spacing=spacing),)) for name, m in structure.members.items()}
    found = structure_slips(replace(structure, members=members), {})
    assert [slip.text.split(": ")[1].split(".")[0] for slip in found] == ([idle] if idle else [])
