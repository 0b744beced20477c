"""Formulas that are the same in more than one code. Each code cites its own clause for them, with `under`."""

from design.record.expressions import Value, minimum, sqrt
from design.record.steps import Formula, formula


def _share(F_Ed: Value, F_Rd: Value) -> Value:
    return abs(F_Ed) / F_Rd


def share(clause: str, symbol: str, action: str, resistance: str) -> Formula:
    """The step `symbol` = |`action`| / `resistance`."""
    return formula(clause, symbol)(_share).named(symbol, F_Ed=action, F_Rd=resistance)


@formula("EN 1993-1-3 6.1.3(3)", "Delta_M_i_Ed", "moment")
def shift_moment(N_Ed: Value, e_j: Value) -> Value:
    """The compression acts at the gross centroid, which lies at -e from the effective one."""
    return -N_Ed * e_j


@formula("EN 1993-1-1 6.3.1.2", "lambda_bar_i")
def slenderness(N_Rk: Value, N_cr_i: Value) -> Value:
    return sqrt(N_Rk / N_cr_i)


@formula("EN 1993-1-1 (6.49)", "chi_i")
def reduction_factor(Phi_i: Value, lambda_bar_i: Value) -> Value:
    return minimum(1 / (Phi_i + sqrt(Phi_i**2 - lambda_bar_i**2)), 1)


@formula("EN 1993-1-1 (6.48)", "N_b_i_Rd", "force")
def buckling_resistance(chi_i: Value, N_Rk: Value, gamma_M1: Value) -> Value:
    return chi_i * N_Rk / gamma_M1
