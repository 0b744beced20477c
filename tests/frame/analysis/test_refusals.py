"""Input that would end OpenSees's process, or vanish without a word."""

import math

import pytest

from frame.analysis import analyse
from frame.analysis.planning import request
from frame.errors import InputError
from frame.loads import Combination, LoadCase, Settlement
from tests.frame.analysis.models import FIXED, L, along, beam, largest, push, section, solve, structure, uniform


@pytest.mark.parametrize(
    ("model", "load", "message"),
    [
        (beam(to=(0, 0, 0)), push("B"), "members.AB: it has zero length"),
        (beam(member={"offset_i": 2500, "offset_j": 1500}), push("B"), "members.AB: its end offsets"),
        (beam(member={"eccentricity_i": (L, 0, 0)}), push("B"), "members.AB: its eccentricities"),
        (beam(sections={"S": section(Iz=0.0)}), push("B"), 'section "S" has no stiffness'),
        (structure({"A": (0, 0, 0)}, [], {}), push("A"), "no member"),
        (beam(plane="XZ"), push("B", Fy=1), 'cases.load: the load on node "B" acts out of the XZ plane'),
        (beam(plane="XZ", member={"angle": 10}), uniform("AB", 1, "local z"), 'member "AB" acts out of the XZ plane'),
        (beam(), Settlement("B", (1, 0, 0, 0, 0, 0)), 'node "B" settles in ux'),
        (beam(), uniform("AB", math.nan), "not a finite number"),
    ],
)
def test_refused_by_name(model, load, message):
    with pytest.raises(InputError, match=message):
        solve(model, load)


def test_two_nodes_at_one_place_on_a_member():
    nodes = {"A": (0, 0, 0), "B": (L, 0, 0), "P": (900, 0, 0), "Q": (900, 0, 0)}
    with pytest.raises(InputError, match='nodes "P" and "Q" lie at the same place'):
        solve(structure(nodes, ["AB"], {"A": FIXED}))


def test_an_unknown_case():
    with pytest.raises(InputError, match='Did you mean "dead"'):
        analyse(beam(), {"dead": LoadCase("dead", "dead")}, [Combination("C", {"ded": 1})])


def test_a_load_in_an_inactive_direction_goes_to_the_nodes_with_a_warning():
    solution = solve(beam(active=("ux", "uz", "ry")), uniform("AB", 1, "Y"))
    assert 'loads member "AB" in a direction that is not active' in solution.warnings[0]
    assert largest(solution, "AB", "Mz") == pytest.approx(L**2 / 12)


def test_too_many_results_are_refused_before_solving():
    many = [Combination(str(k), {}) for k in range(50)]
    with pytest.raises(InputError, match="exceed the limit"):
        analyse(beam(member={"stations": request.MOST_RESULTS // 49}), {}, many)


def test_no_load_and_no_combination_give_nothing():
    assert not solve(beam(order="second")).forces.values.any()
    assert analyse(beam(), {}, []).forces.values.shape == (6, 0, 9)


def test_a_nearly_vertical_member_gets_a_sound_orientation():
    for lean in (0, 3.9, 4.1):
        solution = solve(beam(FIXED, None, to=(lean, 0, L)), push("B", Fx=1))
        assert abs(along(solution, "AB", "My")[0]) == pytest.approx(L)
