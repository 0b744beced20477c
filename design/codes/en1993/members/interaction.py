"""What Annexes A and B of EN 1993-1-1 are given, and what they give."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.codes.en1993.members.buckling import Compression
from design.members.cells import Cells
from design.members.critical.moment import CriticalMoment
from design.members.repeated import Repeated
from design.record.expressions import Value, maximum
from design.record.steps import formula, silent
from frame.arrays import Floats


class Moment(NamedTuple):
    """The design moment about one axis, as sizes in the sense that governs."""

    applied: Floats  # negative if the diagram has none of this sense
    shift: Floats  # 0 where it would help
    total: Floats
    M_Rk: Floats
    M_b_Rd: Floats


@dataclass(frozen=True, eq=False)
class BeamColumns:
    """Arrays are (load sets, places), in the stability axes."""

    cells: Cells
    struts: Repeated[Compression]
    critical: CriticalMoment
    N_Ed: Floats
    n_y: Floats  # the first terms of (6.61) and (6.62)
    n_z: Floats
    y: Moment
    z: Moment


class Factors(NamedTuple):
    kyy: Floats
    kyz: Floats
    kzy: Floats
    kzz: Floats
    Cmy: Floats
    Cmz: Floats
    CmLT: Floats


@formula("The uniform shift moment alone does no less", "C_m")
def _floor(C_m_0: Value, M_Ed: Value, C_m_1: Value, Delta_M_Ed: Value) -> Value:
    return maximum(C_m_0, C_m_1 * Delta_M_Ed / (M_Ed + Delta_M_Ed))


def with_shift(symbol: str, axis: str, Cm: Floats, moment: Moment, uniform: Value = 1.0) -> Floats:
    """The diagram's factor, which a small moment cannot lend to the shift moment. `uniform` is a uniform moment's."""
    shifted = moment.shift > 0
    with silent(not shifted.all()):
        floor = _floor.named(symbol, C_m_0=symbol, M_Ed=f"M_{axis}_Ed", Delta_M_Ed=f"Delta_M_{axis}_Ed")
        return np.where(shifted, floor(Cm, np.maximum(moment.applied, 0), uniform, moment.shift), Cm)
