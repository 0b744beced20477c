"""Buckling resistances: EN 1993-1-1 6.3.1 and 6.3.2 with the curves of EN 1993-1-3 6.2."""

import math
from typing import NamedTuple

from design.codes.en1993.sections.coupling import chi_eN
from design.inputs.settings import Curve
from design.members.critical.force import CriticalForces, Strut, critical_forces
from design.record.expressions import Value, minimum, sqrt
from design.record.steps import formula, given
from design.sections.profile import Profile

ALPHA: dict[Curve, float] = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""EN 1993-1-1 Table 6.1."""


@formula("EN 1993-1-1 6.3.1.2", "lambda_bar")
def slenderness(R_k: Value, R_cr: Value) -> Value:
    return sqrt(R_k / R_cr)


@formula("EN 1993-1-1 6.3.1.2", "Phi")
def Phi(alpha: Value, lambda_bar: Value) -> Value:
    return 0.5 * (1 + alpha * (lambda_bar - 0.2) + lambda_bar**2)


@formula("EN 1993-1-1 (6.49)", "chi")
def chi(Phi: Value, lambda_bar: Value) -> Value:
    return minimum(1 / (Phi + sqrt(Phi**2 - lambda_bar**2)), 1)


@formula("EN 1993-1-1 (6.48)", "N_b_Rd", "force")
def resistance(chi: Value, R_k: Value, gamma_M1: Value) -> Value:
    return chi * R_k / gamma_M1


@formula("Ungermann et al. 2023 (9), (10)", "N_b_Rd", "force")
def coupled_resistance(chi: Value, chi_e: Value, R_k: Value, gamma_M1: Value) -> Value:
    return chi * chi_e * R_k / gamma_M1


@formula("The weakest mode", "N_b_Rd", "force")
def least(N_1: Value, N_2: Value) -> Value:
    return minimum(N_1, N_2)


def curve_LT(profile: Profile) -> Curve:
    """EN 1993-1-3 6.2.4 gives curve b for all sections."""
    return profile.overwrites.curve_LT or "b"


class Mode(NamedTuple):
    slenderness: float
    chi: float
    Nb_Rd: float


class Compression(NamedTuple):
    """A strut's resistance, in its stability axes."""

    critical: CriticalForces
    y: Mode
    z: Mode
    twist: Mode  # torsional or torsional-flexural, whichever is lower
    lateral: float  # Nb,Rd for z and twist together
    Nb_Rd: float


def _mode(profile: Profile, name: str, N_cr: float, axis: str) -> Mode:
    r, gamma_M1 = profile.resistance, profile.preferences.gamma_M1
    lam, reduction = 0.0, 1.0
    if math.isfinite(N_cr):
        own = f"curve_{profile.axis_name(axis)}"
        curve: Curve = getattr(r, own)
        source = "overwrite" if getattr(profile.overwrites, own) else "auto"
        alpha = given(f"alpha_{name}", ALPHA[curve], text=f"buckling curve {curve}", source=source)  # type: ignore[arg-type]
        symbol = f"lambda_bar_{name}"
        lam = float(slenderness.named(symbol, R_k="N_Rk", R_cr=f"N_cr_{name}")(r.N_Rk, N_cr))
        value = Phi.named(f"Phi_{name}", alpha=f"alpha_{name}", lambda_bar=symbol)(alpha, lam)
        reduction = float(chi.named(f"chi_{name}", Phi=f"Phi_{name}", lambda_bar=symbol)(value, lam))
    names = {"chi": f"chi_{name}", "R_k": "N_Rk"}
    if r.Q is None:
        return Mode(lam, reduction, float(resistance.named(f"N_b_{name}_Rd", **names)(reduction, r.N_Rk, gamma_M1)))
    coupling = chi_eN.named(f"chi_eN_{name}", chi=f"chi_{name}")(reduction, r.Q)
    coupled = coupled_resistance.named(f"N_b_{name}_Rd", chi_e=f"chi_eN_{name}", **names)
    return Mode(lam, reduction, float(coupled(reduction, coupling, r.N_Rk, gamma_M1)))


def compression(strut: Strut) -> Compression:
    critical = critical_forces(strut)
    y, z = _mode(strut.profile, "y", critical.y, "y"), _mode(strut.profile, "z", critical.z, "z")
    twist, lateral, symbol = Mode(0.0, 1.0, z.Nb_Rd), z.Nb_Rd, "N_b_z_Rd"
    if math.isfinite(lowest := min(critical.T, critical.TF)):
        name = "T" if critical.T <= critical.TF else "TF"
        # Torsional modes take the curve of the section's own z axis.
        twist = _mode(strut.profile, name, lowest, strut.profile.axis_name("z"))
        lateral = float(least.named("N_b_zT_Rd", N_1=symbol, N_2=f"N_b_{name}_Rd")(z.Nb_Rd, twist.Nb_Rd))
        symbol = "N_b_zT_Rd"
    Nb_Rd = float(least.named("N_b_Rd", N_1="N_b_y_Rd", N_2=symbol)(y.Nb_Rd, lateral))
    return Compression(critical, y, z, twist, lateral, Nb_Rd)
