"""Non-uniform torsion against the closed-form solutions of G It phi' - E Iw phi''' = T."""

from math import cosh, sinh, tanh

import numpy as np
import pytest

from design.codes.en1993.torsion.warping import twist
from tests.validation.reference import verify

L = 4000.0
X = np.linspace(0, L, 9)
DOUBLED = np.insert(X, 4, L / 2)
FORKS, FIXED = (False, False), (True, True)
pytestmark = pytest.mark.parametrize("kL", [0.2, 2.0, 40.0])


def check(quantity, kL, ours, exact):
    verify("Non-uniform torsion", f"{quantity}, kL = {kL:g}", ours, exact, kind="closed form", rel=1e-6)


def test_uniform_torque_between_forks(kL):
    k, found = kL / L, twist(X, (L / 2 - X)[None], kL / L, FORKS, True)
    check("forks, uniform torque: B at mid-span", kL, found.bimoment[0, 4], (1 - 1 / cosh(kL / 2)) / k**2)
    check("forks, uniform torque: Tw at an end", kL, found.warping[0, 0], tanh(kL / 2) / k)


def test_uniform_torque_between_fixed_ends(kL):
    k, found = kL / L, twist(X, (L / 2 - X)[None], kL / L, FIXED, True)
    check("fixed, uniform torque: B at an end", kL, found.bimoment[0, 0], (1 - kL / 2 / tanh(kL / 2)) / k**2)
    check("fixed, uniform torque: B at mid-span", kL, found.bimoment[0, 4], (1 - kL / 2 / sinh(kL / 2)) / k**2)


def test_point_torque_at_mid_span(kL):
    k, torque = kL / L, np.repeat([[0.5, -0.5]], 5, axis=1)
    check("forks, point torque: B", kL, twist(DOUBLED, torque, k, FORKS, True).bimoment[0, 4], tanh(kL / 2) / (2 * k))
    check("fixed, point torque: B", kL, twist(DOUBLED, torque, k, FIXED, True).bimoment[0, 4], tanh(kL / 4) / (2 * k))


def test_uniform_torque_between_a_fixed_end_and_a_fork(kL):
    k, found = kL / L, twist(X, (L / 2 - X)[None], kL / L, (True, False), True)
    exact = -(kL / 2 - tanh(kL / 2)) / (1 / tanh(kL) - 1 / kL) / k**2
    check("fixed and fork, uniform torque: B", kL, found.bimoment[0, 0], exact)


def test_cantilever_with_a_torque_at_its_tip(kL):
    k, found = kL / L, twist(X, np.ones((1, 9)), kL / L, (True, False), False)
    check("cantilever: B at the root", kL, found.bimoment[0, 0], -tanh(kL) / k)
    check("cantilever: Tt at the tip", kL, found.St_Venant[0, -1], 1 - 1 / cosh(kL))
