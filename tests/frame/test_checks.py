import math
from dataclasses import replace

import pytest

from frame.checks.faults import check_structure
from frame.errors import InputError
from frame.loads import LoadCase, NodeLoad
from frame.materials import GRADES
from frame.model import Diaphragm
from frame.sections.shapes import build_section
from tests.combos.skeleton import skeleton

NODES = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (5, 0, 3), "D": (5, 0, 0)}
PORTAL = ["AB", "BC", "CD"]


def portal(nodes=None, members=(), supports="AD", **changes):
    return skeleton(NODES | (nodes or {}), [*PORTAL, *members], supports, **changes)


def of_channels(scale=1.0, **material):
    sizes = {key: value * scale for key, value in {"h": 200, "b": 65, "c": 25, "t": 2, "r": 3}.items()}
    return replace(
        portal(), sections={"light": build_section("light", "C", replace(GRADES["S355"], **material), sizes)}
    )


def test_sound_models_have_no_findings():
    assert check_structure(of_channels()) == ()
    assert check_structure(skeleton({}, [])) == ()
    assert check_structure(portal({"E": (2, 0, 3), "F": (2, 0, 2)}, ["EF"])) == ()  # E lies on BC


@pytest.mark.parametrize(
    ("structure", "finding"),
    [
        (
            portal({"E": (5, 0, 3.0004), "F": (8, 0, 3)}, ["EF"]),
            "Coincident nodes are not joined to each other: C and E",
        ),
        (portal({"E": (9, 9, 9)}), "Loose nodes belong to no member and play no part: E"),
        (portal({}, ["CB"]), "share the load between them: BC and CB"),
        (portal({"E": (2, 0, 3)}, ["BE"]), "share the load between them: BC and BE"),
        (
            portal({"E": (0, 4, 0), "F": (5, 4, 0)}, ["EF"], "ADEF"),
            "2 disconnected parts. Not joined to the largest: EF",
        ),
        (portal({"E": (0, 4, 0), "F": (5, 4, 0)}, ["EF"]), "No support holds these members: EF"),
        (portal({"E": (300, 0, 3)}, ["CE"]), "longer than 100 m: CE"),
        (skeleton({"A": (0, 0, 0), "B": (0.006, 0, 0)}, ["AB"]), '"AB", is 6 mm long'),
        (portal({f"n{k}": (k, 7, 0) for k in range(14)}), "n9 and 4 more"),
    ],
)
def test_oddities_are_warnings_by_name(structure, finding):
    assert finding in " ".join(check_structure(structure))


@pytest.mark.parametrize(
    ("keys", "finding"), [({"scale": 0.1}, "wall of 0.2 mm"), ({"E": 210}, "E = 210 MPa"), ({"density": 7.85}, "7.85")]
)
def test_doubtful_units_are_warnings(keys, finding):
    assert finding in " ".join(check_structure(of_channels(**keys)))


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        (portal({"E": NODES["C"]}, ["CE", "BB"]), r"(?s)members.CE: zero length.*members.BB: zero length"),
        (portal({"E": (6005, 0, 3)}, ["CE"]), "members.CE: it is 6,000 m long"),
        (portal(BC={"offset_i": 3000, "offset_j": 2000}), "members.BC: its end offsets"),
        (portal({}, ["CX"]), 'members.CX.nodes: there is no node "X"'),
        (portal(BC={"section": "lite"}), 'Did you mean "light"'),
        (portal({"C": (math.nan, 0, 0)}), "nodes.C"),
    ],
)
def test_what_cannot_be_solved_is_an_error(structure, message):
    with pytest.raises(InputError, match=message):
        check_structure(structure)


@pytest.mark.parametrize(("keys", "message"), [({"scale": 0.001}, "wall is 0.002 mm"), ({"fy": 355e3}, "S355.fy")])
def test_impossible_units_are_errors(keys, message):
    with pytest.raises(InputError, match=message):
        check_structure(of_channels(**keys))


def test_a_load_on_a_loose_node_is_an_error_unless_a_diaphragm_carries_it():
    structure = portal({"E": (2, 2, 3)})
    cases = {"wind": LoadCase("wind", "wind", (NodeLoad("E", (1, 0, 0, 0, 0, 0)),))}
    with pytest.raises(InputError, match=r'wind.loads: node "E" is loaded but loose'):
        check_structure(structure, cases)
    assert check_structure(replace(structure, diaphragms={"floor": Diaphragm(("B", "C", "E"))}), cases) == ()
