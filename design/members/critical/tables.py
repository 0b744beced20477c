"""The closed formula for Mcr and its factors: ENV 1993-1-1 Annex F, as SAP2000's design manual fits them."""

from typing import NamedTuple

import numpy as np

from design.members.segment_moments import STEPS
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import formula
from frame.arrays import Floats

pi = np.pi


@formula("ENV 1993-1-1 (F.2)", "M_cr", "moment")
def M_cr(
    C_1: Value, C_2: Value, C_3: Value, E: Value, G: Value, I_z: Value, I_t: Value, I_w: Value,
    K_LT: Value, k_w: Value, L_LT: Value, z_g: Value, z_j: Value,
) -> Value:  # fmt: skip
    euler = (pi / (K_LT * L_LT)) ** 2 * E * I_z
    height = C_2 * z_g - C_3 * z_j
    return C_1 * euler * (sqrt((K_LT / k_w) ** 2 * I_w / I_z + G * I_t / euler + height**2) - height)


@formula("ENV 1993-1-1 (F.2) under uniform moment", "M_cr_0", "moment")
def M_cr_0(E: Value, G: Value, I_z: Value, I_t: Value, I_w: Value, K_LT: Value, k_w: Value, L_LT: Value) -> Value:
    return pi / (K_LT * L_LT) * sqrt(E * I_z * (G * I_t + (pi / (k_w * L_LT)) ** 2 * E * I_w))


@formula("The factor that gives the eigenvalue with C2 = C3 = 0", "C_1")
def C1_equivalent(M_cr: Value, M_cr_0: Value) -> Value:
    return M_cr / M_cr_0


def _fixity(K: Value) -> Value:
    return 3.210 + 1.140 * K - 1.338 * K**2


@formula("ENV 1993-1-1 Table F.1.1, fitted", "C_1")
def C1_linear(psi: Value, K: Value) -> Value:
    near_uniform = 0.378 * _fixity(K) - (0.378 * _fixity(K) - 1) * (psi - 0.75) / 0.25
    curve = (0.176 * psi**2 - 0.461 * psi + 0.625) * _fixity(K)
    return where(psi < -0.5, 0.9 * _fixity(K), where(psi <= 0.75, curve, near_uniform))


@formula("ENV 1993-1-1 Table F.1.1, fitted", "C_3")
def C3_linear(psi: Value, K: Value) -> Value:
    fixity = 0.412 * K**2 - 0.929 * K + 0.639
    near_uniform = 8.230 * fixity - (8.230 * fixity - 1) * (psi - 0.75) / (1.066 + 0.377 * K - 0.443 * K**2 - 0.75)
    return where(psi <= 0.75, (2.01 * psi**3 - 3.647 * psi**2 + 2.2 * psi + 7.783) * fixity, near_uniform)


@formula("Quarter-point formula, with moments as shares of the largest", "C_1")
def C1_quarter_points(m_A: Value, m_B: Value, m_C: Value, K: Value) -> Value:
    return minimum(12.5 / (2.5 + 3 * m_A + 4 * m_B + 3 * m_C), 0.9 * _fixity(K))


class SimpleSpan(NamedTuple):
    """A row of ENV 1993-1-1 Table F.1.2."""

    name: str
    shape: Floats
    pinned: tuple[float, float, float]  # C1, C2 and C3 for K = 1
    fixed: tuple[float, float, float]  # for K = 0.5
    clamped: Floats | None = None  # the diagram with fixed ends, which the manual gives the same factors

    def factors(self, K: Floats) -> list[Floats]:
        return [fixed + (pinned - fixed) * (2 * K - 1) for pinned, fixed in zip(self.pinned, self.fixed, strict=True)]


_x = np.linspace(0, 1, STEPS + 1)
_from_end = np.minimum(_x, 1 - _x)
SIMPLE_SPANS = (
    SimpleSpan(
        "a uniform load", 4 * _x * (1 - _x), (1.132, 0.459, 0.525), (0.972, 0.304, 0.980), 6 * _x * (1 - _x) - 1
    ),
    SimpleSpan("a central point load", 2 * _from_end, (1.365, 0.553, 1.730), (1.070, 0.432, 3.050), 4 * _from_end - 1),
    SimpleSpan(
        "loads at its quarter points", np.minimum(4 * _from_end, 1), (1.046, 0.430, 1.120), (1.010, 0.410, 1.890)
    ),
)
