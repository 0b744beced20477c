"""How releases, offsets, ties, floors and supports enter the frame's buckling. Expected values are closed forms."""

import math

import pytest

from tests.design.stability.frames import (
    FIRST_ORDER,
    FORKS,
    E,
    G,
    beam,
    checked,
    end_moments,
    euler,
    factor,
    frame,
    gross,
    torsion,
)

L, P, M = 3000, 1000, 1e6
PLANE = FIRST_ORDER | {"plane": "XZ"}
TRUSS, TIE = {"type": "truss"}, {"type": "tie"}
LINE = {"A": [0, 0, 0], "C": [L / 2, 0, 0], "B": [L, 0, 0]}


def Mcr(name, length):
    return math.sqrt(euler(gross(name).Iz, length) * torsion(gross(name), length)) / M


def test_a_truss_member_buckles_between_forks():
    document = beam("C", L, [{"node": "B", "Fx": -P}], {"A": "pinned", "B": ["uy", "uz"]}, TRUSS)
    assert factor(document) == pytest.approx(factor(beam("C", L, [{"node": "B", "Fx": -P}])), rel=1e-4)


def test_pinned_supports_are_forks():
    assert factor(beam("I", L, end_moments(M), {"A": "pinned", "B": ["uy", "uz"]})) == pytest.approx(Mcr("I", L), 1e-3)


def test_a_sloping_member_with_rx_held_is_not_clamped():
    c, s = math.cos(0.2), math.sin(0.2)
    document = frame(
        {"A": [0, 0, 0], "B": [c * L, 0, s * L]}, {"AB": {}}, FORKS, [{"node": "B", "Fx": -c * P, "Fz": -s * P}], "box"
    )
    assert factor(document) < 2.3 * euler(gross("box").Iz, L) / P < euler(gross("box").Iz, L / 2) / P


def test_a_lateral_hinge_under_moment_is_no_fixed_end():
    clamped = {name: [*held, "rz"] for name, held in FORKS.items()}
    hinges = {"release_i": ["Mz"], "release_j": ["Mz"]}
    assert factor(beam("I", L, end_moments(M), clamped, hinges)) == pytest.approx(Mcr("I", L), rel=1e-3)


def test_an_end_spring():
    """A cantilever on a rotational spring k buckles where u tan u = k L / EI, with u = L sqrt(P / EI)."""
    EI, u = E * gross("box").Iz, 1.0
    document = beam("box", L, [{"node": "B", "Fx": -P}], {"A": "fixed"}, {"fixity_i": {"Mz": u * math.tan(u) * EI / L}})
    assert factor(document) == pytest.approx((u / L) ** 2 * EI / P, rel=1e-3)


def test_a_rigid_offset_shortens_a_cantilever():
    document = beam("box", L, [{"node": "B", "Fx": -P}], {"A": "fixed"}, {"offset_i": 1000, "rigid_factor": 1})
    assert factor(document) == pytest.approx(euler(gross("box").Iz, 2 * (L - 1000)) / P, rel=2e-3)


def test_an_eccentric_node_raises_its_load():
    def cantilever(load, member=()):
        return factor(beam("I", L, [load], {"A": "fixed"}, member))

    hung = cantilever({"node": "B", "Fz": -P}, {"eccentricity_i": [0, 0, -102], "eccentricity_j": [0, 0, -102]})
    on_top = beam("I", L, [{"member": "AB", "direction": "gravity", "P": P, "at": 1}], {"A": "fixed"})
    assert hung == pytest.approx(factor(on_top | {"overwrites": {"AB": {"za": 102}}}), rel=5e-3)
    assert hung < 0.7 * cantilever({"node": "B", "Fz": -P})


def test_a_node_load_takes_the_stated_height():
    def cantilever(load):
        return factor(beam("I", L, [load], {"A": "fixed"}, overwrites={"AB": {"za": 60}}))

    on_member = cantilever({"member": "AB", "direction": "gravity", "P": P, "at": 1})
    assert cantilever({"node": "B", "Fz": -P}) == pytest.approx(on_member)


@pytest.mark.parametrize("release", [{}, {"warping_j": "free"}])
def test_warping_runs_on_unless_it_is_said_not_to(release):
    document = frame(LINE, {"AC": release, "CB": {}}, FORKS, end_moments(M))
    assert (factor(document) == pytest.approx(Mcr("I", L), rel=1e-3)) == (not release)


def test_warping_turns_a_corner_only_if_it_is_said_to():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 2000], "C": [2000, 0, 2000]}

    def corner(**keys):
        return factor(frame(nodes, {"AB": keys, "BC": {}}, {"A": "fixed"}, [{"node": "C", "Fz": -P}]))

    assert corner() == corner(warping_j="free") < 0.95 * corner(warping_j="continuous") < corner(warping_j="fixed")


def guyed(members, Fx=0):
    """A pinned post whose head is held along X by thin members, and along Y by a support."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, L], "C": [-L, 0, L], "D": [L, 0, L]}
    thin = {name: keys | {"modifiers": {"A": 1e-4}} for name, keys in members.items()}
    supports = {"A": "pinned", "B": ["uy"], "C": "pinned", "D": "pinned"}
    return frame(nodes, {"AB": TRUSS, **thin}, supports, [{"node": "B", "Fz": -P, "Fx": Fx}], "box")


def test_a_slack_tie_holds_nothing():
    spring = 1e-4 * E * gross("box").A / L
    assert factor(guyed({"CB": TIE, "BD": TIE}, Fx=10)) == pytest.approx(spring * L / P, rel=1e-3)
    assert factor(guyed({"CB": TRUSS, "BD": TRUSS}, Fx=1e-3)) == pytest.approx(2 * spring * L / P, rel=1e-3)


def test_a_floor_makes_its_columns_buckle_together():
    """A cantilever with an equal load leaning on it: tan u = 2 u."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, L], "C": [0, 2000, 0], "D": [0, 2000, L]}
    supports = {"A": "fixed", "C": "pinned", "B": ["ux"], "D": ["ux"]}
    floor = {"floor": {"nodes": ["B", "D"]}}
    document = frame(
        nodes, {"AB": {}, "CD": TRUSS}, supports, [{"node": ["B", "D"], "Fz": -P}], "box", diaphragms=floor
    )
    assert factor(document) == pytest.approx((1.16556 / L) ** 2 * E * gross("box").Iz / P, rel=1e-3)


def test_a_plane_frame_is_held_at_its_knees_and_says_so():
    nodes = {"A": [0, 0, 0], "B": [0, 0, L], "C": [L, 0, L], "D": [L, 0, 0]}
    members = {"AB": {}, "BC": {"release_i": ["Mz"], "release_j": ["Mz"], "modifiers": {"It": 1e-4}}, "DC": {}}
    document = frame(
        nodes, members, {"A": "pinned", "D": "pinned"}, [{"node": ["B", "C"], "Fz": -10 * P}], "box", PLANE
    )
    result = checked(document)
    # Its sway in the plane is lower, and is no part of alpha_cr_op.
    assert result.alpha_cr_op == pytest.approx(euler(gross("box").Iz, L) / (10 * P), rel=2e-3)
    assert any("Hold the knees sideways, at B, C." in text for text in result.conditions)
    members["BC"]["bracing"] = [{"flange": "both", "at": [0, 1]}]
    stated = frame(nodes, members, document["supports"], [{"node": "B", "Fz": -P}], "box", PLANE)
    assert not any("knee" in text for text in checked(stated).conditions)


@pytest.mark.parametrize("joint", [{}, {"release_i": ["My", "Mz"]}, TRUSS])
def test_a_member_at_a_stated_brace_is_that_brace(joint):
    post = {"bracing": [{"flange": "top", "at": [0.5]}]}
    members = {"AB": post, "CD": {"section": "hat", **joint}}
    joined = frame(LINE | {"D": [L / 2, 2000, 0]}, members, FORKS | {"D": "pinned"}, end_moments(-M))
    assert factor(joined) == pytest.approx(factor(beam("I", L, end_moments(-M), member=post)), rel=5e-3)


def test_a_member_elsewhere_restrains_where_it_is_drawn():
    """A rigid beam at mid-span is nearly a fork."""
    members = {"AB": {}, "CD": {"release_i": ["Mz"]}}
    joined = frame(LINE | {"D": [L / 2, 500, 0]}, members, FORKS | {"D": "pinned"}, end_moments(M))
    assert Mcr("I", L / 2) < factor(joined) < 1.02 * Mcr("I", L / 2)


def test_a_section_that_does_not_warp_twists_with_a_kink_at_a_brace():
    g, bracing = gross("blade"), {"bracing": [{"flange": "both", "at": [0.5]}]}
    exact = 2 * math.pi / L * math.sqrt(E * g.Iz * G * g.It) / M
    assert factor(beam("blade", L, end_moments(M), member=bracing)) == pytest.approx(exact, rel=2e-3)
