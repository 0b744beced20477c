"""Which joints hold a member. Each expected length follows from the frame's geometry."""

import math
from dataclasses import replace

import pytest

from frame.model import Diaphragm
from tests.design.restraints.frames import (
    FIXED,
    INF,
    IZ,
    PINNED,
    PINS,
    ROLLER,
    E,
    beam,
    cells,
    frame,
    grid,
    layout,
    lengths,
    portal,
)

SPAN = {"A": (0, 0, 0), "M": (3, 0, 0), "B": (6, 0, 0)}
ENDS = {"A": PINNED, "B": ROLLER}
TIE, TRUSS = {"type": "tie"}, {"type": "truss"}


def with_side_members(nodes, members, supports=(), **more):
    return frame(SPAN | nodes, {"A B": {}, **members}, ENDS | dict.fromkeys(supports, PINNED), **more)


def all_lengths(structure, member="A B"):
    return [lengths(structure, member, which) for which in ("y", "z", "top")]


def test_a_split_reversed_and_rolled_run_keeps_its_length():
    nodes = SPAN | {"N": (4, 0, 0)}
    structure = frame(nodes, {"B N": {}, "A M": {"angle": 90}, "N M": {"angle": 180}}, ENDS)
    assert len(layout(structure).runs) == 1
    for name in structure.members:
        assert all_lengths(structure, name) == [[6], [6], [6]]


def test_a_support_holds_only_its_own_directions():
    structure = frame(SPAN, ["A B"], ENDS | {"M": (0, 0, INF, 0, 0, 0)})
    assert all_lengths(structure) == [[3, 3], [6], [6]]


def test_a_rigidly_joined_beam_to_a_support_holds_sideways_and_against_twist():
    assert all_lengths(with_side_members({"S": (3, 2, 0)}, {"M S": {}}, "S")) == [[6], [3, 3], [3, 3]]


@pytest.mark.parametrize("joint", [TRUSS, PINS])
def test_a_pinned_member_on_the_centre_line_does_not_stop_twist(joint):
    assert all_lengths(with_side_members({"S": (3, 2, 0)}, {"M S": joint}, "S")) == [[6], [3, 3], [6]]


@pytest.mark.parametrize(
    "members",
    [["M S"], ["M S", "S T"], ["M S", "S T", "T M"], ["M S", "S U", "U N", "M U"]],
    ids=["stub", "chain", "triangle", "frame on two joints"],
)
def test_what_hangs_from_a_member_cannot_hold_it(members):
    nodes = {"S": (3, 1, 0), "T": (3, 1, -1), "U": (4, 1, 0), "N": (4, 0, 0)}
    assert all_lengths(with_side_members(nodes, {name: {} for name in members})) == [[6], [6], [6]]


def test_a_strut_that_slides_does_not_hold():
    sliding = {"fixity_j": (0, INF, INF, INF, 0, 0)}
    assert lengths(with_side_members({"S": (3, 2, 0)}, {"M S": sliding}, "S"), "A B", "z") == [6]


def test_a_lone_tie_holds_one_way_and_a_pair_holds_both():
    nodes = {"S": (3, 2, 0), "T": (3, -2, 0)}
    assert lengths(with_side_members(nodes, {"M S": TIE}, "ST"), "A B", "z") == [6]
    assert lengths(with_side_members(nodes, {"M S": TIE, "M T": TIE}, "ST"), "A B", "z") == [3, 3]
    assert lengths(with_side_members(nodes, {"S T": TIE}, "ST"), "A B", "z") == [3, 3]


@pytest.mark.parametrize("joint", [{}, PINS])
def test_parallel_members_do_not_hold_each_other(joint):
    nodes = {"C": (0, 2, 0), "N": (3, 2, 0), "D": (6, 2, 0)}
    structure = with_side_members(nodes, {"C D": {}, "M N": joint}, "CD")
    assert all_lengths(structure) == [[6], [6], [6]]
    assert "do not shorten Lz" in layout(structure).members["A B"].warnings[0]


def test_plan_bracing_in_the_next_bay_holds_through_the_purlin():
    nodes = {"C": (0, 2, 0), "N": (3, 2, 0), "D": (6, 2, 0), "E": (0, 4, 0), "O": (3, 4, 0), "F": (6, 4, 0)}
    ties = dict.fromkeys(("C O", "E N", "D O", "F N"), TIE)
    structure = with_side_members(nodes, {"C D": {}, "E F": {}, "M O": {}, **ties}, "CDEF")
    assert lengths(structure, "A B", "z") == [3, 3]


def test_one_braced_panel_that_reaches_no_support_holds_nothing():
    nodes = {"C": (0, 2, 0), "D": (6, 2, 0), "P": (2, 0, 0), "Q": (4, 0, 0), "R": (2, 2, 0), "S": (4, 2, 0)}
    panel = dict.fromkeys(("P R", "Q S", "P S", "Q R"), TRUSS)
    assert lengths(with_side_members(nodes, {"C D": {}, **panel}, "CD"), "A B", "z") == [6]


def warren(**supports):
    nodes = {f"L{i}": (2 * i, 0, 0) for i in range(5)} | {f"U{i}": (2 * i + 1, 0, 1) for i in range(4)}
    webs = {f"L{i + k} U{i}": TRUSS for i in range(4) for k in (0, 1)}
    return nodes, {"L0 L4": {}, "U0 U3": {}, **webs}, supports


def test_truss_webs_hold_a_chord_in_their_plane_only():
    structure = frame(*warren(L0=PINNED, L4=ROLLER))
    assert all_lengths(structure, "L0 L4") == [[2] * 4, [8], [8]]
    assert lengths(structure, "U0 U3", "y") == [2] * 3
    assert lengths(structure, "U0 U3", "z") == [round(6 + 2 * math.sqrt(2), 3)]


def test_a_truss_that_rests_on_beams_still_holds_its_chords():
    nodes, members, supports = warren(**dict.fromkeys("ABCD", PINNED))
    nodes |= {"A": (0, -2, 0), "B": (0, 2, 0), "C": (8, -2, 0), "D": (8, 2, 0)}
    assert lengths(frame(nodes, members | {"A B": {}, "C D": {}}, supports), "U0 U3", "y") == [2] * 3


def test_a_secondary_beam_does_not_shorten_the_main_beam():
    structure = with_side_members({"S": (3, 3, 0), "T": (3, -3, 0)}, {"S T": {}}, "ST")
    assert lengths(structure, "A B", "y") == [6]


def test_stiff_rafters_carry_a_continuous_purlin():
    nodes = {f"{side}{i}": (4 * i, y, 0) for i in range(4) for side, y in (("A", -3), ("P", 0), ("B", 3))}
    rafters = {f"A{i} B{i}": {"section": "heavy"} for i in range(4)}
    structure = frame(nodes, {"P0 P3": {}, **rafters}, {name: PINNED for name in nodes if name[0] != "P"})
    assert all_lengths(structure, "P0 P3") == [[4] * 3] * 3
    assert lengths(structure, "A1 B1", "y") == [6]


def test_a_spring_braces_only_from_the_full_bracing_stiffness():
    # Timoshenko and Gere, Theory of Elastic Stability: a spring at mid-span forces two half-waves from 16 pi² EI / L³.
    full = 16 * math.pi**2 * E * IZ / 6000**3
    found = [lengths(frame(SPAN, ["A B"], ENDS | {"M": (0, k * full, 0, 0, 0, 0)}), "A B", "z") for k in (0.9, 2)]
    assert found == [[6], [3, 3]]


def test_a_soft_spring_at_an_end_lets_the_member_tip_over():
    # A rigid bar on a spring buckles at P = k L.
    (cell,) = cells(beam(supports={"A": PINNED, "B": (0, 0.5, INF, 0, 0, 0)}), "A B")
    assert math.pi**2 * E * IZ / (cell.K2z.value * cell.z.length) ** 2 == pytest.approx(0.5 * 6000)


def test_a_diaphragm_holds_in_its_plane():
    structure = with_side_members({}, {}, diaphragms={"floor": Diaphragm(("A", "M"))})
    assert all_lengths(structure)[:2] == [[6], [3, 3]]


def test_a_column_with_a_beam_one_way_is_held_that_way_only():
    nodes = {"A": (0, 0, 0), "M": (0, 0, 3), "B": (0, 0, 6), "S": (4, 0, 3)}
    structure = frame(nodes, ["A B", "M S"], {"A": PINNED, "B": (INF, INF, 0, 0, 0, 0), "S": PINNED})
    assert all_lengths(structure) == [[3, 3], [6], [6]]


def test_every_joint_of_a_moment_frame_holds():
    structure = grid(2, 2, 2)
    for name, own in layout(structure).members.items():
        (cell,) = own.cells
        assert {span.length for span in cell[2:6]} == {structure.lengths[name]}


def test_an_apex_holds_its_rafters_in_their_plane_only():
    structure, rafter = portal(FIXED, rise=3, plane=None), 5
    assert all_lengths(structure, "B C") == [[rafter], [2 * rafter], [2 * rafter]]
    assert not any(span.free_start or span.free_end for span in cells(structure, "B C")[0][2:6])


def test_a_slight_camber_is_no_restraint():
    structure = frame(SPAN | {"M": (3, 0, 0.06)}, ["A M", "M B"], {"A": PINNED, "B": PINNED}, "XZ")
    assert lengths(structure, "A M", "y") == [6.001]


def test_a_plane_portal_is_held_sideways_at_its_knees_and_not_at_its_apex():
    structure = portal(rise=3)
    assert (all_lengths(structure), all_lengths(structure, "B C")) == ([[4]] * 3, [[5], [10], [10]])


def test_a_plane_truss_is_held_sideways_at_its_supports_only():
    structure = replace(frame(*warren(L0=PINNED, L4=ROLLER)), settings=portal().settings)
    whole = round(6 + 2 * math.sqrt(2), 3)
    assert all_lengths(structure, "U0 U3") == [[2] * 3, [whole], [whole]]
    assert lengths(structure, "L1 U0", "z") == [round(math.sqrt(2), 3)]
    assert "its plane" in layout(structure).members["U0 U3"].assumptions[-1]


def test_a_roller_holds_a_rolled_member_of_a_plane_frame():
    (cell,) = cells(beam(supports={"A": PINNED, "B": (0, 0, INF, 0, 0, 0)}, plane="XZ", angle=30), "A B")
    assert not any(span.free_end for span in cell[2:6])


def test_a_free_tip_in_a_plane_frame_is_free_out_of_the_plane_too():
    assert cells(beam(supports={"A": FIXED}, plane="XZ"), "A B") == cells(beam(supports={"A": FIXED}), "A B")


def test_a_second_order_analysis_covers_no_sway_out_of_its_plane():
    post = frame({"A": (0, 0, 0), "B": (0, 0, 3)}, ["A B"], {"A": FIXED}, "XZ")
    (cell,) = cells(post, "A B", second_order=True, imperfect=True)
    assert cell.K2y.value == 1 and cell.K2z.value > 2


def test_a_ring_of_kinks_is_cut_into_a_line():
    nodes = {f"N{k}": (3 * math.cos(k * math.pi / 8), 3 * math.sin(k * math.pi / 8), 0) for k in range(16)}
    found = layout(
        frame(nodes, [f"N{k} N{(k + 1) % 16}" for k in range(16)], dict.fromkeys(("N0", "N5", "N10"), PINNED))
    )
    assert [len(links) for links in found.straightened.runs] == [16]


def test_a_stub_does_not_hide_a_free_end():
    nodes = {"A": (0, 0, 0), "B": (2, 0, 0), "C": (2, 0, -0.3)}
    (cell,) = cells(frame(nodes, ["A B", "B C"], {"A": FIXED}), "A B")
    assert all(span.free_end for span in cell[2:6])
