"""The whole-array work on diagrams, against the plain calculation of one range at a time."""

import numpy as np
import pytest

from design.members.diagrams.extremes import Extremes
from design.members.diagrams.moment import Diagram
from design.members.diagrams.runs import Diagrams

RANDOM = np.random.default_rng(10)


def test_the_extremes_of_every_range():
    values = RANDOM.normal(size=(3, 37))
    first, last = np.triu_indices(38, 1)
    expected = [values[:, a:b].max(axis=1) for a, b in zip(first, last, strict=True)]
    assert np.array_equal(Extremes(values).over(first, last).T, expected)


def test_samples_of_cubics_with_a_jump():
    """A closed form: each load set is one cubic, to which a point moment at 600 adds a step."""
    s = np.array([0, 130, 400, 600, 600, 750, 1100, 1200.0])
    cubics, steps = RANDOM.normal(size=(4, 2)) / 1000.0 ** np.arange(4)[:, None], np.array([[2.0], [-0.5]])
    polynomial = np.polynomial.polynomial
    M = polynomial.polyval(s, cubics) + steps * (np.arange(8) > 3)
    diagram = Diagram(s, np.diff(s), M, polynomial.polyval(s, polynomial.polyder(cubics)))
    first, last = np.array([(0, 7), (0, 3), (4, 7), (1, 6), (2, 5)]).T
    moments, smooth = diagram.sample(first, last, 24)
    for k, (a, b) in enumerate(zip(first, last, strict=True)):
        at = np.linspace(s[a], s[b], 25)
        share = np.heaviside(at - 600, 0.5) if a <= 3 < b else float(a > 3)
        plain = polynomial.polyval(at, cubics)
        assert moments[:, k] == pytest.approx(plain + steps * share, abs=1e-12)
        assert np.diff(smooth[:, k]) == pytest.approx(np.diff(plain), abs=1e-12)
    assert diagram.stepped(first, last).tolist() == [[True, False, False, True, True]] * 2


@pytest.mark.parametrize("backwards", [False, True])
def test_the_face_of_a_joint_has_its_own_moment_whichever_way_the_run_goes(backwards):
    s, M = np.array([0, 600, 640, 1200.0]), np.array([[-5.0, -5, 1, 1]])
    if backwards:
        s, M = 1200 - s[::-1], M[:, ::-1]
    diagram, whole = Diagram(s, np.diff(s) * [1, 0, 1], M, 0 * M), np.array([[0], [3]])
    assert diagram.sample(*whole, 24)[0][0, 0, 12] == pytest.approx(-5)
    assert [diagram.beside_jump(*whole, at, 0.02).item() for at in (0.25, 0.49, 0.51, 0.75)] == [0, 5, 5, 0]


@pytest.mark.parametrize("node", [600, 610, 620, 640])
def test_a_segment_stops_at_its_own_face_of_a_joint(node):
    s = np.array([0, 300, 600, 640, 900, 1200.0])
    flat = np.zeros((1, 6))
    diagram = Diagram(s, np.diff(s) * [1, 1, 0, 1, 1], flat, flat)
    diagrams = Diagrams(np.zeros(1), np.array([[0, 1200.0]]), flat, diagram, diagram)
    first, last = diagrams.ranges(np.zeros(3, dtype=int), np.array([0, node, 0]), np.array([node, 1200, 1200]))
    assert (first.tolist(), last.tolist()) == ([0, 3, 0], [2, 5, 5])
