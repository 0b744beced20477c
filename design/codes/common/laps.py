"""The member method where a strong lap has lowered the largest moment of an unbraced length.

The lap strengthens only itself: the length buckles under the same load, and its span feels the same moments.
Mcr stays that of the whole moment, and k_lap enters the slenderness, as in the general method of EN 1993-1-1 6.3.4.
"""

from math import nan

import numpy as np

from design.codes.common.symbols import MemberSymbols, can_buckle
from design.codes.interface import ParameterValues
from design.members.cells import Cells, Lowering
from design.record.expressions import Value, minimum
from design.record.steps import formula, given, reason
from frame.arrays import Flags, Floats

_DIVIDED = (
    "Within a lap, the moment about y is divided by its strength, and M_y_Ed below is what that leaves. "
    "The buckling load stays as it is."
)


@formula("What the laps take off the largest moment", "k_lap")
def lowered_by(M_max: Value, M_max_lap: Value) -> Value:
    return M_max / M_max_lap


@formula("A lap's strength does not help the span", "C_m")
def raised_to_span(C_m: Value, k_lap: Value, chi_LT: Value) -> Value:
    """It takes back what the lap has taken off M / Mb: all of k_lap in a stocky beam, and nothing in a slender one."""
    return minimum((1 + chi_LT * (k_lap - 1)) * C_m, 1)


def write_laps(cells: Cells) -> None:
    """For the sheet of one cell's side."""
    if cells.diagrams.lapped and ((cells.lowering.factor > 1) | cells.own_My_lowered).all():
        reason("lap", _DIVIDED)


def critical_lowering(member: MemberSymbols, M_cr: Value) -> Floats | None:
    """k_lap for the moment that Mcr refers to; None if there are no strong laps."""
    if not member.cells.diagrams.lapped:
        return None
    lowering = member.cells.critical_lowering
    _write(lowering, (lowering.factor > 1) & can_buckle(M_cr))
    return lowering.factor


def factor_with_laps(member: MemberSymbols, symbol: str, factor: Value, chi_LT: Value) -> Value:
    """A factor for the diagram's shape about y refers to its whole peak. No shape is worse than a uniform one."""
    if not member.cells.diagrams.lapped:
        return factor
    lowering = member.cells.lowering
    _write(lowering, applies := (lowering.factor > 1) & (factor < 1))
    return raised_to_span.named(symbol, C_m=symbol)(factor, lowering.factor, chi_LT, where=applies, otherwise=factor)


def lap_parameters(member: MemberSymbols, M_cr: Value) -> dict[str, ParameterValues]:
    """What leads from Mcr to the slenderness, and the moment that is held against Mb,Rd."""
    cells = member.cells
    if not cells.diagrams.lapped:
        return {}
    k_lap = cells.critical_lowering.factor
    return {
        "k_lap": ParameterValues(np.where((k_lap > 1) & can_buckle(M_cr), k_lap, nan)),
        "My_lap": ParameterValues(np.where(cells.own_My_lowered, cells.own_My, nan), "moment"),
    }


def _write(lowering: Lowering, where: Flags) -> None:
    lowered_by(
        given("M_max", lowering.whole, "moment", "the largest in the unbraced length", where=where),
        given("M_max_lap", lowering.counted, "moment", "the same, with those in a lap over its strength", where=where),
        where=where,
    )
