"""Chapters E and F with the elastic buckling stress that the whole frame gives."""

import math
from dataclasses import replace

import numpy as np

from design.codes.aisi.members.beams import flexure
from design.codes.aisi.members.columns import column_strength, rules_for
from design.codes.interface import BucklingCurves
from design.members.repeated import tabulate
from design.record.expressions import Value
from design.record.steps import formula, given, shown_where
from design.sections.profile import Profile
from design.sections.strips.curves import CODE

_REMARK = (
    "The frame's buckling factor, times the compressive stress from axial force and bending together, is the elastic "
    f"buckling stress of {CODE} E2 and F2, by a rational elastic analysis (Appendix 2)."
)


@formula(f"{CODE} Appendix 2", "R_cre")
def _critical(R_y: Value, lambda_bar: Value) -> Value:
    return R_y / lambda_bar**2


def _squash(profile: Profile) -> float:
    return profile.section.gross.A * profile.section.material.fy


def _first_yield(profile: Profile, axis: str, sign: int) -> float:
    return rules_for(profile).method.gross(profile.sense(axis, sign)).compressed * profile.section.material.fy


def _column(profile: Profile, mode: str, lambda_bar: Value) -> Value:
    def available(slenderness: float) -> float:
        critical = math.inf
        if slenderness:
            symbol = "N_cr_y" if mode == "y" else "P_cre"
            step = replace(_critical, kind="force").named(symbol, R_y="N_Rk", lambda_bar=f"lambda_bar_{mode}")
            critical = float(step(_squash(profile), slenderness))
        P_a = float(column_strength(profile, "y" if mode == "y" else "z", critical).P_a)
        return given(f"N_b_{mode}_Rd", P_a, "force", "the available strength")

    return np.vectorize(available, otypes=[float])(lambda_bar)[()]


def _beam(profile: Profile, axis: str, sign: int, lambda_bar: Value) -> Value:
    slenderness = np.atleast_1d(np.asarray(lambda_bar, dtype=float))[:, None]
    with shown_where(slenderness != 0):
        names = {"R_y": f"M_{axis}_Rk", "lambda_bar": "lambda_bar_op" if axis == "y" else "lambda_bar_z"}
        M_cre = replace(_critical, kind="moment").named("M_cre", **names)(
            _first_yield(profile, axis, sign), slenderness
        )
    available = flexure(tabulate([profile]), axis, sign, M_cre).M_a
    return given(f"M_b_{axis}_Rd", available.reshape(np.shape(lambda_bar))[()], "moment", "the available strength")


CURVES = BucklingCurves(f"{CODE} H1.2", _squash, _first_yield, _column, _beam, magnifies=True, remark=_REMARK)
