"""The values that a member's result reports from its governing point, under their names in the outputs."""

from math import nan

from design.codes.common.laps import lap_parameters
from design.codes.en1993.members.interaction import BeamColumn, InteractionFactors
from design.codes.interface import ParameterValues
from design.record.expressions import where


def reported_parameters(beam_column: BeamColumn, k: InteractionFactors) -> dict[str, ParameterValues]:
    column, beam, critical = beam_column.column, beam_column.beam, beam_column.beam.critical
    return {
        "Ncr_y": ParameterValues(column.N_cr.y, "force"),
        "Ncr_z": ParameterValues(column.N_cr.z, "force"),
        "Ncr_T": ParameterValues(column.N_cr.T, "force"),
        "Ncr_TF": ParameterValues(column.N_cr.TF, "force"),
        "lambda_y": ParameterValues(column.y.lambda_bar),
        "lambda_z": ParameterValues(column.z.lambda_bar),
        "chi_y": ParameterValues(column.y.chi),
        "chi_z": ParameterValues(column.z.chi),
        "chi_TF": ParameterValues(where(column.twist.lambda_bar != 0, column.twist.chi, nan)),
        "Nb_Rd": ParameterValues(column.N_b_Rd, "force"),
        "C1": ParameterValues(where(beam.buckles, critical.C1, nan)),
        "C2": ParameterValues(where(beam.buckles, critical.C2, nan)),
        "C3": ParameterValues(where(beam.buckles, critical.C3, nan)),
        "zg": ParameterValues(where(beam.buckles, critical.zg, nan), "section"),
        "zj": ParameterValues(where(beam.buckles, critical.zj, nan), "section"),
        "Mcr": ParameterValues(critical.Mcr, "moment"),
        **lap_parameters(beam_column.member, critical.Mcr),
        "Mcr_weak": ParameterValues(beam_column.member.M_cr_z, "moment"),
        "lambda_LT": ParameterValues(beam.lambda_bar_LT),
        "chi_LT": ParameterValues(beam.chi_LT),
        "Mb_Rd": ParameterValues(beam.M_b_Rd, "moment"),
        "kyy": ParameterValues(k.yy),
        "kyz": ParameterValues(k.yz),
        "kzy": ParameterValues(k.zy),
        "kzz": ParameterValues(k.zz),
        "Cmy": ParameterValues(k.C_my),
        "Cmz": ParameterValues(k.C_mz),
        "CmLT": ParameterValues(k.C_mLT),
    }
