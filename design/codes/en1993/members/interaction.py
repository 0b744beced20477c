"""What Annexes A and B of EN 1993-1-1 are given, what they give, and the one rule that both need."""

from typing import NamedTuple

from design.codes.common.symbols import MemberSymbols
from design.codes.en1993.members.compression import ColumnResistance
from design.codes.en1993.members.lateral_torsional import BeamResistance
from design.codes.en1993.members.moments import DesignMoment
from design.record.expressions import Value, maximum
from design.record.steps import formula


class BeamColumn(NamedTuple):
    member: MemberSymbols
    column: ColumnResistance
    beam: BeamResistance
    n_y: Value  # the first terms of (6.61) and (6.62)
    n_z: Value
    y: DesignMoment
    z: DesignMoment


class InteractionFactors(NamedTuple):
    """k_yy to k_zz, and the equivalent uniform moment factors behind them."""

    yy: Value
    yz: Value
    zy: Value
    zz: Value
    C_my: Value
    C_mz: Value
    C_mLT: Value


@formula("The uniform shift moment alone does no less", "C_mi")
def Cm_with_shift(C_mi: Value, M_j_Ed: Value, C_m_1: Value, Delta_M_j_Ed: Value) -> Value:
    return maximum(C_mi, C_m_1 * Delta_M_j_Ed / (M_j_Ed + Delta_M_j_Ed))


def with_shift(subscript: str, C_m: Value, axis: str, moment: DesignMoment, C_m_1: Value = 1.0) -> Value:
    """The diagram's factor, which a small moment cannot lend to the shift moment. `C_m_1` is a uniform moment's."""
    M_Ed, Delta_M_Ed = maximum(moment.M_Ed, 0), moment.Delta_M_Ed
    return Cm_with_shift.about(subscript, axis)(C_m, M_Ed, C_m_1, Delta_M_Ed, where=Delta_M_Ed > 0, otherwise=C_m)
