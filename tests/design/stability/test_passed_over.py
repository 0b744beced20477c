"""Frames in which a member fails only under U1, which is neither its most used load set nor that of the lowest mode."""

import math

import pytest

from design.stability.solving import load_sets, search, solver
from tests.design.stability.frames import FIRST_ORDER, FORKS, SECTIONS, checked, frame

CLEATED = {"bearings": [{"cleated": True}]}
HELD = CLEATED | {"bracing": [{"flange": "both", "from": 0, "to": 1}]}
TRUSS, BOX = {"type": "truss"}, {"section": "box"}
SECOND_ORDER, BY_FRAME = FIRST_ORDER | {"order": "second"}, {"stability": "frame"}


def loaded(document, cases, U0, U1):
    return document | {
        "cases": {name: {"type": "other", "loads": loads} for name, loads in cases.items()},
        "combinations": {"U0": {"factors": U0}, "U1": {"factors": U1}},
    }


def along(member, w=1, direction="gravity"):
    return [{"member": member, "direction": direction, "w": w}]


def on_a_soft_prop():
    """AB and BE can buckle only in their plane."""
    nodes = {"A": [0, 0, 0], "B": [3000, 0, 0], "E": [6000, 0, 0], "C": [0, 2000, 0], "D": [5000, 2000, 0]}
    supports = {"A": FORKS["A"], "B": ["uy"], "E": FORKS["B"], "C": FORKS["A"], "D": FORKS["B"]}
    document = frame(nodes, {"AB": HELD, "BE": HELD | TRUSS, "CD": {}}, supports, [], "C", springs={"B": {"uz": 9}})
    cases = {"P": [{"node": "E", "Fx": -4000}], "M": along(["AB", "BE"], 4), "Q": along("CD", 0.3)}
    return loaded(document, cases, {"Q": 1, "M": 1.2}, {"P": 1, "M": 1}) | {"overwrites": {"AB": {"limit": 0.6}}}


def by_two_modes_together():
    """A low lateral mode leaves AB too little for a high one in its plane."""
    nodes = {"A": [0, 0, 0], "B": [3000, 0, 0], "E": [6000, 0, 0]}
    supports = {"A": FORKS["A"], "B": ["uy", "rx"], "E": FORKS["B"]}
    document = frame(nodes, {"AB": CLEATED, "BE": CLEATED | TRUSS}, supports, [], "2C", springs={"B": {"uz": 10}})
    cases = {"P": [{"node": "E", "Fx": -1000}], "M": along("AB"), "Q": along("BE")}
    return loaded(document, cases, {"Q": 11.75, "M": 11.6}, {"P": 1, "M": 11.3, "Q": 1})


def beside_a_member_in_tension():
    """BE needs a high factor, at which its tension would hold the prop."""
    nodes = {"A": [0, 0, 0], "B": [3000, 0, 0], "E": [5300, -1900, 0], "C": [0, 2000, 0], "D": [5000, 2000, 0]}
    supports = {"A": FORKS["A"], "B": ["uy"], "E": FORKS["B"], "C": FORKS["A"], "D": FORKS["B"]}
    members = {"AB": HELD, "BE": HELD | TRUSS, "CD": CLEATED}
    document = frame(nodes, members, supports, [], "2C", preferences=BY_FRAME, springs={"B": {"uz": 1.5}})
    pushes = [{"node": "B", "Fx": -6000}, {"node": "E", "Fx": 2000}]
    cases = {"P": pushes, "M": along("AB"), "Q": along("BE"), "R": along("CD", 1.9)}
    return loaded(document, cases, {"Q": 2, "M": 19, "R": 1}, {"P": 1, "M": 18, "Q": 1.99})


def _with_a_leaning_post(foot, held_at_head, post, leaning):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3000], "F": [*foot, 0], "G": [*foot, 3000]}
    nodes |= {"C": [3000, 3000, 0], "D": [8000, 3000, 0]}
    supports = {"A": "fixed", "F": "pinned", "G": [held_at_head], "C": FORKS["A"], "D": FORKS["B"]}
    members = {"AB": BOX | post, "FG": BOX | TRUSS | leaning, "BG": BOX | TRUSS | CLEATED, "CD": CLEATED}
    return frame(nodes, members, supports, [], "I", SECOND_ORDER, BY_FRAME)


_ON_THE_POSTS = {
    "P": [{"node": "B", "Fz": -1000}],
    "L": [{"node": "G", "Fz": -1000}],
    "H": [{"node": "B", "Fx": 1000}],
    "Q": along("CD", 1.7),
}


def under_a_post_that_is_not_checked():
    document = _with_a_leaning_post([0, 2000], "ux", CLEATED, {})
    document |= {"overwrites": {name: {"design": False} for name in ("FG", "BG")}}
    return loaded(document, _ON_THE_POSTS, {"Q": 1, "H": 4.3}, {"P": 4, "L": 14, "H": 2.9})


def under_a_post_that_is_turned():
    """It leans about its weak axis, in the plane of AB."""
    cases = _ON_THE_POSTS | {"S": along("BG", 2), "V": along("FG", 1, "Y")}
    document = _with_a_leaning_post([2000, 0], "uy", HELD, {"angle": 90})
    return loaded(document, cases, {"Q": 1, "H": 3.35, "V": 9.3, "S": 1}, {"P": 2.5, "L": 12, "H": 2.8})


@pytest.mark.parametrize(
    "document",
    [
        on_a_soft_prop,
        by_two_modes_together,
        beside_a_member_in_tension,
        under_a_post_that_is_not_checked,
        under_a_post_that_is_turned,
    ],
)
def test_it_fails_at_every_size(document, monkeypatch):
    for small, large, crowded in ((math.inf, math.inf, math.inf), (0, math.inf, math.inf), (0, 0, 0)):
        monkeypatch.setattr(search, "SMALL", small)
        monkeypatch.setattr(search, "LARGE", large)
        monkeypatch.setattr(solver, "_CROWDED", crowded)
        member = checked(document()).design.members["AB"]
        assert (member.status, member.check, member.frame.load_set.name) == ("fail", "frame_buckling", "U1")


@pytest.mark.parametrize("document", [on_a_soft_prop, under_a_post_that_is_turned])
def test_the_proof_of_a_pass_finds_what_the_screening_would_miss(document, monkeypatch):
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search.ModeSearch, "_most_used", lambda _: [0])
    for name in ("_needs_test", "_pass_test"):
        monkeypatch.setattr(search.ModeSearch, name, search.ModeSearch._lowest_test)
    member = checked(document()).design.members["AB"]
    assert (member.status, member.frame.load_set.name) == ("fail", "U1")


def test_a_ratio_far_from_its_limit_has_a_low_mode_in_the_plane(monkeypatch):
    document = on_a_soft_prop() | {"overwrites": {"AB": {"limit": 5}}}
    whole = checked(document).design.members["AB"]
    assert whole.frame.in_plane.shape.factor == pytest.approx(9 * 3000 / 2 / 4000, rel=0.005)  # k L / 2, over N
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search, "LARGE", 0)
    assert checked(document).design.members["AB"].buckling == pytest.approx(whole.buckling, rel=0.005)


def test_a_low_mode_in_the_plane_leaves_too_little_for_a_high_lateral_one(monkeypatch):
    """The beam EF holds a frame that sways at 1.5, and twists at 16. In a long building many modes lie between them."""
    nodes = {name: [x, 0, 3000 * (name > "C")] for name, x in zip("ABCDEF", [0, 3000, 6000] * 2, strict=True)}
    braced = CLEATED | {"bracing": [{"flange": "both", "at": [0, 1 / 3, 2 / 3, 1]}]}
    post = braced | TRUSS | {"section": "I"}
    members = {"AD": braced | {"section": "deep"}, "BE": post, "CF": post, "DE": braced, "EF": braced}
    loads = [*along("DE", 6.9), *along("EF", 26.8), {"node": "D", "Fx": 500}]
    loads += [{"node": "E", "Fz": -143e3}, {"node": "F", "Fz": -169e3}]
    document = frame(
        nodes, members, dict.fromkeys("ABC", "pinned"), loads, "2C", FIRST_ORDER | {"plane": "XZ"}, BY_FRAME
    )
    document["sections"] = SECTIONS | {"deep": SECTIONS["I"] | {"h": 400}}
    true = checked(document).design.members["EF"]
    assert true.status == "fail"
    for module, name, value in ((search, "SMALL", 0), (search, "LARGE", 0), (load_sets, "_MOST_AT_ONCE", 1)):
        monkeypatch.setattr(module, name, value)
    assert checked(document).design.members["EF"].buckling == pytest.approx(true.buckling, rel=0.005)
