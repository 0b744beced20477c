"""EN 1993-1-3 6.1.6: the total stresses at a fibre, and their limits."""

from design.record.expressions import Value, maximum, sqrt
from design.record.steps import formula


@formula("EN 1993-1-3 (6.12a)", "sigma_tot", "stress")
def total_direct_stress(sigma_N: Value, sigma_My: Value, sigma_Mz: Value, sigma_w: Value, sigma_eN: Value) -> Value:
    return abs(sigma_N + sigma_My + sigma_Mz + sigma_w) + sigma_eN


@formula("EN 1993-1-3 (6.12b)", "tau_tot", "stress")
def total_shear_stress(tau_Vz: Value, tau_Vy: Value, tau_w: Value, tau_t: Value) -> Value:
    return abs(tau_Vz + tau_Vy + tau_w) + tau_t


@formula("EN 1993-1-3 (6.11)", "ratio")
def torsion_ratio(sigma_tot: Value, tau_tot: Value, f_ya: Value, gamma_M0: Value) -> Value:
    return maximum(sigma_tot, sqrt(tau_tot**2 * 3), sqrt(sigma_tot**2 + 3 * tau_tot**2) / 1.1) / (f_ya / gamma_M0)


@formula("EN 1993-1-3 6.1.6", "sigma_w", "stress")
def warping_stress(B: Value, omega: Value, I_w: Value) -> Value:
    return B * omega / I_w


@formula("EN 1993-1-3 6.1.6", "tau_t", "stress")
def st_venant_stress(T_t: Value, W_t: Value) -> Value:
    return abs(T_t) / W_t
