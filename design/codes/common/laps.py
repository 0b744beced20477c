"""The member method where a strong lap has lowered the largest moment of an unbraced length.

The lap strengthens only itself: the length buckles under the same load, and its span feels the same moments.
"""

from design.codes.common.symbols import MemberSymbols, can_buckle
from design.members.cells import Cells
from design.record.expressions import Value, minimum
from design.record.steps import formula, given, reason

_DIVIDED = "Within a lap, the moment about y is divided by its strength. Mcr and Cm follow by k_lap."


@formula("A lap's strength does not raise the buckling load", "M_cr", "moment")
def lowered_with_moment(M_cr: Value, k_lap: Value) -> Value:
    return M_cr / k_lap


@formula("A lap's strength does not help the span", "C_m")
def raised_to_span(C_m: Value, k_lap: Value, chi_LT: Value) -> Value:
    """It takes back what the lap has taken off M / Mb: all of k_lap in a stocky beam, and nothing in a slender one."""
    return minimum((1 + chi_LT * (k_lap - 1)) * C_m, 1)


def write_laps(cells: Cells) -> None:
    """For the sheet of one cell's side."""
    if cells.diagrams.lapped:
        here = cells.diagrams.y.largest(cells.own[0], cells.own[1], int(cells.sign[0]))
        if (cells.lowered_by_laps > 1).all() or (here > cells.own_My).all():
            reason("lap", _DIVIDED)


def critical_with_laps(member: MemberSymbols, M_cr: Value, symbol: str = "M_cr") -> Value:
    """The critical value of the moment that counts, as in the general method of EN 1993-1-1 6.3.4."""
    if not member.cells.diagrams.lapped:
        return M_cr
    k_lap = member.cells.critical_lowered_by_laps
    applies = (k_lap > 1) & can_buckle(M_cr)
    given("k_lap", k_lap, text="the moment that Mcr refers to, over the one that counts", where=applies)
    return lowered_with_moment.named(symbol, M_cr=symbol)(M_cr, k_lap, where=applies, otherwise=M_cr)


def factor_with_laps(member: MemberSymbols, symbol: str, factor: Value, chi_LT: Value) -> Value:
    """A factor for the diagram's shape about y refers to its whole peak. No shape is worse than a uniform one."""
    if not member.cells.diagrams.lapped:
        return factor
    k_lap = member.cells.lowered_by_laps
    applies = (k_lap > 1) & (factor < 1)
    given("k_lap", k_lap, text="the largest moment, over the one that counts", where=applies)
    return raised_to_span.named(symbol, C_m=symbol)(factor, k_lap, chi_LT, where=applies, otherwise=factor)
