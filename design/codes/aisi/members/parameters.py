"""The values that a member's result reports from its governing point, under their names in the outputs."""

import math
from functools import partial

from design.codes.aisi.members.beams import Flexure
from design.codes.aisi.members.columns import ColumnStrengths, F_n, StrutStrength
from design.codes.aisi.members.critical_moments import ElasticBuckling
from design.codes.common.laps import lap_parameters
from design.codes.common.symbols import MemberSymbols
from design.codes.interface import ParameterValues
from design.record.expressions import Value, sqrt
from design.record.steps import silent


def reported_parameters(
    member: MemberSymbols, column: ColumnStrengths, critical: ElasticBuckling, beam: Flexure, B_1y: Value, B_1z: Value
) -> dict[str, ParameterValues]:
    of_struts, P_y = column.struts.of, member.A_g * member.f_y
    M_nd = member.in_sense(member.sign, lambda p, sign: p.resistance.details[f"M_nd {p.sense('y', sign)}"])
    return {
        "K1y": ParameterValues(of_struts(lambda each: each.strut.K1y)),
        "K1z": ParameterValues(of_struts(lambda each: each.strut.K1z)),
        "K2y": ParameterValues(of_struts(lambda each: each.strut.K2y)),
        "K2z": ParameterValues(of_struts(lambda each: each.strut.K2z)),
        "Ncr_y": ParameterValues(column.N_cr.y, "force"),
        "Ncr_z": ParameterValues(column.N_cr.z, "force"),
        "Ncr_T": ParameterValues(column.N_cr.T, "force"),
        "Ncr_TF": ParameterValues(column.N_cr.TF, "force"),
        "lambda_y": ParameterValues(sqrt(P_y / column.N_cr.y)),
        "lambda_z": ParameterValues(sqrt(P_y / column.N_cr.z)),
        "chi_y": ParameterValues(of_struts(partial(_stress_share, "y"))),
        "chi_z": ParameterValues(of_struts(partial(_stress_share, "z"))),
        "chi_TF": ParameterValues(of_struts(partial(_stress_share, "TF"))),
        "Fn": ParameterValues(column.governing.F_n, "stress"),
        "Pne": ParameterValues(column.governing.F_n * member.A_g, "force"),
        "Pnl": ParameterValues(column.governing.P_nl, "force"),
        "Pnd": ParameterValues(member.profiles.of(lambda p: p.resistance.details["P_nd"]), "force"),
        "Nb_Rd": ParameterValues(column.governing.P_a, "force"),
        "C1": ParameterValues(critical.Cb),
        "zg": ParameterValues(critical.zg, "section"),
        "Mcr": ParameterValues(critical.Mcr, "moment"),
        **lap_parameters(member, critical.Mcr),
        "chi_LT": ParameterValues(beam.F_n / member.f_y),
        "Mnl": ParameterValues(beam.M_nl, "moment"),
        "Mnd": ParameterValues(M_nd, "moment"),
        "Mb_Rd": ParameterValues(beam.M_a, "moment"),
        "B1y": ParameterValues(B_1y),
        "B1z": ParameterValues(B_1z),
    }


def _stress_share(mode: str, column: StrutStrength) -> float | None:
    """Fn / Fy of one mode."""
    section, force = column.strut.profile.section, getattr(column.critical, mode)
    if mode == "TF" and math.isinf(force := min(force, column.critical.T)):
        return None
    with silent():
        return float(F_n(sqrt(section.gross.A * section.material.fy / force), 1.0))
