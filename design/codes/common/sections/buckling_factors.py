"""The buckling factor of a plane element, from its supports and its stress ratio. Compression is positive."""

from design.record.expressions import Value, maximum, minimum, where
from design.record.steps import formula


@formula("EN 1993-1-5 4.4(3)", "psi")
def psi(sigma_1: Value, sigma_2: Value) -> Value:
    return sigma_2 / sigma_1


@formula("EN 1993-1-5 Table 4.1", "k_sigma")
def k_internal(psi: Value) -> Value:
    reversing = where(psi >= -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - maximum(psi, -3)) ** 2)
    return where(psi >= 0, 8.2 / (1.05 + psi), reversing)


@formula("EN 1993-1-5 Table 4.2", "k_sigma")
def k_free_edge(psi: Value) -> Value:
    """The free edge is the more compressed."""
    return where(psi >= -3, 0.57 - 0.21 * psi + 0.07 * psi**2, 1.83)


@formula("EN 1993-1-5 Table 4.2", "k_sigma")
def k_held_edge(psi: Value) -> Value:
    return where(psi > 0, 0.578 / (psi + 0.34), where(psi >= -1, 1.7 - 5 * psi + 17.1 * psi**2, 23.8))


@formula("EN 1993-1-3 (5.13b), (5.13c)", "k_sigma")
def k_lip(b_p: Value, b_p_f: Value) -> Value:
    ratio = b_p / b_p_f
    return where(ratio <= 0.35, 0.5, 0.5 + 0.83 * ((minimum(ratio, 0.6) - 0.35) ** 2) ** (1 / 3))
