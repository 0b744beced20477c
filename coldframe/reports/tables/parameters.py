"""Each member's design parameters: the general ones, and those of the checks that have a table of their own."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from coldframe.findings.check import CheckFindings
from coldframe.reports.tables.columns import LIMIT, MEMBER, MEMBER_SECTION
from coldframe.reports.tables.members import (
    LEAD,
    lead_cells,
    parameter_cell,
    point_cells,
    point_columns,
    ratio_or_blank,
)
from coldframe.reports.tables.table import Column, Table, quantity
from coldframe.reports.wording.verdicts import check_title, worst_first
from design.results.members import DesignResult, MemberResult
from frame.units import Kind, Units

_MAIN_PARAMETERS = (
    "Ly", "Lz", "LLT", "K1y", "K1z", "K2y", "K2z", "KLT", "kw", "za", "C1", "C2", "C3", "Mcr", "k_lap", "Ncr_y",
    "Ncr_z", "Ncr_T", "Ncr_TF", "chi_y", "chi_z", "chi_LT", "Nb_Rd", "Mb_Rd", "My_lap", "kyy", "kyz", "kzy", "kzz",
)  # fmt: skip


_OF_ONE_CHECK = {
    "frame_buckling": (
        "alpha_cr_op", "lambda_op", "Mcr_op", "Lcr_LT", "Ncr_op", "Lcr_op", "alpha_cr_ip", "Ncr_ip", "Lcr_ip",
    ),
    "deflection": ("delta", "delta_lim", "deflection_limit", "deflection_limit_variable", "precamber", "measured"),
    "sway": ("sway", "sway_lim", "sway_limit"),
    "frequency": ("f_1", "min_frequency", "w_1kN"),
    "web_crippling": ("F_Ed", "Rw_Rd", "M_Ed/Mc_Rd", "bearing"),
    "torsion": ("T_t", "T_w", "sigma_w", "load_offset"),
    "free_flange": (
        "C_D", "K_fz", "k_h", "M_fz", "l_fz", "k_lap_fz", "chi_fz", "S", "S_min", "q_t", "q_s", "screw_tension",
        "screw_shear", "sag_bar_force",
    ),
    "lap": ("M_sup", "M_lap_end"),
}  # fmt: skip


def parameter_table(result: CheckFindings) -> Table:
    members = worst_first(result.design)
    elsewhere = {"limit", *(key for keys in _OF_ONE_CHECK.values() for key in keys)}
    kinds = {key: kind for key, kind in _parameter_kinds(members).items() if key not in elsewhere}
    description = "Lengths, factors and buckling resistances at the governing point, overwrites marked"
    return _with_parameters(Table(description, LEAD, map(lead_cells, members)), members, kinds, result.project.units)


def one_check_table(check: str, result: CheckFindings) -> Table:
    """The members that have this check, worst first, with its parameters."""
    members, units = result.design.members.values(), result.project.units
    kinds: dict[str, Kind] = {
        key: member.parameters[key].kind
        for key in _OF_ONE_CHECK[check]
        for member in members
        if key in member.parameters
    }
    if check == "deflection":  # they read best in mm
        kinds |= {key: "section" for key, kind in kinds.items() if kind == "length"}
    checked = worst_first(DesignResult({member.name: member for member in members if check in member.ratios}))
    checked.sort(key=lambda member: -round(member.ratios[check].value / member.limit, 9))
    columns = [MEMBER, MEMBER_SECTION, Column("ratio", "Ratio", "ratio"), LIMIT, *point_columns(units)]
    rows = [
        [
            member.name,
            member.section,
            ratio_or_blank(member.ratios[check], member.limit),
            member.limit,
            *point_cells(member.ratios[check], units),
        ]
        for member in checked
    ]
    description = f"{check_title(check)}: the governing point of each member that has this check"
    return _with_parameters(Table(description, columns, rows), checked, kinds, units)


def _parameter_kinds(members: Iterable[MemberResult]) -> dict[str, Kind]:
    """The parameters that any member has, the usual ones first."""
    kinds = {key: parameter.kind for member in members for key, parameter in member.parameters.items()}
    return {key: kinds[key] for key in _MAIN_PARAMETERS if key in kinds} | kinds


def _with_parameters(table: Table, members: Sequence[MemberResult], kinds: dict[str, Kind], units: Units) -> Table:
    factors = {key: units.factor(kind) for key, kind in kinds.items()}
    words = {key for m in members for key, parameter in m.parameters.items() if isinstance(parameter.value, str)}
    columns = [Column(key, key) if key in words else quantity(key, kind, units) for key, kind in kinds.items()]
    rows = [
        [*row, *map(parameter_cell, map(member.parameters.get, factors), factors.values())]
        for row, member in zip(table.rows, members, strict=True)
    ]
    return replace(table, columns=[*table.columns, *columns], rows=rows)
