"""The ratio of the free flange: EN 1993-1-3 10.1.4.1 and 10.1.4.2. Compression is positive."""

import math

from design.record.expressions import Value, minimum, sqrt
from design.record.steps import formula

pi = math.pi


@formula("EN 1993-1-3 (10.3b)", "sigma_Ed", "stress")
def flange_stress(M_y_Ed: Value, W_y: Value, N_Ed: Value, A_N: Value) -> Value:
    return M_y_Ed / W_y + N_Ed / A_N


@formula("EN 1993-1-3 (10.4)", "q_h_Ed", "line")
def equation_10_4(k_h: Value, q_Ed: Value) -> Value:
    return k_h * q_Ed


@formula("EN 1993-1-3 (10.3b)", "sigma_fz", "stress")
def sideways_stress(M_fz_Ed: Value, W_fz: Value) -> Value:
    return abs(M_fz_Ed) / W_fz


@formula("Bending about z that the sheeting does not take", "sigma_z", "stress")
def weak_axis_stress(M_z_Ed: Value, W_z: Value) -> Value:
    return abs(M_z_Ed) / W_z


@formula("EN 1993-1-3 10.1.4.2", "i_fz", "section")
def gyration(I_fz: Value, A_fz: Value) -> Value:
    return sqrt(I_fz / A_fz)


@formula("The Euler strut that buckles at this stress", "l_fz", "length")
def buckling_length(i_fz: Value, E: Value, sigma_cr: Value) -> Value:
    return pi * i_fz * sqrt(E / sigma_cr)


@formula("EN 1993-1-3 (10.8)", "lambda_bar_fz")
def equation_10_8(l_fz: Value, i_fz: Value, E: Value, f_yb: Value) -> Value:
    return l_fz / i_fz / (pi * sqrt(E / f_yb))


@formula("What the laps take off the largest stress", "k_lap")
def lowered_by(sigma_max: Value, sigma_max_lap: Value) -> Value:
    return sigma_max / sigma_max_lap


@formula("EN 1993-1-3 (10.8): a lap does not raise the buckling load", "lambda_bar_fz")
def lapped_slenderness(k_lap: Value, l_fz: Value, i_fz: Value, E: Value, f_yb: Value) -> Value:
    return sqrt(k_lap) * l_fz / i_fz / (pi * sqrt(E / f_yb))


@formula("EN 1993-1-1 6.3.2.3", "Phi_LT")
def Phi(alpha_LT: Value, lambda_bar_fz: Value) -> Value:
    return 0.5 * (1 + alpha_LT * (lambda_bar_fz - 0.4) + 0.75 * lambda_bar_fz**2)


@formula("EN 1993-1-1 (6.57)", "chi_LT")
def equation_6_57(Phi_LT: Value, lambda_bar_fz: Value) -> Value:
    return minimum(1 / (Phi_LT + sqrt(Phi_LT**2 - 0.75 * lambda_bar_fz**2)), 1 / lambda_bar_fz**2, 1)


@formula("EN 1993-1-3 (10.7), which covers (10.3b)", "D_free")
def equation_10_7(
    sigma_Ed: Value, chi_LT: Value, sigma_fz: Value, sigma_z: Value, f_yb: Value, gamma_M: Value
) -> Value:
    return (sigma_Ed / chi_LT + sigma_fz + sigma_z) / (f_yb / gamma_M)


def reduction(alpha_LT: Value, lambda_bar_fz: Value) -> Value:
    return equation_6_57(Phi(alpha_LT, lambda_bar_fz), lambda_bar_fz)
