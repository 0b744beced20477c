"""Effective length factors against the classical solutions of Timoshenko and Gere, Theory of Elastic Stability."""

import math

import pytest
from scipy.optimize import brentq

from design.restraints.lengths.charts import braced_factor, sway_factor
from tests.design.restraints.frames import FIXED, HINGE, INF, PINNED, ROLLER, cells, frame, portal
from tests.validation.reference import verify

SOURCE = "Elastic buckling lengths"


@pytest.mark.parametrize(
    ("name", "chart", "G", "K"),
    [
        ("fixed and fixed, held", braced_factor, (0, 0), 0.5),
        ("fixed and pinned, held", braced_factor, (0, INF), math.pi / 4.4934095),
        ("fixed and fixed, swaying", sway_factor, (0, 0), 1),
        ("fixed and free", sway_factor, (0, INF), 2),
    ],
)
def test_euler_cases(name, chart, G, K):
    verify(SOURCE, f"K, {name}", chart(*G), K, kind="closed form", rel=1e-6)


@pytest.mark.parametrize(("a", "b"), [(1, 1), (0.1, 0.4), (1, 10), (4, 4), (10, 10), (0.5, 50)])
def test_the_charts_against_the_french_formulas(a, b):
    source, remark = "Dumonteil, Simple Equations for Effective Length Factors", "the formulas are fits, good to 2 %"
    braced = (3 * a * b + 1.4 * (a + b) + 0.64) / (3 * a * b + 2 * (a + b) + 1.28)
    sway = math.sqrt((1.6 * a * b + 4 * (a + b) + 7.5) / (a + b + 7.5))
    verify(source, f"K1, G = {a} and {b}", braced_factor(a, b), braced, kind="closed form", rel=0.02, remark=remark)
    verify(source, f"K2, G = {a} and {b}", sway_factor(a, b), sway, kind="closed form", rel=0.02, remark=remark)


def test_portal_on_pins():
    # The frame sways when kh tan kh = 6 (I_beam / L) / (I_column / h).
    exact = math.pi / brentq(lambda x: x * math.tan(x) - 6 * 4 / 8, 0.1, 1.5)
    verify(SOURCE, "K2, portal on pins", cells(portal(), "A B")[0].K2y.value, exact, kind="closed form", rel=1e-6)


def test_overhang_as_long_as_its_back_span():
    # With the same force in both parts, tan ka = 2 ka.
    structure = frame({"A": (0, 0, 0), "M": (3, 0, 0), "B": (6, 0, 0)}, ["A B"], {"A": PINNED, "M": ROLLER})
    exact = math.pi / brentq(lambda x: math.tan(x) - 2 * x, 0.5, 1.5)
    verify(SOURCE, "K2, overhang", cells(structure, "A B")[-1].K2y.value, exact, kind="closed form", rel=0.005)


@pytest.mark.parametrize("stub", [2, 3, 5])
def test_link_leaning_on_a_cantilever(stub):
    # tan ka = k (a + b)
    nodes = {"A": (0, 0, 0), "M": (stub, 0, 0), "B": (6, 0, 0)}
    structure = frame(nodes, {"A M": {"fixity_j": HINGE}, "M B": {}}, {"A": FIXED, "B": ROLLER})
    exact = math.pi / brentq(lambda x: math.tan(x * stub / 6) - x, 0.1, 1.57 * 6 / stub)
    ours = cells(structure, "A M")[0].K2y.value
    verify(SOURCE, f"K2, hinge at {stub}/6 of the span", ours, max(exact, 1), kind="closed form", rel=0.005)
