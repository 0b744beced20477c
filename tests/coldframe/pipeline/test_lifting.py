"""The part of a load case that lifts a support, against statics."""

import pytest

from coldframe.pipeline.foundations.lifting import Influences
from coldframe.pipeline.running import Running
from frame.loads import LineLoad, LoadCase
from tests.frame.analysis.models import PINNED, structure


def test_loads_that_differ_only_in_size_lift_as_one_and_others_apart():
    """On a span L with an overhang a, the back support takes wL/2 from the span and -wa²/2L from the overhang."""
    nodes = {"A": (0, 0, 0), "B": (4000, 0, 0), "C": (6000, 0, 0)}
    beam = structure(nodes, {"AB": {}, "BC": {}}, {"A": PINNED, "B": PINNED}, plane="XZ")
    loads = [LineLoad(member, "Z", (w, w)) for member in ("AB", "BC") for w in (-1.0, -2.0, 0.5)]
    part = Influences(beam, ["A"], Running(1)).parts(LoadCase("G", "dead", tuple(loads)))["A"]
    assert {(each.member, each.w) for each in part.case.loads} == {("BC", (-3, -3)), ("AB", (0.5, 0.5))}
    assert part.lift == pytest.approx(3 * 2000**2 / 8000 + 0.5 * 2000, rel=1e-6)
