"""The reduction factors of the general method, EN 1993-1-1 6.3.4, for the buckling of the whole frame."""

from dataclasses import replace

from design.codes.en1993.members import buckling
from design.codes.en1993.sections.coupling import chi_eM, chi_eN
from design.codes.interface import BucklingCurves
from design.inputs.settings import Curve
from design.record.expressions import Value
from design.record.steps import given
from design.sections.profile import Profile

_REMARK = (
    "The frame's buckling is checked by the general method of EN 1993-1-1 6.3.4, on effective sections. EN 1993-1-3 "
    "does not cite that clause, and a national annex may limit its use."
)


def _chi(name: str, curve: Curve, slenderness: str, lambda_bar: Value) -> Value:
    alpha = given(f"alpha_{name}", buckling.ALPHA[curve], text=f"buckling curve {curve}")
    Phi = buckling.Phi.named(f"Phi_{name}", alpha=f"alpha_{name}", lambda_bar=slenderness)(alpha, lambda_bar)
    return buckling.chi.named(f"chi_{name}", Phi=f"Phi_{name}", lambda_bar=slenderness)(Phi, lambda_bar)


def _column(profile: Profile, mode: str, lambda_bar: Value) -> Value:
    r, gamma_M1 = profile.resistance, profile.preferences.gamma_M1
    strong, weak = (r.curve_z, r.curve_y) if profile.swapped else (r.curve_y, r.curve_z)
    # A mode out of the plane may be torsional, and those take the curve of the section's own z axis.
    curve = strong if mode == "y" else max(weak, r.curve_z, key=buckling.ALPHA.__getitem__)
    chi, names = _chi(mode, curve, f"lambda_bar_{mode}", lambda_bar), {"chi": f"chi_{mode}", "R_k": "N_Rk"}
    if r.Q is None:
        return buckling.resistance.named(f"N_b_{mode}_Rd", **names)(chi, r.N_Rk, gamma_M1)
    coupling = chi_eN.named(f"chi_eN_{mode}", chi=f"chi_{mode}")(chi, r.Q)
    coupled = buckling.coupled_resistance.named(f"N_b_{mode}_Rd", chi_e=f"chi_eN_{mode}", **names)
    return coupled(chi, coupling, r.N_Rk, gamma_M1)


def _beam(profile: Profile, axis: str, sign: int, lambda_bar: Value) -> Value:
    bending, gamma_M1 = profile.bending(axis, sign), profile.preferences.gamma_M1
    name, slenderness = ("LT", "lambda_bar_op") if axis == "y" else ("LT_z", "lambda_bar_z")
    chi = _chi(name, buckling.curve_LT(profile), slenderness, lambda_bar)
    symbol, names = f"M_b_{axis}_Rd", {"chi": f"chi_{name}", "R_k": f"M_{axis}_Rk"}
    if bending.Q is None:
        plain = replace(buckling.resistance, clause="EN 1993-1-1 (6.55)", kind="moment")
        return plain.named(symbol, **names)(chi, bending.M_Rk, gamma_M1)
    coupling = chi_eM.named(f"chi_eM_{axis}", chi_LT=names["chi"])(chi, bending.Q)
    coupled = replace(buckling.coupled_resistance, kind="moment").named(symbol, chi_e=f"chi_eM_{axis}", **names)
    return coupled(chi, coupling, bending.M_Rk, gamma_M1)


CURVES = BucklingCurves(
    clause="EN 1993-1-1 6.3.4",
    squash=lambda profile: profile.resistance.N_Rk,
    moment=lambda profile, axis, sign: profile.bending(axis, sign).M_Rk,
    column=_column,
    beam=_beam,
    shifts=True,
    remark=_REMARK,
)
