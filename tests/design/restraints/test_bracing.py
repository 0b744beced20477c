"""Flange bracing and overwritten lengths. Each expected length follows from the stated positions."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frame.model import Bracing
from tests.design.restraints.frames import FIXED, PINNED, ROLLER, beam, cells, frame, layout, lengths


def braced(*entries, **keys):
    return beam(bracing=entries, **keys)


def sideways(structure, member="A B", **options):
    return [lengths(structure, member, which, **options) for which in ("z", "top", "bottom")]


def test_a_brace_shortens_Lz_and_its_own_flange():
    structure = braced(Bracing("top", at=(0.25,)), Bracing("bottom", at=(0.5,)))
    assert sideways(structure) == [[1.5, 1.5, 3], [1.5, 4.5], [3, 3]]
    assert lengths(structure, "A B", "y") == [6]


def test_continuous_bracing_leaves_no_length():
    assert sideways(braced(Bracing("top", continuous=(0, 0.5)))) == [[0, 3], [0, 3], [6]]


def test_every_piece_among_spaced_braces_takes_the_spacing():
    assert sideways(braced(Bracing("both", spacing=2500))) == [[2.5] * 3] * 3
    assert sideways(braced(Bracing("both", spacing=7000))) == [[6]] * 3


def test_spacing_does_not_brace_a_tip_but_a_stated_point_does():
    spaced, stated = Bracing("both", spacing=2000), Bracing("both", at=(1,))
    assert [cells(braced(e, supports={"A": FIXED}), "A B")[-1].top.free_end for e in (spaced, stated)] == [True, False]


def test_a_neighbour_upside_down_braces_the_other_flange():
    nodes = {"A": (0, 0, 0), "M": (3, 0, 0), "B": (6, 0, 0)}
    members = {"A M": {}, "B M": {"angle": 180, "bracing": (Bracing("top", at=(2 / 3,)),)}}
    assert sideways(frame(nodes, members, {"A": PINNED, "B": ROLLER}), "A M") == [[4], [6], [4]]


def test_flange_bracing_does_not_shorten_a_wide_section_s_lateral_torsional_length():
    assert sideways(braced(Bracing("both", at=(0.5,)), section="wide")) == [[3, 3], [6], [6]]


def test_twist_is_held_where_both_flanges_are():
    structure = braced(Bracing("top", continuous=(0, 1)), Bracing("bottom", at=(0.25,)))
    assert [span[:2] for span in layout(structure).members["A B"].twist] == [(0, 1500), (1500, 6000)]


def test_braces_a_hair_apart_make_no_sliver():
    assert len(cells(braced(Bracing("top", at=(0.333, 0.9999)), Bracing("bottom", at=(1 / 3,))), "A B")) == 2


@pytest.mark.parametrize(
    ("ratio", "points"), [(1, []), (0.6, [3000]), (0.4, [1800, 4200]), (0.3, [1200, 3000, 4800]), (1.5, [])]
)
def test_an_overwritten_ratio_places_symmetric_points(ratio, points):
    found = cells(braced(Bracing("top", at=(0.1,))), "A B", overwrites={"A B": {"Lz_ratio": ratio}})
    assert [cell.end for cell in found] == pytest.approx([*points, 6000])
    for cell in found:
        assert {(span.length, span.source) for span in cell[3:6]} == {(ratio * 6000, "overwrite")}
        assert (cell.y.length, cell.y.source) == (6000, "auto")


def test_each_length_has_its_own_overwrite():
    options = {"overwrites": {"A B": {"Ly_ratio": 2, "Lz_ratio": 0.5, "LLT_ratio": 1}}}
    assert [lengths(beam(), "A B", "y", **options), *sideways(beam(), **options)] == [[12], [3, 3], [6], [6]]


def test_an_overwritten_cantilever_keeps_its_tip():
    found = cells(beam(supports={"A": FIXED}), "A B", overwrites={"A B": {"LLT_ratio": 0.5}})
    assert [cell.top.free_end for cell in found] == [False, True]


@settings(max_examples=25)
@given(st.integers(5, 55), st.integers(4, 30), st.booleans(), st.booleans())
def test_splitting_and_reversing_a_braced_member_changes_no_span(cut, spacing, flip_first, flip_second):
    keys = {"bracing": (Bracing("top", spacing=100 * spacing),)}
    nodes = {"A": (0, 0, 0), "M": (cut / 10, 0, 0), "B": (6, 0, 0)}
    names = ["A M"[:: -1 if flip_first else 1], "M B"[:: -1 if flip_second else 1]]
    parts = layout(frame(nodes, dict.fromkeys(names, keys), {"A": PINNED, "B": ROLLER})).members.values()

    def spans(found):
        return {tuple(round(value) for span in cell[2:6] for value in span[:3]) for cell in found}

    assert spans(cell for part in parts for cell in part.cells) == spans(cells(beam(**keys), "A B"))
    assert all(a.end == pytest.approx(b.start) for part in parts for a, b in pairwise(part.cells))
