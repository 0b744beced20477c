"""Expected values are closed forms: tributary widths, the lever rule, and a polygon's area and centroid."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frame.area_loads.panels import AreaLoad, Panels
from frame.errors import InputError
from frame.loads import LineLoad, NodeLoad
from tests.combos.skeleton import skeleton

FLAT = {"A": (0, 0, 0), "B": (6, 0, 0), "C": (6, 4, 0), "D": (0, 4, 0)}
RING = ["AB", "BC", "CD", "DA"]
Q = -0.002  # 2 kN/m2 down


def carry(structure, corners="ABCD", **keys):
    return Panels(structure).carry(AreaLoad(list(corners), Q, **keys))


def on(loads, member):
    return np.array([(each.start, each.end, *each.w) for each in loads if each.member == member])


def resultant(structure, loads):
    """Force, and moment about the origin, by Simpson's rule."""
    force, moment = np.zeros(3), np.zeros(3)
    for load in loads:
        if isinstance(load, NodeLoad):
            parts = [(np.array(structure.nodes[load.node]), np.array(load.values[:3]))]
        else:
            a, b = (np.array(structure.nodes[node]) for node in structure.members[load.member].nodes)
            unit = np.eye(3)["XYZ".index(load.direction)] * math.dist(a, b) * (load.end - load.start) / 6
            places = (load.start, (load.start + load.end) / 2, load.end)
            parts = [
                (a + t * (b - a), w * unit)
                for t, w in zip(places, (load.w[0], 2 * sum(load.w), load.w[1]), strict=True)
            ]
        for point, push in parts:
            force, moment = force + push, moment + np.cross(point, push)
    return force, moment


def assert_conserved(structure, loads, corners, pressure=(0, 0, Q), rel=1e-7):
    first, *rest = (np.array(structure.nodes[corner]) for corner in corners)
    fans = [(np.cross(b - first, c - first) / 2, (first + b + c) / 3) for b, c in pairwise(rest)]
    normal = sum(area for area, _ in fans)
    area = np.linalg.norm(normal)
    centroid = sum(each @ normal / area * middle for each, middle in fans) / area
    force, moment = resultant(structure, loads)
    expected = area * np.array(pressure)
    assert force == pytest.approx(expected, abs=1e-9 * np.linalg.norm(expected))
    assert moment == pytest.approx(np.cross(centroid, expected), abs=rel * np.linalg.norm(expected) * math.sqrt(area))


def test_one_way_gives_each_edge_half_the_span():
    assert set(carry(skeleton(FLAT, RING), span="Y")) == {LineLoad(m, "Z", (-4.0, -4.0)) for m in ("AB", "CD")}


def test_two_ways_gives_triangles_and_trapezoids():
    loads = carry(skeleton(FLAT, RING))
    assert on(loads, "BC") == pytest.approx(np.array([(0, 0.5, 0, -4), (0.5, 1, -4, 0)]))
    assert on(loads, "AB") == pytest.approx(np.array([(0, 1 / 3, 0, -4), (1 / 3, 2 / 3, -4, -4), (2 / 3, 1, -4, 0)]))


def test_joists_take_their_widths_whether_split_reversed_or_longer_than_the_panel():
    nodes = FLAT | {"E": (0, 1, 0), "F": (6, 1, 0), "G": (2, 0, 0), "H": (12, 4, 0)}
    loads = carry(skeleton(nodes, ["AG", "BG", "FE", "DH", "BC", "DA"]), span="Y")
    expected = {"AG": (0, 1, -1, -1), "BG": (0, 1, -1, -1), "FE": (0, 1, -4, -4), "DH": (0, 0.5, -3, -3)}
    assert {each.member for each in loads} == set(expected)
    for member, row in expected.items():
        assert on(loads, member) == pytest.approx(np.array([row]))


def test_crossing_members_make_bays_of_their_own():
    nodes = FLAT | {"E": (3, 0, 0), "F": (3, 4, 0), "G": (0, 2, 0), "H": (6, 2, 0)}
    structure = skeleton(nodes, [*RING, "EF", "GH"])
    loads = carry(structure)
    peaks = [(0, 0.25, 0, -4), (0.25, 0.5, -4, 0), (0.5, 0.75, 0, -4), (0.75, 1, -4, 0)]
    assert on(loads, "EF") == pytest.approx(np.array(peaks))
    assert_conserved(structure, loads, "ABCD")


def test_an_overhang_follows_the_lever_rule():
    structure = skeleton(FLAT | {"E": (0, 3, 0), "F": (6, 3, 0)}, ["AB", "EF"])
    loads = carry(structure, span="Y")
    assert on(loads, "EF")[0, 2] == pytest.approx(-2 * 4 * 2 / 3)
    assert_conserved(structure, loads, "ABCD")


@pytest.mark.parametrize("span", [None, "Y", "Z"])
@pytest.mark.parametrize(
    ("keys", "pressure"),
    [
        ({}, (0, 0, 1)),
        ({"projected": True}, (0, 0, 0.8)),
        ({"direction": "Y", "projected": True}, (0, 0.6, 0)),
        ({"direction": "normal"}, (0, -0.6, 0.8)),
    ],
)
def test_directions_on_a_slope(span, keys, pressure):
    structure = skeleton(FLAT | {"C": (6, 4, 3), "D": (0, 4, 3)}, RING)
    assert_conserved(structure, carry(structure, span=span, **keys), "ABCD", Q * np.array(pressure))


def test_the_normal_follows_the_order_of_the_corners():
    structure = skeleton(FLAT, RING)
    assert resultant(structure, carry(structure, "DCBA", direction="normal"))[0] == pytest.approx((0, 0, 48_000))


def test_bracing_carries_nothing_unless_named():
    structure = skeleton(FLAT, [*RING, "AC"], AC={"type": "tie"})
    assert "AC" not in {each.member for each in carry(structure)}
    assert "AC" in {each.member for each in carry(structure, members=[*RING, "AC"])}


def test_a_doubled_member_does_not_double_the_load():
    structure = skeleton(FLAT, [*RING, "BA"])
    for span in (None, "Y"):
        assert_conserved(structure, carry(structure, span=span), "ABCD")


def test_an_l_shaped_floor():
    nodes = FLAT | {"C": (6, 2, 0), "D": (3, 2, 0), "E": (3, 5, 0), "F": (0, 5, 0), "G": (0, 2, 0)}
    edges = ["AB", "BC", "CD", "DE", "EF", "FA"]
    for members, span in ((edges, "X"), (edges, (1, 1, 0)), ([*edges, "DG"], None)):
        structure = skeleton(nodes, members)
        assert_conserved(structure, carry(structure, "ABCDEF", span=span), "ABCDEF")
    with pytest.raises(InputError, match="not convex"):
        carry(skeleton(nodes, edges), "ABCDEF")


@pytest.mark.parametrize("span", [None, "Y"])
def test_a_free_edge_can_load_its_corners(span):
    structure = skeleton(FLAT, RING[1:])
    loads = carry(structure, span=span, to_corners=True)
    assert {each.node for each in loads if isinstance(each, NodeLoad)} == {"A", "B"}
    assert_conserved(structure, loads, "ABCD")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_any_convex_panel_keeps_its_load_and_centroid(seed, two_ways, rounded):
    random = np.random.default_rng(seed)
    count = int(random.integers(3, 7))
    turns = (np.arange(count) + random.uniform(-0.3, 0.3, count)) * 2 * np.pi / count
    flat = np.stack([5 * np.cos(turns), 3 * np.sin(turns), 0 * turns], axis=1)
    flat = np.vstack([flat, 0.6 * flat[0] + 0.4 * flat[1], 0.3 * flat[1] + 0.7 * flat[2]])
    tilt = np.linalg.qr(random.normal(size=(3, 3)))[0]
    corners = "ABCDEF"[:count]
    nodes = dict(zip(corners + "PQ", (flat @ tilt + 20).round(3 if rounded else 12), strict=True))
    structure = skeleton(nodes, [a + b for a, b in zip(corners, corners[1:] + "A", strict=True)] + ["PQ"])
    loads = carry(structure, corners, span=None if two_ways else tuple(tilt[0]))
    assert_conserved(structure, loads, corners, rel=1e-3)  # points within 2.5 mm of each other are merged


@pytest.mark.parametrize(
    ("nodes", "members", "keys", "message"),
    [
        ({}, RING[1:], {}, r"near \(3, 0, 0\) m, this edge of the panel has no member"),
        ({}, RING[1:], {"span": "Y"}, "no two members to span between"),
        ({"E": (0, 1, 0), "F": (6, 1, 0)}, ["AB", "EF"], {"span": "Y"}, "overhangs"),
        ({"E": (0, 0, 3)}, ["AE"], {}, "no member lies in the panel"),
        ({"C": (6, 4, 0.2)}, RING, {}, "50 mm off one plane"),
        ({}, RING, {"span": "Z"}, "span does not lie in the panel"),
        ({}, RING, {"corners": "ABDC"}, "in order round the panel"),
        ({"C": (3, 4, 0)}, RING, {"corners": "ABDC"}, "in order round the panel"),
        ({}, RING, {"corners": "AB"}, "three corners"),
        ({}, RING, {"corners": "ABCX"}, 'no node "X"'),
        ({}, RING, {"direction": "normal", "projected": True}, "cannot be projected"),
        ({"E": (2, 2, 0), "F": (4, 2, 0), "G": (3, 3, 0)}, [*RING, "EF", "FG", "GE"], {}, "cannot take the whole load"),
    ],
)
def test_a_load_that_cannot_be_carried_is_refused(nodes, members, keys, message):
    with pytest.raises(InputError, match=message):
        carry(skeleton(FLAT | nodes, members), **keys)


def test_one_panel_serves_many_loads():
    panels, load = Panels(skeleton(FLAT, RING)), AreaLoad("ABCD", Q, span="Y")
    assert [panels.carry(each)[0].w[0] for each in (load, replace(load, q=1e-3), replace(load, span="X"))] == [
        -4,
        2,
        -6,
    ]


PURLINS = {f"{end}{k}": (1.5 * k, y, 0) for k in range(4) for end, y in (("a", 0), ("b", 4))}


def zone(left, right):
    return [(1000 * x, y, 0) for x, y in ((left, 0), (right, 0), (right, 4000), (left, 4000))]


def on_purlins(zones, sheeting=()):
    structure = skeleton(PURLINS, [f"a{k}-b{k}" for k in range(4)])
    panels = Panels(structure, sheeting)
    loads = [each for limits in zones for each in panels.carry(AreaLoad(zone(*limits), 1e-3, span="X"))]
    return [sum(each.w[0] for each in loads if each.member == name) for name in structure.members]


@pytest.mark.parametrize(
    ("limits", "widths"),
    [
        ((1.8, 2.4), [0, 0.36, 0.24, 0]),
        ((1.2, 2.4), [0.03, 0.27 + 0.63, 0.27, 0]),
        ((0, 2.7), [0.75, 0.75 + 0.72, 0.48, 0]),
    ],
)
def test_a_zone_spans_on_to_the_members_beyond_it(limits, widths):
    assert on_purlins([limits]) == pytest.approx(widths)


@pytest.mark.parametrize("cut", [0.3, 1.26, 1.6, 2.2, 4.4])
def test_the_zones_of_a_roof_add_up_to_the_whole(cut):
    assert on_purlins([(0, cut), (cut, 4.5)], [zone(0, 4.5)]) == pytest.approx([0.75, 1.5, 1.5, 0.75])


def test_a_short_overhang_stays_one_where_no_panel_shows_the_sheeting_to_run_on():
    assert on_purlins([(0, 2.1)]) == pytest.approx([0.75 - 0.12, 0.75 + 0.6 + 0.12, 0, 0])


def test_a_skew_zone_keeps_its_total_and_centroid():
    corners = {"P": (0.2, 0.5, 0), "Q": (1.1, 0.5, 0), "R": (3.9, 3, 0), "S": (2.4, 3.5, 0)}
    structure = skeleton(PURLINS | corners, [f"a{k}-b{k}" for k in range(4)])
    loads = Panels(structure, [zone(0, 4.5)]).carry(AreaLoad(list(corners), Q, span="X"))
    assert_conserved(structure, loads, corners)


def test_a_long_overhang_beside_another_member_is_not_guessed():
    nodes = PURLINS | {"a2": (3.6, 0, 0), "b2": (3.6, 4, 0)}
    with pytest.raises(InputError, match="either overhang its last member or span on"):
        Panels(skeleton(nodes, [f"a{k}-b{k}" for k in range(3)])).carry(AreaLoad(zone(0, 2.5), Q, span="X"))
