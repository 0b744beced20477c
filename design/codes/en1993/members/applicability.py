"""Where the interaction of compression and bending is checked, and by which equations."""

from typing import NamedTuple

from design.codes.common.symbols import MemberSymbols
from design.codes.en1993.members.lateral_torsional import BeamResistance
from design.codes.interface import ROUND_OFF
from design.record.expressions import Value, maximum
from frame.arrays import Flags

REAL_COMPRESSION = 1e-3
"""Share of Nb,Rd from which (6.36) applies. Its exponent would raise the ratio of a plain beam for no reason."""


class Interactions(NamedTuple):
    either: Flags
    equations_6_61_and_6_62: Flags
    equation_6_36: Flags


def interactions_that_apply(
    member: MemberSymbols, beam: BeamResistance, D_b: Value, D_LT: Value, D_LT_z: Value
) -> Interactions:
    compressed = D_b > ROUND_OFF
    # With no compression (6.61) and (6.62) still add the weak-axis moment to lateral-torsional buckling.
    bent_about_z = maximum(member.M_z_Ed(+1), member.M_z_Ed(-1)) > ROUND_OFF * member.M_Rk("z", +1)
    twists_under_both = (D_LT > ROUND_OFF) & (D_LT_z > ROUND_OFF)
    combined = compressed | (beam.buckles & bent_about_z) | twists_under_both

    chosen = member.profiles.map(lambda p: p.overwrites.interaction or p.preferences.interaction)
    by_6_36 = chosen.where(lambda choice: choice != "6.61") & (D_b > REAL_COMPRESSION)
    by_6_36_alone = by_6_36 & chosen.where(lambda choice: choice == "6.36")
    return Interactions(combined, combined & ~by_6_36_alone, by_6_36)
