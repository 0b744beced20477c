"""The whole frame's buckling under ENV 1999: the elastic load is a limit, and the member checks hold the curves."""

from dataclasses import replace

from design.codes.env1999.cross_section import GAMMA_M1
from design.codes.interface import BucklingCurves
from design.record.expressions import Value, maximum
from design.record.steps import formula
from design.sections.profile import Profile

_REMARK = "ENV 1999: the frame's buckling has no curve of its own. The loads are held against its elastic value."


@formula("The lesser of yield and elastic buckling", "R_b_Rd", "force")
def _elastic(R_k: Value, lambda_bar: Value, gamma_M1: Value) -> Value:
    return R_k / (maximum(lambda_bar**2, 1) * gamma_M1)


def _column(profile: Profile, mode: str, lambda_bar: Value) -> Value:
    step = _elastic.named(f"N_b_{mode}_Rd", R_k="N_Rk", lambda_bar=f"lambda_bar_{mode}")
    return step(profile.resistance.N_Rk, lambda_bar, GAMMA_M1)


def _beam(profile: Profile, axis: str, sign: int, lambda_bar: Value) -> Value:
    names = {"R_k": f"M_{axis}_Rk", "lambda_bar": "lambda_bar_op" if axis == "y" else "lambda_bar_z"}
    step = replace(_elastic, kind="moment").named(f"M_b_{axis}_Rd", **names)
    return step(profile.bending(axis, sign).M_Rk, lambda_bar, GAMMA_M1)


CURVES = BucklingCurves(
    clause="Elastic buckling",
    squash=lambda profile: profile.resistance.N_Rk,
    moment=lambda profile, axis, sign: profile.bending(axis, sign).M_Rk,
    column=_column,
    beam=_beam,
    remark=_REMARK,
    stands_alone=False,
)
